"""Tells a forbidden module that is used from one that is only imported."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePosixPath

from grader.languages.outcomes import Place


def is_only_imported(tool: str, place: Place, code: Mapping[str, Sequence[ast.stmt]]) -> bool:
    """Whether `place` imports it, and nothing names what any import of it binds.

    `code` has the statements of each file that was run.
    """
    nodes = {file: [e for part in parts for e in ast.walk(part)] for file, parts in code.items()}
    if not any(e.lineno == place.line for e, _ in _imports_of(tool, nodes.get(place.file, ()))):
        return False
    every = [node for own in nodes.values() for node in own]
    bound = {name for _, name in _imports_of(tool, every)}
    texts = {node.value for node in every if isinstance(node, ast.Constant)}
    # What a star binds is not known, and `sys.modules["re"]` needs no name.
    if "*" in bound or tool in texts:
        return False
    modules = {PurePosixPath(file).stem for file in code}
    for path in (e for parts in code.values() for part in parts for e in _paths(part)):
        own = ".".join(path[1:] if path[0] in modules and path[1:] else path) + "."
        # A package above it, such as `ply`, could be taken apart anywhere.
        if any(own.startswith(f"{name}.") or f"{name}.".startswith(own) for name in bound):
            return False
    return True


def _imports_of(tool: str, nodes: Sequence[ast.AST]) -> Iterator[tuple[ast.stmt, str]]:
    """Each statement that imports it, with the dotted name by which it is then reached."""
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                whole = f"{package}{alias.name}"
                if not package and not alias.asname and f"{whole}.".startswith(f"{tool}."):
                    yield node, tool
                elif f"{whole}.".lstrip("_").startswith(f"{tool}."):
                    yield node, alias.asname or alias.name
                elif whole.rpartition(".")[2] == tool and alias.asname:
                    yield node, alias.asname


def _paths(top: ast.AST) -> Iterator[list[str]]:
    """Each dotted name that is read, unless it starts with a function's own variable."""
    todo = [(top, set[str]())]
    while todo:
        node, shadowed = todo.pop()
        if isinstance(node, ast.FunctionDef):
            inner = [each for part in (node.args, *node.body) for each in ast.walk(part)]
            given = {each.arg for each in inner if isinstance(each, ast.arg)}
            stored = {e.id for e in inner if isinstance(e, ast.Name) and type(e.ctx) is ast.Store}
            # A default value is worked out where the function is defined.
            todo += ((each, shadowed) for each in (node.args, *node.decorator_list))
            todo += ((each, shadowed | given | stored) for each in node.body)
            continue
        path = list[str]()
        while isinstance(node, ast.Attribute):
            path, node = [node.attr, *path], node.value
        if not isinstance(node, ast.Name):
            todo += ((each, shadowed) for each in ast.iter_child_nodes(node))
        elif node.id not in shadowed:
            yield [node.id, *path]
