"""The language of last resort: whatever the spec's commands build and run."""

from grader.languages.command.parallel import command_harness
from grader.languages.registry import Language

LANGUAGE = Language(takes=lambda interface: True, harness=command_harness)
