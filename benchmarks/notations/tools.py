"""The real tools, each as a function from an input to the shape of its tree."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import lark

from reference.grammar import TokenRule

Shape = frozenset[tuple[int, ...]]
"""For each node over several tokens, the offsets of those tokens."""

_MOST_STEPS = 10_000


class Input(NamedTuple):
    text: str
    tokens: Sequence[tuple[TokenRule, int]]
    """With their offsets. Bison has no lexer, so it is given these."""


Parse = Callable[[Input], Shape | None]
"""None is a refusal."""


class RefusedError(Exception):
    """The tool does not take the grammar."""


def shape(nodes: Iterable[Sequence[int]]) -> Shape:
    return frozenset(tuple(node) for node in nodes if len(node) > 1)


def missing(notation: str) -> list[str]:
    needed = {"yacc": ["bison"], "antlr": ["antlr4", "java"], "lark": []}[notation]
    return [program for program in needed if not shutil.which(program)]


def bison(path: Path, start: str) -> list[Parse]:
    """Runs the automaton of Bison's XML report, so a grammar's own C code is not needed."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["bison", "--xml=g.xml", "-d", "-o", "g.c", str(path.resolve())]
        if subprocess.run(command, cwd=folder, capture_output=True).returncode:
            raise RefusedError
        report = ElementTree.parse(Path(folder) / "g.xml")
    rules = [
        (rule.findtext("lhs"), len(rule.findall("rhs/symbol")))
        for rule in report.iterfind("grammar/rules/rule")
    ]
    states = [_actions(state) for state in report.iterfind("automaton/state")]
    # Reversed, so that the declaration wins over a rule with the same look.
    aliases = dict(
        reversed(re.findall(r'(\w+)[ \t]+(?:\d+[ \t]+)?(?:_\()?("[^"\n]+")', path.read_text()))
    )
    terminals = {each.get("name") for each in report.iter("terminal")}
    end = report.findtext("grammar/rules/rule/rhs/symbol[2]")

    def symbol(token: TokenRule) -> str | None:
        names = token.name, aliases.get(token.name), repr(token.text), f'"{token.text}"'
        return next((name for name in names if name in terminals), None)

    def parse(given: Input) -> Shape | None:
        ahead = [(symbol(token), (at,)) for token, at in given.tokens[::-1]]
        stack, nodes = [(0, ())], []
        for _ in range(_MOST_STEPS):
            actions, ahead = states[stack[-1][0]], ahead or [(end, ())]
            kind, target = actions.get(ahead[-1][0]) or actions.get("$default") or ("error", "")
            if kind == "error":
                return None
            if target == "accept":
                return shape(nodes)
            if kind == "transition":
                stack.append((int(target), ahead.pop()[1]))
                continue
            head, length = rules[int(target)]
            nodes.append(sum([stack.pop()[1] for _ in range(length)][::-1], ()))
            stack.append((int(states[stack[-1][0]][head][1]), nodes[-1]))
        return None

    return [parse]


def _actions(state: ElementTree.Element) -> dict[str | None, tuple[str, str]]:
    return {
        action.get("symbol"): (action.tag, action.get("state") or action.get("rule", ""))
        for action in state.iterfind("actions/*/*")
        if action.get("enabled") != "false"
    }


@cache
def _java() -> subprocess.Popen[str]:
    """One process serves every grammar. Its class path is that of the `antlr4` script."""
    script = Path(shutil.which("antlr4") or "").read_text(errors="replace")
    jars = ":".join(re.findall(r"/[\w./-]+\.jar", script))
    if not jars:
        raise SystemExit("`antlr4` must be a script that names ANTLR's jar")
    command = ["java", "-Xmx400M", "-cp", jars, str(Path(__file__).with_name("Spans.java"))]
    pipe = subprocess.PIPE
    return subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, encoding="utf-8"
    )


def _ask_antlr(request: str) -> str:
    java = _java()
    print(request.replace("\n", "\0"), file=java.stdin, flush=True)
    if not (answer := java.stdout.readline()):
        raise SystemExit("ANTLR has stopped. It needs a JDK, version 11 or later.")
    return answer.strip()


def antlr(path: Path, start: str) -> list[Parse]:
    """ANTLR's own interpreter, which takes a lexer and a parser in one file."""
    name = re.search(r"(?m)^\s*grammar\s+(\w+)", path.read_text())
    with tempfile.TemporaryDirectory() as folder:
        # ANTLR wants the file to be named after the grammar.
        if not name or _ask_antlr(f"load {shutil.copy(path, f'{folder}/{name[1]}.g4')}") == "no":
            raise RefusedError

    def parse(given: Input) -> Shape | None:
        answer = _ask_antlr(f"parse {start} {given.text}")
        if answer == "no":
            return None
        return shape(list(map(int, node.split())) for node in answer.split(";"))

    return [parse]


def lark_parsers(path: Path, start: str) -> list[Parse]:
    """Earley, and LALR if it takes the grammar. A file does not say which it is meant for."""
    parsers = []
    for algorithm in ("earley", "lalr"):
        options = {"parser": algorithm, "keep_all_tokens": True, "maybe_placeholders": False}
        try:
            parsers.append(_by_lark(lark.Lark(path.read_text(), start=start, **options)))
        except lark.LarkError:
            continue
    if not parsers:
        raise RefusedError
    return parsers


def _by_lark(parser: lark.Lark) -> Parse:
    def parse(given: Input) -> Shape | None:
        try:
            tree = lark.Tree("root", [parser.parse(given.text)])
        except lark.LarkError:
            return None
        nodes = (node.scan_values(lambda _: True) for node in tree.iter_subtrees())
        return shape([token.start_pos for token in node] for node in nodes)

    return parse


TOOLS = {"yacc": bison, "antlr": antlr, "lark": lark_parsers}
