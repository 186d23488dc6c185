"""Finds the real uses of forbidden tools. An import that is never used is none."""

import ast
import builtins
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePosixPath

from grader.languages.outcomes import Place
from grader.languages.python.child.tools import OUR_PACKAGES, can_be_watched
from grader.languages.python.parsing import parsed
from grader.spec.model import Interface
from grader.submission.files import Submission

_Code = Mapping[str, Sequence[ast.stmt]]
"""The statements of each file that was run."""


def forbidden_uses(
    submission: Submission, files: Sequence[str], interface: Interface, met: Mapping[str, Place]
) -> dict[str, Place]:
    """`met` are those that were imported or called as the code ran."""
    forbidden = interface.own_work.forbidden
    classes = [name for name in forbidden if name in vars(builtins) and not can_be_watched(name)]
    code = _code_that_runs(submission, files, interface) if classes or met else {}
    used = dict(_calls_of(classes, code))
    for tool, place in met.items():
        if tool in OUR_PACKAGES or not _is_only_imported(tool, place, code):
            used[tool] = place
    return used


def _calls_of(classes: Sequence[str], code: _Code) -> Iterator[tuple[str, Place]]:
    """A class such as `int` cannot be watched as it runs."""
    for file, parts in code.items():
        nodes = [node for part in parts for node in ast.walk(part)]
        own = {getattr(node, "name", None) or getattr(node, "arg", None) for node in nodes}
        own |= {e.id for e in nodes if isinstance(e, ast.Name) and isinstance(e.ctx, ast.Store)}
        for call in reversed([node for node in nodes if isinstance(node, ast.Call)]):
            if (name := getattr(call.func, "id", "")) in classes and name not in own:
                yield name, Place(file, call.lineno, "")


def _code_that_runs(submission: Submission, files: Sequence[str], interface: Interface) -> _Code:
    code = {}
    for file in files:
        if module := parsed(submission.source(file)):
            runs_as_main = interface.program and file == submission.main
            code[file] = [each for each in module.body if runs_as_main or not _is_main_guard(each)]
    return code


def _is_main_guard(statement: ast.stmt) -> bool:
    nodes = ast.walk(statement.test) if isinstance(statement, ast.If) else ()
    return any(isinstance(node, ast.Name) and node.id == "__name__" for node in nodes)


def _is_only_imported(tool: str, place: Place, code: _Code) -> bool:
    """Whether `place` imports it, and nothing names what any import of it binds."""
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
