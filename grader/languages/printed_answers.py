"""Finds a step's answer in what was printed."""

import re

from grader.spec.model import Printout, Step, Task
from grader.values import printed
from grader.values import text_answers as text
from grader.values.plain import Plain

_QUOTED_CHARACTERS = 60
_FIELD = re.compile(r""""[^"]*"|'[^']*'|[\w.]+|[^\w\s"'(),<>\[\]]+""")


def answer_in(step: Step, out: str) -> Plain:
    printout = step.printout or Printout("nothing")
    if step.task is Task.ERRORS or printout.form == "nothing":
        return None if step.task is Task.ERRORS else True
    if printout.answer:
        found = list(re.finditer(printout.answer, out.replace("\r\n", "\n"), re.MULTILINE))
        if not found:
            ending = out.strip()[-_QUOTED_CHARACTERS:]
            return {"other": f"nothing like /{printout.answer}/ in {ending!r}"}
        out = found[-1][min(found[-1].re.groups, 1)] or ""
    if step.compare:
        return text.tidied(out)
    lines = [line.strip() for line in out.split("\n") if line.strip()]
    if step.task is Task.TOKENS:
        return {"list": list(map(_fields, lines))}
    if step.task is Task.ACCEPTS:
        return lines[-1] if lines else ""
    if step.task is Task.PRODUCTIONS and not out.lstrip().startswith(("[", "(")):
        return {"list": [printed.atom(each) if each.isdecimal() else each for each in lines]}
    if step.task is Task.PRODUCTIONS:
        return {"list": each if isinstance(each := printed.read(out), list) else lines}
    return printed.flattened(printed.read(out), step.task is Task.TREE)


def _fields(line: str) -> list[str]:
    """The line itself, and then each part of it that could be a token's kind or its text."""
    parts = [*line.split(), *line.split(None, 1), *_FIELD.findall(line)]
    bare = (each[1:-1] for each in parts if each[1:] and each[0] == each[-1] in "\"'")
    return list(dict.fromkeys([line, *parts, *bare]))
