"""What an instructor's own tests, or anyone's properties, may import. The rest is private."""

from grader.testing.answers import Rejected
from grader.testing.inputs import invalid_inputs, valid_inputs

__all__ = ["Rejected", "invalid_inputs", "valid_inputs"]
