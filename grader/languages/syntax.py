"""What a language can say of a submission's source. Lines and repairs rest on this alone."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Protocol

from grader.languages.harness import Harness
from grader.languages.hints import Hints
from grader.languages.outcomes import Place
from grader.languages.patch import Patch
from grader.languages.statement import Routine, Statement
from grader.spec.model import Step

MOST_LINES = 20_000
"""A submission with more is not read."""

Patcher = Callable[[Statement], Iterable[Patch]]


class Code(Protocol):
    """One submission's source."""

    @property
    def statements(self) -> Sequence[Statement]: ...

    @property
    def lexer(self) -> Collection[Routine]:
        """The functions that look at characters."""

    @property
    def helpers(self) -> Collection[Routine]:
        """The functions that are told which token to look for."""

    def is_of_the_lexer(self, statement: Statement) -> bool: ...

    def may_run(self, call: str, statement: Statement) -> bool:
        """Whether one of the spec's calls can reach it. In doubt, it can."""

    def patcher(self, hints: Hints) -> Patcher: ...

    def is_plausible(self, patch: Patch) -> bool:
        """False for one that is sure to fail, as with a name that is not in scope."""

    def is_harmless(self, patch: Patch) -> bool:
        """Whether it keeps clear of all that writes, deletes, or leaves the process."""

    def calls_a_rule(self, patch: Patch) -> bool:
        """For a patch of a callee: whether that is a rule's function, and no helper."""

    def compile(self, patches: Sequence[Patch]) -> object:
        """For `Request.patch`. Lines keep the numbers that the student sees."""

    def compile_quickly(self, earlier: Sequence[Patch], patch: Patch) -> object:
        """Likewise, but the lines need not be right. None where the patch cannot be made."""


class Syntax(Protocol):
    def read(self, harness: Harness, files: Sequence[str]) -> Code: ...

    def rule_calls(self, sources: Iterable[str], step: Step) -> Iterator[str]:
        """The calls that may each parse one inner rule."""

    def loops(self, file: str, source: str) -> Iterator[Place]: ...

    def spans(self, source: str) -> Iterator[range]:
        """The lines of each statement that a case could run, in order."""

    def variants(self, source: str) -> Sequence[str]:
        """Each with one small fault, for `audit`."""

    def compiling_versions(self, file: str, source: str) -> Iterator[str]:
        """Harmless one-line changes that make it compile, the likeliest first."""
