"""Writes the answers that an installed rdgrade uses where a bundled spec's oracle is a solution.

python -m tests.assignments.freeze_answers
"""

import shutil
import tempfile
from pathlib import Path

from grader.spec.loading import ANSWERS, bundled_assignments, load_assignment
from grader.suite.cache import suite_lines
from grader.suite.frozen import SEED, freeze, suite_kind

if __name__ == "__main__":
    for assignment in map(load_assignment, bundled_assignments()):
        if assignment.solution_oracle:
            with tempfile.TemporaryDirectory() as installed:
                Path(installed, ANSWERS).touch()
                digest = load_assignment(shutil.copy(assignment.path, installed)).digest
            suites = {suite_kind(assignment): suite_lines(assignment, SEED)}
            assignment.path.with_name(ANSWERS).write_bytes(freeze(digest, suites))
