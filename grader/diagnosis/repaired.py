"""The finding for a mended mistake: its line is proved, and the edit helps to name it."""

from dataclasses import replace

from grader.diagnosis.causes import cause_of
from grader.diagnosis.diagnoser import Cause, Lead
from grader.diagnosis.evidence import Diagnosis
from grader.diagnosis.prober import Observation, Prober
from grader.faults.clustering import STATE_LEAK, Fault
from grader.languages.outcomes import ErrorKind
from grader.languages.patch import Operator, Patch, applied, unified_diff
from grader.languages.syntax import Code
from grader.repair.versions import Repair
from grader.results.result import Finding
from grader.suite.skills.skill_map import PRECEDENCE

_ADD_A_CHOICE = (
    Operator.BRANCH,
    Operator.ENTRY_ADDED,
    Operator.OPTIONAL,
    Operator.TOKEN,
    Operator.CONDITION,
)
_AFTER_AN_IGNORED_ERROR = ("other", "crash-at-end", "left-recursion", "unchecked-token")
_WORDS = {
    "misspelt-name": (
        "A name on this line is not the one that you meant.",
        "Compare each name on the line with the place where you define it.",
    ),
    "token-boundary": (
        "Your lexer does not cut this input into the right tokens.",
        "Print your tokens for it. Where does each one end?",
    ),
    "chain-stops-early": (
        "Your code takes one repetition here, where this input has more.",
        "After any repetition another may follow. What loops to take it?",
    ),
    "error-swallowed": (
        "This input is bad. Your code sees so, and carries on.",
        "Stop parsing there. The whole parse must {reject}.",
    ),
    "unchecked-token": (
        "This input is bad. Your parser moves past a token without looking at it.",
        "Look at each token before you move past it.",
    ),
    "wrong-rule": (
        "This line calls the function of one rule, where the grammar has another.",
        "Read the rule from left to right. Which function does each part need?",
    ),
}


def proved_cause(repair: Repair, code: Code) -> Cause:
    before, after, step = repair.before, repair.after, repair.fault.step.name
    afterwards = Prober(after.judge, after.judge.results[step])

    def is_mended(failure: Observation) -> bool:
        return not after.failing(step) or afterwards.run([failure.case], fresh=False)[0].right

    telling = (e for e in repair.cleared if _tells_most(e) and e.step is repair.fault.step)
    fault = next(telling, repair.fault)
    cases = fault.cases & before.failing(step) & ~after.failing(step)
    faults = tuple(dict.fromkeys([fault, *repair.cleared]))
    cause, patch = cause_of(before.judge, Lead(cases, faults, is_mended)), repair.patches[0]
    renamed = _renamed(cause, patch, code, before.judge.interface.rejection.advice)
    return replace(cause, diagnosis=replace(renamed, place=patch.place))


def _tells_most(fault: Fault) -> bool:
    """Each of these brings other failures with it, which are only its echoes."""
    return fault.skill.id == PRECEDENCE or STATE_LEAK in fault.keys


def with_mend(finding: Finding, repair: Repair, is_borne_out: bool) -> Finding:
    """`is_borne_out` where the mends together pass the whole suite."""
    patch, file = repair.patches[0], repair.patches[0].site.file
    fix = unified_diff(
        file.name, file.text, applied(file.text, (e for e in repair.patches if e.site.file is file))
    )
    finding = replace(finding, fix=fix, edit=patch.kind.words)
    proved = (repair.is_proof or is_borne_out) and not repair.has_a_rival
    return replace(finding, proved=proved, is_line_a_guess=not proved)


def _renamed(cause: Cause, patch: Patch, code: Code, reject: str) -> Diagnosis:
    """What behaviour shows stands, unless the edit tells more."""
    found = cause.diagnosis
    name = _name_by_edit(cause, patch, code)
    if not name and found.mistake == "missing-production" and patch.kind not in _ADD_A_CHOICE:
        # The code for it is there, so it is not missing.
        next_step = "Follow your code on this input. Which tokens does it take, and which are left?"
        return replace(found, mistake="other", title="An alternative fails", next_step=next_step)
    if not name or name == found.mistake:
        return found
    message, next_step = _WORDS[name]
    next_step = next_step.format(reject=reject)
    if name == "wrong-rule" and found.position is not None and found.mistake == "other":
        return replace(found, mistake=name, title="", next_step=next_step)
    return Diagnosis(name, message, next_step, rule=found.rule)


def _name_by_edit(cause: Cause, patch: Patch, code: Code) -> str | None:
    is_in_the_lexer = code.is_of_the_lexer(patch.site)
    mistake, failure, kind = cause.diagnosis.mistake, cause.failure, patch.kind
    is_vague = mistake in ("other", "missing-production", "list-needs-item")
    is_undefined = failure.outcome.error_kind is ErrorKind.UNDEFINED_NAME
    if kind is Operator.SPELLING or (kind is Operator.VARIABLE and is_undefined):
        return "misspelt-name"
    if is_in_the_lexer and failure.is_good_input and (is_vague or mistake == "wrong-value"):
        moves_an_end = kind in (
            Operator.PATTERN,
            Operator.REORDERED,
            Operator.IF_TO_WHILE,
            Operator.CONSTANT,
        )
        return "token-boundary" if moves_an_end else None
    if kind is Operator.IF_TO_WHILE and is_vague and failure.is_good_input:
        return "chain-stops-early"
    notices = "print" in patch.site.names or patch.new.endswith(patch.old.removeprefix("return "))
    goes_astray = mistake in _AFTER_AN_IGNORED_ERROR and patch.old
    if kind is Operator.RAISE and notices and goes_astray:
        return "error-swallowed"
    if kind is Operator.CHECK and mistake == "illegal-character" and not is_in_the_lexer:
        return "unchecked-token"
    if kind is Operator.CALLEE and is_vague and cause.step.parses and code.calls_a_rule(patch):
        return "wrong-rule"
    return None
