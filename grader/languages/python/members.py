"""Which names `self` cannot have. A lexer's method is not tried in the parser's class."""

import ast
import re
from collections.abc import Sequence
from functools import cache

from grader.languages.patch import Patch
from grader.languages.python.sites import Function, as_site, last_name, nodes_in

_SELF = "self."
_MEMBER = re.compile(r"\bself\.(\w+)")


class Members:
    def __init__(self, classes: Sequence[ast.ClassDef]) -> None:
        self.classes = classes
        self._foreign = cache(self._of_others_only)

    def allows(self, patch: Patch) -> bool:
        classes = as_site(patch.site).classes
        before = patch.site.file.text[max(patch.start - len(_SELF), 0) : patch.start]
        used = {*_MEMBER.findall(before + patch.new)} - {*_MEMBER.findall(before + patch.old)}
        return not (used and classes and used & self._foreign(classes[-1]))

    def _of_others_only(self, name: str) -> set[str]:
        """Classes that inherit from each other, however far, count as one."""
        family = {name}
        for _ in self.classes:
            lines = ({each.name, *map(last_name, each.bases)} for each in self.classes)
            family.update(*[each for each in lines if each & family])
        own, others = set[str](), set[str]()
        for each in self.classes:
            (own if each.name in family else others).update(_members(each))
        return others - own


def _members(owner: ast.ClassDef) -> set[str]:
    nodes = nodes_in(owner)
    fields = (e for e in nodes if isinstance(e, ast.Attribute) and last_name(e.value) == "self")
    variables = (e for e in nodes if isinstance(e, ast.Name) and isinstance(e.ctx, ast.Store))
    return {
        *map(last_name, [*fields, *variables]),
        *(e.name for e in nodes if isinstance(e, Function)),
    }
