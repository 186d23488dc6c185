"""The keys that say what is printed, and where: `prints`, `compare`, `answer` and `output`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from grader.spec.document import Entry
from grader.spec.model import Printout, Step, Task
from grader.spec.rejection import read_pattern
from grader.values.text_answers import COMPARISONS

PRINTED = {
    "nothing": Task.ACCEPTS,
    "answer": Task.ACCEPTS,
    "productions": Task.PRODUCTIONS,
    "tree": Task.TREE,
    "value": Task.VALUE,
    "text": Task.TREE,
    "tokens": Task.TOKENS,
}
STAGES = ["tokens", "accepts", "productions", "tree", "value"]
_FORMS = {
    Task.TOKENS: ("tokens", "nothing"),
    Task.ACCEPTS: ("answer", "nothing"),
    Task.PRODUCTIONS: ("productions", "nothing"),
    Task.TREE: ("tree", "text", "nothing"),
    Task.VALUE: ("value", "text", "nothing"),
}


def read_path(entry: Entry) -> str:
    path = PurePosixPath(entry.text().strip().replace("\\", "/"))
    if path.is_absolute() or ".." in path.parts or not path.parts or ":" in str(path):
        raise entry.error(f"`{entry.key}` must name a file inside the submission")
    return str(path)


def of_stage(keys: Mapping[str, Entry], key: str, task: Task) -> Entry | None:
    """A key's one value, or the value that it gives this stage."""
    entry = keys.get(key)
    if entry and isinstance(entry.content, dict):
        return entry.mapping(STAGES).get(task.value)
    return entry


def stated_forms(entry: Entry, tasks: Sequence[Task]) -> dict[Task, str]:
    """What `prints` says of each of these stages. A word alone goes to the stages that it fits."""
    forms: dict[Task, str] = {}
    by_stage = entry.mapping(STAGES) if isinstance(entry.content, dict) else {}
    for each in by_stage.values() or entry.one_or_more():
        word = each.choice(list(PRINTED))
        fitting = [task for task in tasks if word in _FORMS[task] and task not in forms]
        fitting = [task for task in fitting if not by_stage or task.value == each.key]
        if not fitting:
            hint = f"the stages here are {', '.join(task.value for task in tasks)}"
            raise each.error(f"there is no stage that could print `{word}`", word, hint)
        forms |= dict.fromkeys(fitting if word == "nothing" else fitting[:1], word)
    return forms


def printing(step: Step, form: str, keys: Mapping[str, Entry]) -> Step:
    answer, output = (of_stage(keys, key, step.task) for key in ("answer", "output"))
    pattern = read_pattern(answer) if answer else ""
    if answer and not pattern:
        hint = "put brackets round the answer, as in '/Result: (.*)/'"
        raise answer.error("`answer` is a pattern between slashes", "", hint)
    step = replace(step, printout=Printout(form, pattern, read_path(output) if output else ""))
    if form == "answer":
        return replace(step, answers=("yes", "no"))
    # Without a `token`, any line that shows the token will do, unless `compare` names the stage.
    compare = keys.get("compare")
    is_compared = compare and isinstance(compare.content, dict) and "tokens" in compare.content
    is_text = form == "text" or (form == "tokens" and ("token" in keys or is_compared))
    return as_text(step, keys) if is_text else step


def as_text(step: Step, keys: Mapping[str, Entry]) -> Step:
    entry = of_stage(keys, "compare", step.task)
    return replace(step, compare=entry.choice(list(COMPARISONS)) if entry else "exact")


def require_a_use(keys: Mapping[str, Entry], steps: Sequence[Step]) -> None:
    if "compare" in keys and not any(step.compare for step in steps):
        raise keys["compare"].key_error("`compare` has no use without text", "add `prints: text`")
    reads = any(step.printout and step.printout.form != "nothing" for step in steps)
    for key in (key for key in ("answer", "output") if key in keys and not reads):
        raise keys[key].key_error(f"`{key}` has no use without `prints`", "add `prints: value`")
