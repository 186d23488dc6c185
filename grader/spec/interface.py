"""The `submission` key: which file, which calls, and what counts as a rejection."""

import ast
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any

from grader.spec.document import Entry
from grader.spec.model import BAD_CHARACTERS, BAD_INPUT, Interface, Step, Task, TokenFormat
from reference.errors import did_you_mean, either
from reference.expressions import Label, Scope, free_names, parse_expression
from reference.grammar import Grammar

_STAGE_INPUTS = {
    Task.TOKENS: ("text",),
    Task.ACCEPTS: ("text", "tokens"),
    Task.TREE: ("text", "tokens"),
    Task.VALUE: ("text", "tokens", "tree"),
}
_STAGES = [task.value for task in _STAGE_INPUTS]
_KEYS = ["file", "rejects", "token", "end", *_STAGES, "helpers", "rules", "rules_return"]
_USUAL_HELPERS = {
    "lookahead": ("tokens[0] if tokens else reject()", True),
    "match_token": ("tokens[1:] if kinds[:1] == [kind] else reject()", False),
}


def read_interface(entry: Entry, grammar: Grammar, scope: Scope) -> Interface:
    keys = entry.mapping(_KEYS)
    stages = [
        Step(task.value, task, *_call(keys[task.value], inputs))
        for task, inputs in _STAGE_INPUTS.items()
        if task.value in keys
    ]
    helpers = keys["helpers"].mapping() if "helpers" in keys else {}
    steps = [*stages, *(_helper(each, scope) for each in helpers.values())]
    steps += _rules(keys, grammar, scope)
    if not steps:
        hint = "add a stage such as `tree: parse(text)`"
        raise entry.key_error("the submission has nothing to call", hint)
    steps.sort(key=lambda step: list(Task).index(step.task))
    interface = Interface(_file(keys), _rejects(keys), tuple(steps), _token_format(keys, scope))
    _require_what_steps_need(interface, entry)
    return interface


def _require_what_steps_need(interface: Interface, entry: Entry) -> None:
    for step in interface.steps:
        answers_with_tokens = step.task in (Task.HELPER, Task.RULE)
        has_no_lexer = "tokens" in step.needs and not interface.stage(Task.TOKENS)
        if (answers_with_tokens or has_no_lexer) and not interface.token_format:
            message = f"`{step.name}` takes tokens, and the spec does not say how they look"
            hint = (
                "add `token: (kind, text)` to `submission`, and `end:` if the list has an end mark"
            )
            raise entry.source.error(step.line, message, hint=hint)


def _file(keys: Mapping[str, Entry]) -> str:
    if "file" not in keys:
        return "parser.py"
    path = PurePosixPath(keys["file"].text().replace("\\", "/"))
    if path.suffix != ".py" or path.is_absolute() or ".." in path.parts:
        raise keys["file"].error("`file` must name a .py file inside the submission")
    return str(path)


def _rejects(keys: Mapping[str, Entry]) -> tuple[str, ...]:
    if "rejects" not in keys:
        return ("Exception",)
    entries = keys["rejects"].one_or_more()
    for entry in entries:
        if not re.fullmatch(r"[^\W\d]\w*(\.\w+)*", entry.text()):
            hint = "write one name, or a list like [ParseError, LexError]"
            raise entry.error(f"`{entry.text()}` is not the name of an exception", "", hint)
    if not entries:
        raise keys["rejects"].key_error("`rejects` names no exception")
    return tuple(entry.text() for entry in entries)


def _call(entry: Entry, inputs: Sequence[str]) -> tuple[str, tuple[str, ...], int]:
    with entry.blamed():
        expression = parse_expression(entry.text())
    calls = [node.func for node in ast.walk(expression) if isinstance(node, ast.Call)]
    # In `parse(tokens(text))`, `tokens` is the student's function and not our stage.
    functions = {function.id for function in calls if isinstance(function, ast.Name)}
    names = [name for name in free_names(expression) if name not in functions]
    needs = tuple(name for name in inputs if name in names)
    if not set(needs) - {"kind"}:
        usable = either([f"`{name}`" for name in inputs if name != "kind"])
        hint = did_you_mean(names[-1], inputs) if names else ""
        mark = names[-1] if hint else ""
        raise entry.error(f"this call never uses its input, {usable}", mark, hint)
    return entry.text().strip(), needs, entry.line


def _function(entry: Entry, scope: Scope, parameters: Sequence[str]) -> Callable[..., Any]:
    with entry.blamed():
        return scope.function(parse_expression(entry.text()), parameters)


def _token_format(keys: Mapping[str, Entry], scope: Scope) -> TokenFormat | None:
    if "token" not in keys:
        if "end" in keys:
            hint = "add `token: (kind, text)`"
            raise keys["end"].key_error("`end` needs `token`, to say how the others look", hint)
        return None
    make = _function(keys["token"], scope, ["kind", "text"])
    if "end" not in keys:
        return TokenFormat(keys["token"].text(), None, make, ())
    make_end = _function(keys["end"], scope, [])
    try:
        end = make_end()
    except Exception as error:
        raise keys["end"].error(f"this raises {type(error).__name__}: {error}") from None
    if isinstance(end, Label):
        hint = f'write the mark\'s value, such as ("{end.name}", "") or \'"{end.name}"\''
        raise keys["end"].error(f"the spec does not say what `{end.name}` is", end.name, hint)
    return TokenFormat(keys["token"].text(), keys["end"].text(), make, (end,))


def _helper(entry: Entry, scope: Scope) -> Step:
    if entry.key in (*_STAGES, BAD_CHARACTERS, BAD_INPUT) or entry.key.startswith("rule "):
        raise entry.key_error(f"`{entry.key}` is the name of another check")
    if isinstance(entry.content, str):
        keys = {"call": entry}
    else:
        keys = entry.mapping(["call", "returns", "keeps_tokens"], required=["call"])
    usual, keeps_tokens = _USUAL_HELPERS.get(entry.key, ("", False))
    if not usual and "returns" not in keys:
        hint = did_you_mean(entry.key, _USUAL_HELPERS) or "give it the keys `call` and `returns`"
        raise entry.key_error(f"the spec does not say what `{entry.key}` returns", hint)
    answer = keys.get("returns") or Entry(entry.source, entry.line, usual)
    return Step(
        entry.key,
        Task.HELPER,
        *_call(keys["call"], ("tokens", "kind")),
        returns=_function(answer, scope, ["tokens", "kinds", "kind"]),
        keeps_tokens=keys["keeps_tokens"].truth() if "keeps_tokens" in keys else keeps_tokens,
    )


def _rules(keys: Mapping[str, Entry], grammar: Grammar, scope: Scope) -> list[Step]:
    if "rules" not in keys:
        return []
    answer = keys.get("rules_return") or Entry(keys["rules"].source, 1, "(tree, rest)")
    returns = _function(answer, scope, ["tree", "rest"])
    steps = []
    for written, entry in keys["rules"].mapping().items():
        rule = written.strip("<>").replace("’", "'")
        if rule not in grammar.named_rules:
            hint = did_you_mean(rule, grammar.named_rules)
            raise entry.key_error(f"the grammar has no rule `{rule}`", hint)
        steps.append(Step(f"rule {rule}", Task.RULE, *_call(entry, ("tokens",)), rule, returns))
    return steps
