"""A row is an input, its features, and what the code did. A bad input has a feature with a `!`."""

from grader.faults.clustering import STATE_LEAK, cluster
from grader.judge.hang_budget import WOULD_HANG
from grader.judge.judge import StepResult
from grader.judge.step_cases import StepCases
from grader.languages.outcomes import Outcome, Status
from grader.spec.model import BAD_CHARACTERS, BAD_INPUT, Step, Task
from grader.suite.cases import RANDOM, SYSTEMATIC, Case
from grader.suite.skills.skill_map import (
    ASSOCIATIVITY,
    BASIC,
    CUT_OFF,
    DETAIL,
    ERROR_SITE,
    LONG_INPUT,
    TRAILING,
    Feature,
    Skill,
    SkillMap,
    Spectrum,
    numbers_in,
)

LEXER = Step("tokens", Task.TOKENS, "lex(text)", ("text",), 1)
PARSER = Step("tree", Task.TREE, "parse(text)", ("text",), 1)
OF_TOKENS = Step("tree", Task.TREE, "parse(tokens)", ("tokens",), 1)
RULE = Step("rule S", Task.RULE, "parse_S(tokens)", ("tokens",), 1, "S")
MATCH = Step("match_token", Task.HELPER, "match_token(tokens, kind)", ("tokens", "kind"), 1)
EVALUATOR = Step("value", Task.VALUE, "evaluate(tree)", ("tree",), 1)

FEATURES = {
    "number": Feature("production 0", BASIC, "atoms", "number"),
    "brackets": Feature("production 1", BASIC, "atoms", "brackets"),
    "sum": Feature("production 2", BASIC, "sums", "sum"),
    "chain": Feature("chain of +", DETAIL, "sums", "sum", ASSOCIATIVITY),
    "again": Feature("loop goes round again", DETAIL, "sums", "sum"),
    "narrow": Feature("sum in brackets", DETAIL, "atoms", "brackets", is_narrow=True),
    "digit": Feature("token digit", BASIC, "lexing", "digit"),
    "plus": Feature("token +", BASIC, "lexing", "plus"),
    "long": LONG_INPUT,
    "function": Feature("function of S", BASIC, "rule-S", "rule-S"),
    "!character": Feature("token illegal", ERROR_SITE, "characters"),
    "!left": Feature(TRAILING, ERROR_SITE, TRAILING),
    "!cut": Feature(CUT_OFF, ERROR_SITE, CUT_OFF),
}
SKILLS = (
    Skill("lexing", "", "tokens", 100, ("digit", "plus")),
    Skill("characters", "", BAD_CHARACTERS, 100),
    Skill("atoms", "", "tree", 100, ("number", "brackets")),
    Skill("sums", "", "tree", 100, ("sum",)),
    Skill(ASSOCIATIVITY, "", "tree", 100),
    Skill(TRAILING, "", BAD_INPUT, 100),
    Skill(CUT_OFF, "", BAD_INPUT, 100),
    Skill("rule-S", "", "rule S", 100, ("sum",)),
    Skill("matching", "", "match_token", 100),
    Skill("values", "", "value", 100),
)


def outcome(did, text):
    if did.endswith("Error"):
        return Outcome(Status.CRASHED, error=did)
    if did == "untried":
        return WOULD_HANG
    return Outcome(Status.REJECTED) if did == "rejects" else Outcome(Status.RETURNED, did + text)


def run(step, table, isolated=None, near=None, random=()):
    """`near` has the good neighbour of a bad input."""
    rows = [line.split() for line in table.strip().splitlines()]
    texts, cases, right = [row[0] for row in rows], [], []
    for text, *features, did in rows:
        is_bad = any(each.startswith("!") for each in features)
        neighbour = texts.index(near[text]) if text in (near or {}) else -1
        origin = RANDOM if text in random else SYSTEMATIC
        cases.append(Case(text, None if is_bad else text, origin, near=neighbour))
        right.append(did == ("rejects" if is_bad else "right"))
    outcomes = [outcome(row[-1], row[0]) for row in rows]
    alone = run(step, isolated)[0] if isolated else None
    spectrum = Spectrum.of([FEATURES[each] for each in row[1:-1]] for row in rows)
    return StepResult(step, StepCases(cases), outcomes, right, (step,), alone), spectrum


def clustered(*runs):
    skill_map = SkillMap(SKILLS, {result.step.name: spectrum for result, spectrum in runs})
    return cluster(skill_map, {result.step.name: result for result, _ in runs})


