"""Builds a program with the spec's own command, and starts it on each input."""

from grader.languages.command import commands
from grader.languages.command.command_scratch import CommandScratch
from grader.languages.harness import SILENCE_FACTOR, Harness, Loading
from grader.languages.outcomes import Outcome
from grader.languages.request import Inputs, Request
from grader.sandbox.child import replies as say
from grader.sandbox.child.messages import Job, Setup
from grader.spec.model import Assignment
from grader.submission.files import Submission

_BUILD_BYTES = 2 << 30


class CommandSetup(Setup):
    build: list[str]
    memory_once_built: int
    protocol: bool


class CommandJob(Job):
    run: list[str]


class CommandHarness(Harness):
    child_module = "grader.languages.command.child.startup"
    seconds_to_start = say.LONGEST_START

    def __init__(self, submission: Submission, assignment: Assignment) -> None:
        assert assignment.interface.program
        self._program = assignment.interface.program
        scratch = CommandScratch(submission, assignment, self._program)
        super().__init__(submission, assignment, scratch)
        self._java = scratch.java
        self._build = commands.as_arguments(self._java.adapted(self._program.build))
        self._is_loading = False

    def start_loading(self) -> None:
        """Lets a build run while another harness's does. `load` waits for it."""
        setup, limits = self._setup(commands.tools_of(self._program)), self.assignment.limits
        runtime = commands.runtime_settings(limits.memory_mb, setup["scratch"])
        own: CommandSetup = {
            **setup,
            "environment": setup["environment"] | runtime | self._java.settings,
            "memory": max(setup["memory"], _BUILD_BYTES) if self._build else setup["memory"],
            "stack": say.STACK_BYTES,
            "build": self._build,
            "memory_once_built": setup["memory"],
            "protocol": self._program.speaks_protocol,
        }
        self._start(own)
        self._is_loading = True

    def load(self) -> Loading:
        if not self._is_loading:
            self.start_loading()
        self._is_loading = False
        self._hear_start()
        line, failure = self._hear_loading(SILENCE_FACTOR * say.BUILD_SECONDS)
        if line[:1] == say.LOADED:
            self._build = []
            return Loading(None)
        has_built = line[:1] == say.PRINTED and self._build
        return Loading(self._output.build_failure(line[1:]) if has_built else failure)

    def mismatch(self, failure: Outcome) -> None:
        from grader.languages.command.toolchain_trials import require_working_tools

        build_output = failure.value if failure.error == "build" else ""
        require_working_tools(CommandHarness, self.assignment, build_output)

    def _job(self, request: Request, inputs: Inputs) -> CommandJob:
        command = self._java.adapted(request.calls[-1].command)
        return {**super()._job(request, inputs), "run": commands.as_arguments(command)}
