"""pytest loads this in every project, so it imports nothing until an assignment is named."""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("rdgrade")
    group.addoption("--rdgrade", metavar="ASSIGNMENT", help="the assignment under test")
    group.addoption("--rdgrade-submission", metavar="PATH", help="default: pytest's root folder")
    parser.addini("rdgrade_assignment", "the assignment under test, from pytest's root folder")


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("rdgrade") or config.getini("rdgrade_assignment"):
        from grader.testing.checks import register

        register(config)
