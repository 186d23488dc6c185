"""What pip must install, so that the libraries in a spec's `requires` can be imported."""

import sys
from importlib import metadata

from grader import UsageError
from grader.spec.model import Assignment


def distributions_for(assignment: Assignment) -> list[str]:
    """Without versions, since the one here may not suit a student's Python."""
    modules = [e for e in assignment.requires if e.split(".")[0] not in sys.stdlib_module_names]
    return sorted({name for module in modules for name in _providers(module)})


def _providers(module: str) -> list[str]:
    top = module.split(".")[0]
    declaring = list(metadata.packages_distributions().get(top, ()))
    # Several may share a namespace, and Python 3.10 knows only those with a top_level.txt.
    candidates = map(metadata.distribution, declaring) if declaring else metadata.distributions()
    holding = [each.name for each in candidates if _holds(each, module)]
    if not (holding or declaring):
        # The import's own name is no fallback: on a registry it may be a stranger's package.
        raise UsageError(
            f"the spec requires `{module}`, but no installed distribution provides it, so a "
            "release cannot tell what to install: install it here with pip"
        )
    return holding or declaring


def _holds(distribution: metadata.Distribution, module: str) -> bool:
    path = module.replace(".", "/")
    files = distribution.files or ()
    return any(each.as_posix().startswith((f"{path}/", f"{path}.")) for each in files)
