"""A table has a column to a case, the shortest first, and an `x` where the case is in the row."""

from grader.faults.set_cover import Cluster, cover_bad_inputs, cover_good_inputs, without_repeats
from grader.suite.skills.skill_map import BASIC, DETAIL, ERROR_SITE, Feature


def cases(row):
    return sum(1 << number for number, mark in enumerate(row) if mark == "x")


def row(cases, width):
    return "".join("x" if cases >> number & 1 else "." for number in range(width))


def read(table, level):
    """The features, all the cases, those that fail, and how many there are."""
    rows = dict(line.strip().rsplit(maxsplit=1) for line in table.strip().splitlines())
    fails = rows.pop("fails")
    features = {Feature(key, level): cases(each) for key, each in rows.items()}
    return features, cases("x" * len(fails)), cases(fails), len(fails)


def good(table, level=BASIC):
    features, every, failing, width = read(table, level)
    found = cover_good_inputs(features, every, failing, every & ~failing)
    return [(each.feature.key, row(each.cases, width), each.blocks) for each in found]


def bad(table):
    features, every, failing, width = read(table, ERROR_SITE)
    found = cover_bad_inputs(features, every, failing)
    return [(each.feature.key, row(each.cases, width)) for each in found]


def in_programs(table, **clusters):
    features, every, failing, width = read(table, DETAIL)
    found = [Cluster(Feature(key, DETAIL), cases(each), False) for key, each in clusters.items()]
    kept = without_repeats(found, features, every, failing)
    return [(each.feature.key, row(each.cases, width)) for each in kept]


def test_two_productions_that_never_work_are_two_faults():
    assert good("""
        number    xxxxxx
        brackets  .x.x.x
        minus     ..xx..
        fails     .xxx.x
    """) == [("brackets", ".x.x.x", True), ("minus", "..x...", True)]


def test_what_never_works_is_blamed_before_the_rule_that_every_case_needs():
    assert good("""
        start     xxxxxxxxxx
        brackets  .xxxxx....
        minus     ......xxxx
        fails     .xxxxxxxxx
    """) == [("brackets", ".xxxxx....", True), ("minus", "......xxxx", True)]


def test_a_common_feature_is_not_blamed_for_failures_that_rarer_ones_explain():
    assert good(
        """
        sum       xxxxxxxx
        chain     xxx.....
        nested    ...xxx..
        fails     xxxxxx..
        """,
        DETAIL,
    ) == [("chain", "xxx.....", True), ("nested", "...xxx..", True)]


def test_a_feature_that_fails_in_its_simplest_uses_blocks_though_a_case_passes_by_luck():
    assert good("""
        minus     xxx.x
        fails     xxx..
    """) == [("minus", "xxx..", True)]


def test_a_feature_that_works_in_its_simplest_uses_blocks_nothing():
    assert good("""
        minus     xxxxxx
        fails     ..xxxx
    """) == [("minus", "..xxxx", False)]


def test_a_feature_that_works_in_its_simplest_uses_is_the_less_likely_cause():
    assert good(
        """
        minus     xxxxxxxxxxxx
        chain     ..xxxxx.....
        nested    .......xxxxx
        fails     ..xxxxxxxxxx
        """,
        DETAIL,
    ) == [("chain", "..xxxxx.....", True), ("nested", ".......xxxxx", True)]


def test_a_blocked_case_that_passes_by_luck_speaks_for_no_other_feature():
    assert good("""
        minus     xxxxxxx.
        times     .....xxx
        fails     xxxxx..x
    """) == [("minus", "xxxxx...", True), ("times", ".......x", True)]


def test_a_case_that_is_not_blocked_still_speaks_for_its_other_features():
    assert good("""
        minus     xxxxxxxx.
        times     xx......x
        fails     ..xxxxxxx
    """) == [("minus", "..xxxxxx.", False), ("times", "........x", False)]


def test_failures_with_no_feature_are_left_over():
    assert good("""
        minus     x...
        fails     x..x
    """) == [("minus", "x...", True)]


def test_a_check_that_is_left_out_is_one_fault_though_luck_rejects_half_its_cases():
    assert bad("""
        no closer     xxxxxxxx
        after a name  xxx.....
        fails         xxxxx...
    """) == [("no closer", "xxxxx...")]


def test_a_site_at_which_most_bad_input_is_rejected_is_not_blamed():
    assert bad("""
        anywhere      xxxxxxxxxxxx
        after a name  xxx.........
        fails         xxxx........
    """) == [("after a name", "xxx........."), ("anywhere", "...x........")]


def test_failures_where_one_token_is_expected_are_one_fault():
    table = """
        after a name    xx..................
        after a number  ..xx................
        {}              xxxxxxxxxxxxxxxxxxxx
        fails           xxxx................
    """
    assert bad(table.format("expects )")) == [("after a name", "xxxx" + "." * 16)]
    assert len(bad(table.format("anywhere"))) == 2


def test_a_loop_that_fails_only_with_broken_variables_is_no_fault_of_its_own():
    table = """
        variables  xxxx..
        loops      ..xxxx
        fails      xxxx..
    """
    assert in_programs(table, loops="..xx..", variables="xx....") == [("variables", "xxxx..")]


def test_a_feature_that_mostly_works_does_not_take_over_another_s_failures():
    table = """
        variables  xxxxxxxx
        loops      ..xx....
        fails      x.xx....
    """
    assert len(in_programs(table, loops="..xx....", variables="x.......")) == 2
