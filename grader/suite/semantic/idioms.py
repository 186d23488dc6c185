"""How one language says the things that most languages can say."""

from dataclasses import dataclass, field
from typing import NamedTuple

from grader.suite.semantic.templates import Lexemes, Template


class IdiomForm(NamedTuple):
    """A template, and what each of its holes is for."""

    template: Template
    roles: str
    """A letter for each: `n`ame, `p`arameter, `v`alue, `c`ondition, `b`ody, `e`lse, the `t`ail
    that gives a function's result, and the `r`est of the code, where that stands inside."""
    hoisted_to: int | None = None
    """Where it must stand apart from the statements: its place in the program's frame."""


class Definer(NamedTuple):
    """Makes a named function: by itself, or by binding one that has no name."""

    form: IdiomForm
    anonymous: IdiomForm | None = None


@dataclass(frozen=True)
class Idioms:
    frame: tuple[Lexemes, Lexemes]
    """What stands around a program's statements."""
    show: tuple[Lexemes, Lexemes]
    """What stands around an expression, to make its value a part of the answer."""
    shows_loosely: bool = True
    """Whether that expression needs no brackets."""
    separator: Lexemes | None = None
    """Between two statements. None where a program is one expression."""
    shows_many: bool = False
    printer: Template | None = None
    """A `print` that is an expression."""
    statement: Template | None = None
    """Makes one of an expression."""
    brackets: Template | None = None
    operators: dict[str, Template] = field(default_factory=dict)
    less: str = "L < R"
    """What stands for `L < R`, in the scenarios' syntax. It holds where R is L + 1, and not where
    the two are equal."""
    zero_test: Template | None = None
    declare: IdiomForm | None = None
    declare_global: IdiomForm | None = None
    let: IdiomForm | None = None
    assign: IdiomForm | None = None
    block: IdiomForm | None = None
    if_else: IdiomForm | None = None
    if_only: IdiomForm | None = None
    choice: IdiomForm | None = None
    """An `if` that is an expression."""
    loop: IdiomForm | None = None
    result: Template | None = None
    """`return`."""
    has_results: bool = True
    definers: dict[int, Definer] = field(default_factory=dict)
    """By the number of parameters, as are the next two."""
    anonymous: dict[int, IdiomForm] = field(default_factory=dict)
    calls: dict[int, Template] = field(default_factory=dict)
