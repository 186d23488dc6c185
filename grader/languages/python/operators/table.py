"""Lists the operators. Each is a function from a statement to its patches."""

from collections.abc import Iterator
from itertools import islice

from grader.languages.patch import Patch
from grader.languages.python.operators.choices import Choices
from grader.languages.python.operators.entries import table_edits
from grader.languages.python.operators.names import name_edits
from grader.languages.python.operators.operations import expression_edits
from grader.languages.python.operators.statements import reset_edits, statement_edits
from grader.languages.python.operators.token_checks import check_edits
from grader.languages.python.sites import Site

_OPERATORS = (name_edits, statement_edits, table_edits, expression_edits, check_edits)
_MOST_OF_AN_OPERATOR = 2000
"""At one statement. A large table has very many."""


def patches_at(site: Site, hints: Choices) -> Iterator[Patch]:
    for operator in (reset_edits,) if hints.leaks else _OPERATORS:
        yield from islice(operator(site, hints), _MOST_OF_AN_OPERATOR)
