"""Makes one step's calls into student code, and says what came of each."""

from __future__ import annotations

import builtins
import sys
from functools import cache
from itertools import islice
from time import perf_counter

from grader.languages.python.child.error_lists import reports
from grader.languages.python.child.failures import ADAPTER, described, is_raised_on_purpose
from grader.languages.python.child.feeding import Feeder
from grader.sandbox.child import replies as say
from grader.sandbox.child.case_files import MAX_PRINTED
from grader.values import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from grader.languages.python.child.console import Screen
    from grader.languages.python.child.loaded import Loaded
    from grader.languages.python.child.python_messages import PythonJob
    from grader.languages.python.child.scripts import Script
    from grader.languages.python.child.tracing import CallTracer

_OUR_CALL = "<the assignment>"
_PARTS_OF_A_REFUSAL = 20
_NEVER_LAZY = (list, int, bool)
# Taken now, before the watch on forbidden tools can replace them.
_compile, _evaluate = cache(compile), eval


class Caller:
    def __init__(
        self, job: PythonJob, loaded: Loaded, script: Script | None, tracer: CallTracer | None
    ) -> None:
        self.job, self.script, self.tracer = job, script, tracer
        self.files, self.screen, self.adapter = loaded.files, loaded.screen, loaded.adapter
        self.feeder = Feeder(self.files, job["token_format"], self._compiled)
        self.stages = (
            [("", script.run, ["text"])]
            if script
            else [(gives, self._compiled(ins, call), ins) for gives, ins, call in job["calls"]]
        )
        self.details = {key: self._compiled(["error"], e) for key, e in job["details"].items()}
        self.returns, self.gives_tokens = job["returns"], job["gives_tokens"]
        self.keeps_tokens, self.gives_rest = job["keeps_tokens"], job["gives_rest"]
        self.loaded, self.prints, self.listens = loaded, job["prints"], loaded.setup["listens"]
        self.may_refuse = bool(
            self.returns or loaded.printed_rejections or loaded.returned_rejections or job["fails"]
        )
        self.shapes = job["shapes"]
        self.rejecting: set[type] = set()
        self.seconds = 0.0
        self.runs, self.fails, self.recovers = job["runs"], job["fails"], job["recovers"]
        self.is_plain = not (script or tracer or self.details or self.recovers or self.fails)
        """Whether a rejection needs no description."""

    def _compiled(self, needs: Sequence[str], call: str) -> Callable[..., Any]:
        """The call sees the adapter's names first, and then the student's."""
        source = f"lambda {', '.join(self.adapter)}: lambda {', '.join(needs)}: ({call}\n)"
        outer = _evaluate(_compile(source, _OUR_CALL, "eval"), vars(self.files.main))
        return outer(*self.adapter.values())  # type: ignore[no-any-return]

    def _exceptions_named(self, dotted: str) -> list[type[BaseException]]:
        """A lexer and a parser in two files may each have their own."""
        first, *rest = dotted.split(".")
        found = self.files.find(first) + [self.adapter.get(first)] * (first in self.adapter)
        found = found or [getattr(builtins, first, sys.modules.get(first))]
        for name in rest:
            found = [getattr(each, name, None) for each in found]
        return [e for e in found if isinstance(e, type) and issubclass(e, BaseException)]

    def call(self, text: str, tokens: Any, tree: Any, kind: str) -> Any:
        known: dict[str, Any] = {"text": text, "kind": kind}
        if tokens is not None:
            known["tokens"] = self.feeder.tokens(*tokens)
        if tree is not None:
            known["tree"] = self.feeder.tree(tree[0])
        began = perf_counter()
        try:
            for gives, function, needs in self.stages:
                if self.tracer:
                    self.tracer.forget()
                    self.screen.clear()
                if self.listens:
                    self.screen.clear()
                    self.loaded.errors.clear()
                if len(needs) == 1:
                    answer = known[gives] = function(known[needs[0]])
                else:
                    answer = known[gives] = function(*[known[name] for name in needs])
                if self.may_refuse:
                    self._end_if_refused(answer)
        finally:
            self.seconds += perf_counter() - began
        if self.keeps_tokens:
            return answer, known["tokens"]
        return self.completed(answer, self.parts(text))

    def parts(self, text: str) -> int:
        # A token list that grows from call to call is refused unread.
        return 100 + 30 * len(text) if self.gives_tokens else wire.allowance(text)

    def completed(self, answer: Any, parts: int) -> Any:
        """A lazy lexer has yet to run."""
        if (kind := type(answer)) in _NEVER_LAZY:
            return answer
        if kind is not tuple:
            return _drained(answer, parts)
        if self.gives_rest:
            return tuple([_drained(each, parts) for each in answer])
        return list(answer) if self.gives_tokens else answer

    def written(self, answer: Any, text: str) -> tuple[str, str]:
        if self.script:
            ending = dict(zip(("code", "out", "errors"), answer, strict=True))
            return say.PRINTED, say.as_json(ending | {"file": self.script.written()})
        if self.listens and (said := self._printed_rejection()):
            # A lazy lexer has only now run.
            return self._rejected(said, "")
        if self.recovers:
            return self._reported(answer)
        if self.runs and not self.prints and (self.screen.size or self.loaded.errors.size):
            return self._ran(wire.encode(answer, self.parts(text), self.shapes))
        if self.prints:
            out = self.screen.kept.decode("utf-8", "replace")
            # To return the text in place of printing it does no harm.
            out = answer[:MAX_PRINTED] if type(answer) is str and not out else out
            return say.PRINTED, say.as_json({"out": out, "errors": _text(self.loaded.errors)})
        return say.RETURNED, "null" if self.details else wire.encode(
            answer, self.parts(text), self.shapes
        )

    def _ran(self, value: str | None) -> tuple[str, str]:
        """With no `value`, it has failed."""
        out, errors = _text(self.screen), _text(self.loaded.errors)
        ending = {"code": 0, "out": out, "errors": errors, "value": value, "failed": value is None}
        return say.PRINTED, say.as_json(ending)

    def _reported(self, error: object) -> tuple[str, str]:
        printed = _text(self.loaded.errors) or _text(self.screen)
        return say.PRINTED, say.as_json({"reports": reports(error, self.details, printed)})

    def _end_if_refused(self, answer: object) -> None:
        if self.fails and self.fails[2] and self._is_one_of(answer, self.fails[2]):
            raise _Failed
        if said := self._printed_rejection():
            raise _Refused(said)
        if self.returns and self._is_one_of(answer, self.returns):
            raise _Refused(answer)
        if type(answer) is str and any(e.search(answer) for e in self.loaded.returned_rejections):
            raise _Refused(answer.rstrip())

    def _printed_rejection(self) -> str:
        """All that was printed, if a line of it rejects."""
        patterns = self.loaded.printed_rejections
        if not patterns or not (self.screen.size or self.loaded.errors.size):
            return ""
        said = b"\n".join([self.loaded.errors.kept, self.screen.kept]).decode("utf-8", "replace")
        rejects = any(each.match(line.strip()) for line in said.split("\n") for each in patterns)
        return said.strip() if rejects else ""

    def _is_one_of(self, answer: object, values: tuple[str, ...]) -> bool:
        try:
            return wire.encode(answer, _PARTS_OF_A_REFUSAL) in values
        except wire.TooBigError:
            return False

    def _rejected(self, error: object, description: str) -> tuple[str, str]:
        if self.recovers:
            return self._reported(error)
        if not self.details:
            return say.REJECTED, description
        told = ",".join(f'["{key}",{_detail(get, error)}]' for key, get in self.details.items())
        return say.RETURNED, f'{{"dict":[{told}]}}'

    def failure(self, error: BaseException) -> tuple[str, str]:
        if type(error) is _Refused:
            return self._rejected(error.args[0], "")
        if type(error) is _Failed or (self.fails and self._is_failure(error)):
            return self._ran(None)
        if type(error) in self.rejecting or self._is_rejection(error):
            wanted = self.tracer or self.script
            return self._rejected(error, described(error, self.files) if wanted else "")
        if isinstance(error, SystemExit) and (said := self._printed_rejection()):
            return self._rejected(said, "")
        letter = say.MISSING if _is_missing_name(error) else say.CRASHED
        return letter, described(error, self.files)

    def _is_failure(self, error: BaseException) -> bool:
        """Where `rejects` fits it too, the nearer class decides."""
        assert self.fails
        raises, exits, _ = self.fails
        if isinstance(error, SystemExit):
            return error.code in exits and not (
                self.job["parses"] and error.code in self.job["exits"]
            )
        lineage = type(error).__mro__

        def distance(names: tuple[str, ...]) -> int:
            named = (each for name in names for each in self._exceptions_named(name))
            return min((lineage.index(e) for e in named if e in lineage), default=len(lineage))

        if (own := distance(raises)) == len(lineage):
            return False
        if lineage[own] in (Exception, BaseException) and not is_raised_on_purpose(error):
            return False
        return own < distance(self.job["raises"]) + (not self.job["parses"])

    def _is_rejection(self, error: BaseException) -> bool:
        if isinstance(error, SystemExit) and self.job["exits"]:
            code = error.code or 0
            return (code if isinstance(code, int) else 1) in self.job["exits"]
        if self.job["any_failure"] and isinstance(error, Exception):
            # These two say that the program is not there yet, which is more use to know.
            return not isinstance(error, ImportError | NotImplementedError)
        named = (each for name in self.job["raises"] for each in self._exceptions_named(name))
        matching = {each for each in named if isinstance(error, each)}
        if matching - {Exception, BaseException}:
            # A script defines its classes anew on each run.
            self.rejecting |= set() if self.script else {type(error)}
            return True
        # Everything is an Exception, so only a `raise` shows that this one is no accident.
        return bool(matching) and is_raised_on_purpose(error)


class _Refused(BaseException):
    """A stage returned the value that rejects, so the later ones do not run."""


class _Failed(BaseException):
    """A stage returned the value that stands for a run-time error."""


def _text(screen: Screen) -> str:
    return screen.kept.decode("utf-8", "replace")


def _drained(value: Any, most: int) -> Any:
    return list(islice(value, most)) if hasattr(type(value), "__next__") else value


def _detail(get: Callable[[object], object], error: object) -> str:
    try:
        return wire.encode(get(error), wire.allowance(""))
    except Exception as failure:
        return say.as_json({"other": f"{type(failure).__name__}: {failure}"[:200]})


def _is_missing_name(error: BaseException) -> bool:
    entry = error.__traceback__
    while entry and entry.tb_next:
        entry = entry.tb_next
    in_our_call = entry is not None and entry.tb_frame.f_code.co_filename in (_OUR_CALL, ADAPTER)
    # An adapter that finds None where it expects a node has met a wrong answer instead.
    lacks = isinstance(error, NameError) or (
        isinstance(error, AttributeError) and "'NoneType'" not in str(error)
    )
    return in_our_call and lacks
