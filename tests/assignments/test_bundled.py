import pytest

import grader
from grader.spec.loading import bundled_assignments, load_assignment


@pytest.mark.parametrize("name", bundled_assignments())
def test_solution_full_and_starter_zero(name):
    folder = bundled_assignments()[name].parent
    assert load_assignment(name).warnings == ()
    assert grader.check(name, folder / "solution")["score"] == 100
    assert grader.check(name, folder / "starter")["score"] == 0
