"""The `oracle` and `submission` fixtures, as a plugin that only an assignment's run gets."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager

import pytest

from grader.languages.registry import harness_for
from grader.spec.model import Assignment
from grader.submission.files import Submission
from grader.testing import inputs
from grader.testing.answers import Contained, Reference

Opened = AbstractContextManager[tuple[Submission, Assignment]]


def check_of(item: pytest.Item) -> str:
    """The function or class at the top of the file."""
    return item.nodeid.partition("::")[2].partition("[")[0].partition("::")[0]


class Fixtures:
    def __init__(self, assignment: Assignment, opened: Callable[[], Opened]) -> None:
        self._assignment, self.opened = assignment, opened
        self._check = ""
        self.contained: Contained | None = None

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[_FIXTURES] = self
        config.pluginmanager.register(sys.modules[__name__])

    def pytest_sessionstart(self) -> None:
        inputs.under_test.append(self._assignment)

    def pytest_sessionfinish(self) -> None:
        inputs.under_test.pop()

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        if self.contained and check_of(item) != self._check:
            self.contained.start_test()
        self._check = check_of(item)


_FIXTURES = pytest.StashKey[Fixtures]()


# Hypothesis refuses fixtures that are made anew for each test.
@pytest.fixture(scope="session")
def oracle(pytestconfig: pytest.Config) -> Reference:
    """The right answers: tokens(text), tree(text), value(text) and accepts(text)."""
    with pytestconfig.stash[_FIXTURES].opened() as (_, language):
        return Reference(language)


@pytest.fixture(scope="session")
def submission(pytestconfig: pytest.Config) -> Iterator[Contained]:
    """The student's answers, as `oracle` has them, and eval(expression, text) and source."""
    fixtures = pytestconfig.stash[_FIXTURES]
    with fixtures.opened() as found, harness_for(*found) as harness:
        fixtures.contained = Contained(harness)
        yield fixtures.contained
