"""Compares a changed parser with the original, input by input. It shares no code with rdgrade."""

import gc
import itertools
import os
import random
import resource
import signal
import string
import sys
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

STAGES = ("tokens", "accepts", "tree", "value")
RANDOM_INPUTS = 30_000
SHORT_INPUTS = 10_000


class Language:
    def __init__(self, folder: Path) -> None:
        self.spec = yaml.load((folder / "assignment.yaml").read_text("utf-8"), yaml.BaseLoader)
        self.solution = (folder / "solution" / "parser.py").read_text("utf-8")
        self.corpus = [line.split() for line in (folder / "corpus.txt").read_text().splitlines()]
        self.space = " " if self.spec.get("skip") else ""
        self.examples = [e if isinstance(e, str) else e["input"] for e in self.spec["examples"]]
        interface = self.spec["submission"]
        self.calls = [
            (name, compile(interface[name], "", "eval")) for name in STAGES if name in interface
        ]
        rejects = interface.get("rejects", "Exception")
        self.rejects = {rejects} if isinstance(rejects, str) else set(rejects)

    def inputs(self) -> list[str]:
        """Every one-token edit of the corpus, all short token strings, and random mixtures."""
        words = sorted({word for line in self.corpus for word in line})
        every = (each for size in range(20) for each in itertools.product(words, repeat=size))
        sentences = [*self.corpus, *itertools.islice(every, SHORT_INPUTS)]
        for line in self.corpus:
            for at, new in itertools.product(range(len(line) + 1), [[], *([w] for w in words)]):
                sentences += [line[:at] + new + line[at:], line[:at] + new + line[at + 1 :]]
        texts = [*self.examples, *map(self.space.join, sentences), *self._mixtures()]
        return list(dict.fromkeys(texts))

    def _mixtures(self) -> Iterator[str]:
        rng = random.Random(0)
        characters = (
            string.ascii_letters
            + string.digits
            + string.punctuation
            + " \t\n" * 4 * bool(self.space)
        )
        for _ in range(RANDOM_INPUTS):
            one, other = rng.choices(self.corpus, k=2)
            start, inner = rng.randint(0, len(one)), rng.randint(0, len(other))
            words = (
                one[:start]
                + other[inner : inner + rng.randint(0, 9)]
                + one[start + rng.randint(0, 3) :]
            )
            yield self.space.join(words)
            text = "".join(word + rng.choice(["", self.space]) for word in one)
            at = rng.randint(0, len(text))
            yield text[:at] + rng.choice(characters) + text[at + rng.randint(0, 1) :]

    def answers(self, source: str, texts: list[str]) -> Iterator[Any]:
        module = sys.modules["variant"] = types.ModuleType("variant")
        exec(source, vars(module))
        for text in texts:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.3)
            yield self._answer(vars(module), text)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def _answer(self, names: dict[str, Any], text: str) -> Any:
        known, seen = {"text": text}, []
        for name, call in self.calls:
            try:
                known[name] = eval(call, names, known)
            except Exception as error:
                rejected = self.rejects & {each.__name__ for each in type(error).__mro__}
                return [*seen, "False" if rejected else "crash"]
            seen.append(repr(plain(known[name])))
        return seen

    def differs(self, source: str, texts: list[str], expected: list[int]) -> str | None:
        """An input on which `source` answers otherwise. It runs in a child, since it may hang."""
        reader, writer = os.pipe()
        if not (child := os.fork()):
            try:
                resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
                os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
                signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
                signal.alarm(120)
                gc.disable()
                for text, one, other in zip(
                    texts, self.answers(source, texts), expected, strict=True
                ):
                    if hash(tuple(one)) != other:
                        os.write(writer, repr(text).encode())
                        break
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            return (
                pipe.read() or None if os.waitpid(child, 0)[1] == 0 else "(hangs or does not load)"
            )

    def judged(self, texts: list[str]) -> tuple[list[str], list[int]]:
        """The inputs on which the solution has an answer, unlike 1 / 0, and those answers."""
        signal.signal(signal.SIGVTALRM, lambda *_: 1 / 0)
        pairs = zip(texts, self.answers(self.solution, texts), strict=True)
        # Hashes keep this process small, and so its forks quick.
        kept = [(text, hash(tuple(answer))) for text, answer in pairs if "crash" not in answer]
        return [text for text, _ in kept], [answer for _, answer in kept]


def plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value).__name__, [plain(each) for each in value]
    if isinstance(value, float | int) and not isinstance(value, bool) and abs(value) < 1e300:
        return f"{value + 0.0:.9g}"
    return (
        (type(value).__name__, plain(list(vars(value).values())))
        if hasattr(value, "__dict__")
        else value
    )
