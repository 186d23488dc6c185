import compileall
import contextlib
import os
import textwrap
from concurrent.futures import Future

import pytest

import grader
from tests.sources import RIGHT, ROOT


def pytest_configure(config):
    config.addinivalue_line("markers", "thorough: more of the same, left to `make test-all`")
    # Where Python is told to write no bytecode, each of hundreds of processes would compile all.
    for package in ("grader", "reference"):
        compileall.compile_dir(ROOT / package, quiet=2)


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    own = tmp_path_factory.getbasetemp()
    # The workers of one run share it, so that each suite is built once.
    of_this_run = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RDGRADE_CACHE", str(of_this_run / "cache"))
        patch.setenv("RDGRADE_SANDBOX", "on")
        for name in ("NO_COLOR", "FORCE_COLOR", "RDGRADE_NO_FORK", "RDGRADE_DEBUG"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture(params=["fork", pytest.param("spawn", marks=pytest.mark.thorough)])
def either_start(request, monkeypatch):
    """Runs a test twice: with `fork`, and as on Windows."""
    if request.param == "spawn":
        monkeypatch.setenv("RDGRADE_NO_FORK", "1")
    elif not hasattr(os, "fork"):
        pytest.skip("this system has no fork")


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(textwrap.dedent(content).encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def grade(write):
    """Grades one source text against `arithmetic`, or against a spec's text."""

    def grade(source=RIGHT, spec="arithmetic"):
        assignment = write("spec.yaml", spec) if "\n" in spec else spec
        return grader.check(assignment, write("work/parser.py", source).parent)

    return grade


@pytest.fixture
def in_process(monkeypatch):
    """Grades without workers, which is quicker and lets a test break the engine."""
    from grader.classroom import one_student
    from grader.classroom.workers.scheduling import Pool
    from grader.cli import grade as command

    def pool(options, work, assignment):
        def submit(task):
            future = Future()
            future.set_result(one_student.mark(task, work, assignment))
            return future

        return contextlib.nullcontext(Pool(submit, lambda: 1))

    monkeypatch.setattr(command, "_pool", pool)