def faults(*runs):
    """The skill and inputs of each, but for those that repeat another."""
    cases = {result.step: result.cases for result, _ in runs}
    return [
        (each.skill.id, " ".join(cases[each.step][n].text for n in numbers_in(each.cases)))
        for each in clustered(*runs).faults
        if not each.same_as
    ]


NO_PLUS = """
    1    digit       right
    +    plus        rejects
    1+2  digit plus  rejects
"""
NO_SUMS = """
    1    digit number           right
    1+2  digit plus number sum  rejects
"""


def test_a_slip_on_good_input_and_one_on_bad_input_are_two_faults():
    table = """
        1    number           right
        (1)  number brackets  rejects
        1)   !left            accepts
        (    !cut             rejects
    """
    assert faults(run(PARSER, table)) == [("atoms", "(1)"), (TRAILING, "1)")]


def test_two_broken_parts_of_one_skill_are_one_fault():
    table = """
        1   digit  wrong
        +   plus   rejects
    """
    assert faults(run(LEXER, table)) == [("lexing", "1 +")]


def test_a_lexer_s_fault_is_not_counted_again_in_a_parser_that_calls_it():
    assert faults(run(PARSER, NO_SUMS), run(LEXER, NO_PLUS)) == [("lexing", "+ 1+2")]


def test_a_parser_that_is_given_right_tokens_answers_for_itself():
    found = faults(run(LEXER, NO_PLUS), run(OF_TOKENS, NO_SUMS))
    assert [inputs for _, inputs in found] == ["+ 1+2", "1+2"]


def test_an_evaluator_that_is_given_right_trees_answers_for_itself():
    table = "1 number right\n1+2 number sum wrong"
    assert faults(run(PARSER, table), run(EVALUATOR, table)) == [("sums", "1+2"), ("values", "1+2")]


def test_a_chain_is_of_grouping_only_if_it_is_accepted():
    table = """
        1      number            right
        1+2    number sum        right
        1+2+3  number sum chain  {}
    """
    assert faults(run(PARSER, table.format("wrong"))) == [(ASSOCIATIVITY, "1+2+3")]
    assert faults(run(PARSER, table.format("rejects"))) == [("sums", "1+2+3")]


def test_a_rule_s_function_repeats_the_parser_s_fault():
    table = "1 number right\n1+2 number sum rejects"
    own, repeat = clustered(run(RULE, table), run(PARSER, table)).faults
    assert (own.step, repeat.step, repeat.same_as) == (PARSER, RULE, own)


def test_a_helper_that_takes_any_token_explains_the_bad_input_that_gets_through():
    helper = run(MATCH, "1 digit right\n2 !cut accepts")
    parser = run(PARSER, "1 number right\n1) !left accepts")
    assert faults(helper, parser) == [("matching", "2")]


def test_one_wrong_error_on_every_bad_input_is_one_fault():
    table = """
        1   number  right
        1)  !left   ValueError
        (   !cut    {}
    """
    assert faults(run(PARSER, table.format("ValueError"))) == [(TRAILING, "1) (")]
    assert len(faults(run(PARSER, table.format("IndexError")))) == 2


def test_bad_input_that_crashes_as_good_input_does_is_no_new_fault():
    table = """
        1    number      right
        1+2  number sum  NameError
        1)   !left       rejects
        1+   !cut        {}
    """
    assert faults(run(PARSER, table.format("NameError"))) == [("sums", "1+2")]
    assert len(faults(run(PARSER, table.format("IndexError")))) == 2


def test_bad_input_with_a_token_that_is_never_taken_is_no_new_fault():
    table = """
        1    digit number     right
        1+2  sum digit plus   rejects
        1+   digit plus !cut  accepts
    """
    assert faults(run(PARSER, table)) == [("sums", "1+2")]


def test_refusing_bad_input_earns_nothing_where_its_good_neighbour_is_refused_too():
    table = """
        1    number           right
        (1)  number brackets  rejects
        1)   !left            rejects
        (1   !cut             rejects
    """
    shares = clustered(run(PARSER, table + "1+ !cut accepts", near={"(1": "(1)"})).passing_share
    assert shares == {TRAILING: 1, CUT_OFF: 0}


def test_one_answer_to_everything_has_no_fault_on_bad_input():
    table = """
        1   number  rejects
        1)  !left   rejects
    """
    result = run(PARSER, table)
    assert faults(result) == [("atoms", "1")]
    assert not clustered(result).reached


def test_failures_past_one_length_are_one_fault():
    name, total, longest = "1" * 40, "1+" * 30 + "1", "(" * 150 + "1" + ")" * 150
    table = f"""
        1+(2)      number sum brackets   right
        {name}     number                wrong
        {total}    number sum            wrong
        {longest}  number brackets long  wrong
    """
    (fault,) = clustered(run(PARSER, table)).faults
    assert (fault.keys, fault.cases, fault.blocks) == ({LONG_INPUT.key}, 0b1110, False)


