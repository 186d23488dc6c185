import shutil

import pytest

from grader.spec.loading import load_assignment
from grader.suite import assembling
from grader.suite.cache import suite_for
from tests.sources import SMALL_ARITHMETIC, edited


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RDGRADE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def arithmetic(write):
    def arithmetic(spec=SMALL_ARITHMETIC, seed=0):
        return suite_for(load_assignment(write("spec.yaml", spec)), seed)

    return arithmetic


def test_a_suite_is_built_once(cache, arithmetic, monkeypatch):
    first = arithmetic()
    monkeypatch.delattr(assembling, "build_cases")
    assert arithmetic() == first


@pytest.mark.parametrize(
    "damage", [lambda data: data[:5000], lambda data: data.replace(b"Add", b"Sub"), lambda _: b""]
)
def test_a_damaged_suite_is_rebuilt(cache, arithmetic, damage):
    first = arithmetic()
    files = {file: file.read_bytes() for file in cache.iterdir()}
    for file, whole in files.items():
        file.write_bytes(damage(whole))
    assert arithmetic() == first
    assert {file: file.read_bytes() for file in cache.iterdir()} == files


def test_a_changed_spec_or_seed_gets_its_own_suite(cache, arithmetic):
    before, after = arithmetic(), arithmetic(edited("[0-9]+", "[0-8]+", SMALL_ARITHMETIC))
    assert len({before.fingerprint, after.fingerprint, arithmetic(seed=1).fingerprint}) == 3


def test_specs_that_differ_in_their_points_share_their_cases(cache, arithmetic, monkeypatch):
    other = edited("tree: 27", "tree: 17\n  precedence: 5", SMALL_ARITHMETIC) + "scoring: cases"
    built_alone = arithmetic(other)
    shutil.rmtree(cache)
    first = arithmetic()
    monkeypatch.delattr(assembling, "build_cases")
    assert arithmetic(other) == built_alone
    assert (first.points["tree"], built_alone.points["tree"]) == (2700, 1700)


def test_a_full_cache_drops_its_oldest_suites(cache, arithmetic, monkeypatch):
    arithmetic()
    oldest = set(cache.iterdir())
    monkeypatch.setattr("grader.suite.cache._KEPT_BYTES", 1)
    arithmetic(seed=1)
    (kept,) = cache.iterdir()
    assert kept not in oldest


def test_a_cache_that_cannot_be_written_does_no_harm(cache, arithmetic):
    cache.write_text("a file, where the folder should be")
    assert arithmetic().cases["tree"]
