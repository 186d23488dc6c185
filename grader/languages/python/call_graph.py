"""Which steps can run an edited function. The others need not be tried again."""

import ast
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from grader.languages.python.sites import Site, SourceFile, names_in, nodes_in

_BY_A_COMPUTED_NAME = {"getattr", "globals", "vars", "locals", "eval", "exec"}


def may_run(call: str, site: Site, files: Sequence[SourceFile]) -> bool:
    """By names alone, so that it errs towards yes."""
    if not site.functions or site.functions[0].name.startswith("__"):
        return True
    function = site.functions[0]
    wanted = {function.name, *_BY_A_COMPUTED_NAME}
    return bool(function.decorator_list) or not wanted.isdisjoint(_reached(call, tuple(files)))


@lru_cache(maxsize=8)
def _reached(call: str, files: tuple[SourceFile, ...]) -> list[str]:
    mentions = defaultdict[str, set[str]](set)
    for each in (e for file in files for e in file.sites):
        if not each.functions:
            for name in each.names:
                mentions[name] |= each.names
        for function in each.functions:
            is_implicit = function.name.startswith("__") or function.decorator_list
            for name in (function.name, *(each.classes if is_implicit else ())):
                mentions[name] |= each.names
    for node in (e for file in files for e in nodes_in(file.tree)):
        if isinstance(node, ast.ClassDef):
            mentions[node.name].update(*map(names_in, node.bases))
        elif isinstance(node, ast.alias) and node.asname:
            mentions[node.asname].add(node.name)
    reached = list(names_in(ast.parse(f"({call}\n)")))
    for name in reached:
        reached += mentions.pop(name, ())
    return reached
