import shutil

import pytest

from tests.authoring.release.course import course, release

HANDOUT = "# Sums\n\nStart from the file in `starter/`.\n\n    rdgrade check sums\n"


@pytest.fixture(scope="session")
def hiding(tmp_path_factory):
    return course(tmp_path_factory.mktemp("course"), **{"README.md": HANDOUT})


@pytest.fixture(scope="session")
def released_kit(hiding, tmp_path_factory):
    return release(hiding, "students", tmp_path_factory.mktemp("kit"))


@pytest.fixture
def kit(released_kit, tmp_path, monkeypatch):
    """A student's own copy, as the current folder."""
    monkeypatch.chdir(shutil.copytree(released_kit, tmp_path / "kit"))
    return tmp_path / "kit"
