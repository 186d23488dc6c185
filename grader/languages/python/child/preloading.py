"""Imports a script's other files once, where importing them for each input would be slow."""

from __future__ import annotations

from time import process_time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from grader.languages.python.child.importing import StudentFiles

_SECONDS_FOR_A_FORK = 0.005
_OF_ONE_RUN = {"argv", "stdin", "stdout", "stderr", "input", "open", "print", "parse_args"}


def preload(files: StudentFiles) -> bool:
    """Whether a fork for each input, with those files imported already, is the quicker way."""
    imports, seconds = _leading_imports(files), 0.0
    files.modules[0] = type(files.main)("__main__")
    # The first round also compiles them, and imports their libraries.
    for _ in range(2):
        began = process_time()
        files.drop_modules()
        try:
            exec(imports, {"__name__": "__main__", "__package__": files.package or None})
        except SyntaxError:
            raise
        except BaseException:
            return False  # It will fail again on each input, or it needs one.
        seconds = process_time() - began
    own = (files.compile(vars(each)["__file__"]) for each in files.modules[1:])
    files.is_preloaded = seconds > _SECONDS_FOR_A_FORK and all(
        _OF_ONE_RUN.isdisjoint(each.co_names) for each in own
    )
    return files.is_preloaded


def _leading_imports(files: StudentFiles) -> Any:
    import _ast as ast

    module: Any = compile(files.source(files.path), files.path, "exec", ast.PyCF_ONLY_AST)
    kept = []
    for statement in module.body:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            kept.append(statement)
        elif not isinstance(getattr(statement, "value", None), ast.Constant):
            break
    module.body = kept
    return compile(module, files.path, "exec", dont_inherit=True)
