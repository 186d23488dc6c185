"""A tiny assignment with secrets, and a way to run the command without starting Python anew."""

import contextlib
import io
import json
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

from grader.cli import main
from tests.interfaces.sums import parser, spec

KEYS = "rejects: ParseError\ntree: parse(text)\nvalue: value(tree)"
SEED = "vq3x-81kd-mm2p-7rt0"
EXAMPLE = "4711 + (815 + 42)"
HIDING = spec(
    KEYS,
    more=f"""rubric: {{tree: 50, rejects bad input: 30, value: 20}}
# Last year it was {SEED}.
hidden:
  seed: {SEED}
  examples: ["{EXAMPLE}"]
  checks: value
""",
)
STARTER = "class ParseError(Exception):\n    pass\n"


def lay_out(folder, files):
    for name, text in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return folder


def course(folder, text=HIDING, **files):
    usual = {"assignment.yaml": text, "solution/parser.py": parser(), "starter/parser.py": STARTER}
    return lay_out(folder, usual | files)


def run(*arguments):
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        mock.patch.object(main.signal, "signal"),
        mock.patch.object(main, "start_early"),
    ):
        code = main.main(list(map(str, arguments)))
    out, err = (each.buffer.getvalue().decode() for each in (out, err))
    return SimpleNamespace(code=code, out=out, err=err)


def release(assignment, target, out, *flags):
    done = run("release", assignment, "--for", target, "--out", out, *flags)
    assert done.code == 0, done
    return out


def result_of(*arguments):
    done = run("check", *arguments, "--format", "json")
    assert done.code in (0, 1), done
    return json.loads(done.out)
