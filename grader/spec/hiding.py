"""The `hidden` key, and `withheld`, which stands in its place in a public spec."""

from collections.abc import Callable, Mapping, Sequence

from grader.spec.document import Entry
from grader.spec.model import Example, Hidden, Interface, OwnTests
from reference.errors import did_you_mean

HIDDEN_KEYS = ["checks", "examples", "seed", "tests"]


def read_hidden(
    keys: Mapping[str, Entry],
    interfaces: Sequence[Interface],
    tests: Sequence[OwnTests],
    examples: Callable[[Mapping[str, Entry]], tuple[Example, ...]],
) -> Hidden | None:
    if "withheld" in keys:
        if "hidden" in keys:
            hint = "edit the spec that it was released from"
            raise keys["hidden"].key_error("this is the public copy of a spec", hint)
        told = keys["withheld"].mapping(["checks", "cases"], ["checks", "cases"])
        names = tuple(each.text() for each in told["checks"].sequence())
        return Hidden(names, told["cases"].truth(), is_withheld=True)
    if "hidden" not in keys:
        return None
    own = keys["hidden"].mapping(HIDDEN_KEYS)
    listed = own["checks"].one_or_more() if "checks" in own else []
    checks = [_check(each, interfaces, tests) for each in listed]
    checks += [name for each in tests if each.hidden for name in each.names]
    secret, public = examples(own), {each.text for each in examples(keys)}
    for example in (each for each in secret if each.text in public):
        raise keys["hidden"].source.error(example.line, "this hidden example is a public one too")
    seed = own["seed"].text().strip() if "seed" in own else ""
    if not (checks or secret or seed):
        return None
    return Hidden(tuple(dict.fromkeys(checks)), bool(secret or seed), secret, seed)


def _check(entry: Entry, interfaces: Sequence[Interface], tests: Sequence[OwnTests]) -> str:
    name = entry.text().strip()
    for file in (each for each in tests if name in each.names):
        if not file.hidden:
            hint = "move it to a file of its own, and name that under `tests` in `hidden`"
            raise entry.error(f"`{name}` is in {file.path}, which is handed out", name, hint)
        return name
    steps = (step for each in interfaces for step in each.steps)
    known = dict.fromkeys(step.check_name(rejects) for step in steps for rejects in (False, True))
    if name not in known:
        hint = did_you_mean(name, known) or f"the checks are: {', '.join(known)}"
        raise entry.error(f"this assignment has no check `{name}`", name, hint)
    return name
