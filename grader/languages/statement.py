"""One statement of a student's code, as far as ranking and patching need to know it."""

from collections.abc import Set
from typing import Protocol


class SourceText(Protocol):
    name: str
    text: str


class Routine(Protocol):
    """A function or a method."""

    name: str


class Statement(Protocol):
    @property
    def file(self) -> SourceText: ...

    @property
    def function(self) -> Routine | None: ...

    @property
    def lines(self) -> range:
        """Of an `if` or a loop, only the head."""

    @property
    def extent(self) -> range:
        """With its body."""

    @property
    def condition(self) -> "Statement | None":
        """The `if` or loop whose body starts with it."""

    @property
    def names(self) -> Set[str]:
        """Of the variables and fields that it mentions."""

    @property
    def defines(self) -> Set[str]: ...

    @property
    def words(self) -> Set[str]:
        """Those in its string literals."""

    @property
    def tests(self) -> bool: ...

    @property
    def returns(self) -> bool: ...

    @property
    def only_refuses(self) -> bool:
        """Whether it raises an error, or is the `if` before that."""

    @property
    def work(self) -> int:
        """To try a patch of it, in units of about one small function compiled and run."""