def test_a_random_case_makes_a_fault_only_where_no_other_fails():
    table = """
        1    number           right
        2+3  number sum       right
        (1)  number brackets  {}
        7+8  number sum       wrong
    """
    alone = run(PARSER, table.format("right"), random=["7+8"])
    beside = run(PARSER, table.format("wrong"), random=["7+8"])
    assert faults(alone) == [("sums", "7+8")]
    assert faults(beside) == [("atoms", "(1)")]
    assert clustered(beside).uncovered == {"tree": 0b1000}


def test_what_passes_alone_and_fails_after_other_inputs_is_one_leak_in_all():
    table = "1 number right\n1+2 number sum {}"
    runs = (run(e, table.format("wrong"), table.format("right")) for e in (PARSER, EVALUATOR))
    assert [each.keys for each in clustered(*runs).faults] == [{STATE_LEAK}]


def test_a_random_bad_input_makes_a_fault_where_no_other_gets_through():
    table = """
        1    number  right
        1)   !left   rejects
        7)8  !left   accepts
    """
    assert faults(run(PARSER, table, random=["7)8"])) == [(TRAILING, "7)8")]


def test_a_case_that_is_taken_to_hang_counts_as_failing():
    table = """
        1    number      right
        2    number      right
        1+2  number sum  untried
    """
    assert faults(run(PARSER, table)) == [("sums", "1+2")]


def test_a_case_that_a_lexer_s_fault_blocks_shows_nothing_even_if_it_passes():
    parser = run(PARSER, "1 digit number right\n1+2 digit plus number sum right")
    assert "sums" not in clustered(run(LEXER, NO_PLUS), parser).reached


def test_a_token_that_is_sometimes_misread_excuses_the_parser_only_if_it_is_rare():
    lexer = run(LEXER, "+ plus right\n+1 plus right\n+2 plus wrong")
    parser = "1 number right\n1+2 plus number sum wrong\n"
    assert len(faults(lexer, run(PARSER, parser + "2 number right"))) == 1
    assert len(faults(lexer, run(PARSER, parser + "(+) plus number right"))) == 2


def test_bad_input_that_the_lexer_lets_through_is_not_the_parser_s_fault_too():
    table = "1 digit right\n1@ !character accepts\n2@ !character {}"
    found = faults(run(LEXER, table.format("rejects")), run(PARSER, table.format("accepts")))
    assert found == [("characters", "1@")]


def test_a_narrow_feature_is_blamed_only_if_every_failure_has_it():
    table = """
        (1)      number brackets  right
        1+2      number sum       right
        (1+2)    narrow sum       wrong
        1+(2+3)  narrow sum       wrong
        1+2+3    sum              {}
    """
    assert faults(run(PARSER, table.format("right"))) == [("atoms", "(1+2) 1+(2+3)")]
    assert faults(run(PARSER, table.format("wrong"))) == [("sums", "(1+2) 1+(2+3) 1+2+3")]


def test_a_loop_s_second_round_is_of_grouping_where_only_chains_have_one():
    table = """
        1+2    number sum              right
        1+2+3  number sum again chain  wrong
    """
    assert faults(run(PARSER, table)) == [(ASSOCIATIVITY, "1+2+3")]


def test_length_is_not_blamed_if_a_short_input_fails_or_many_long_ones_pass():
    def keys(*rows):
        table = "\n".join(f"{'1' * size} {rest}" for size, rest in rows)
        return {key for each in clustered(run(PARSER, table)).faults for key in each.keys}

    first, last = (1, "number right"), (300, "sum long wrong")
    assert keys(first, (3, "sum wrong"), last) == {"production 2"}
    assert keys(first, (40, "sum wrong"), (50, "number right"), last) == {"production 2"}


def test_what_else_fails_in_a_rule_s_function_goes_with_the_parser_s_fault():
    parser = run(PARSER, "1 number right\n(1) number brackets wrong")
    rule = run(RULE, "1 number right\n1+2+3 number chain wrong\n1+ !cut accepts")
    assert faults(parser, rule) == [("atoms", "(1)")]
    assert clustered(parser, rule).failed[RULE.name] == 1


def test_a_rule_s_function_that_never_works_is_a_fault_of_its_own():
    parser = run(PARSER, "1 number right\n(1) number brackets wrong")
    assert faults(parser, run(RULE, "1 function wrong")) == [("atoms", "(1)"), ("rule-S", "1")]
