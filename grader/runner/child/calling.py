"""Calls student code on each input of a batch, and says what came of it."""

from __future__ import annotations

import _thread
import builtins
import os
import sys
from itertools import islice

from grader import wire
from grader.runner.child import replies as say
from grader.runner.child.console import KEPT_CHARACTERS
from grader.runner.child.failures import describe, is_raised_on_purpose, shortened
from grader.runner.child.feeding import Feeder
from grader.runner.child.loading import ADAPTER
from grader.runner.child.processes import end_descendants
from grader.runner.child.scripts import Script
from grader.runner.child.tracing import Leash, Recorder, Stopped
from grader.runner.child.watchdog import Watchdog

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn

    from grader.runner.child.loading import Loaded

_OUR_CALL = "<the assignment>"
_PARTS_OF_A_REFUSAL = 20
# Taken now, before student code or the watch on forbidden tools can replace them.
_set_recursion_limit, _compile, _evaluate = sys.setrecursionlimit, compile, eval


def max_depth(text: str) -> int:
    """Ample for any right parser, yet small, so that left recursion overflows quickly."""
    return min(500 + 60 * len(text), 4000)


class Batch:
    def __init__(self, job: dict[str, Any], loaded: Loaded, replies: say.Replies) -> None:
        files, screen = loaded.files, loaded.screen
        self.job, self.files, self.screen, self.replies = job, files, screen, replies
        self.adapter = loaded.adapter
        self.feeder = Feeder(files, job["token_format"], self._compiled)
        screen.flooded = lambda: self.give_up("output")
        if loaded.setup["script"]:
            self.stages = [("", Script(files, screen, loaded.setup["scratch"]).run, ["text"])]
        else:
            self.stages = [
                (gives, self._compiled(ins, call), ins) for gives, ins, call in job["calls"]
            ]
        self.is_script = loaded.setup["script"]
        self.details = {key: self._compiled(["error"], e) for key, e in job["details"].items()}
        self.rejections: list[type[BaseException]] | None = None
        self.main_thread = _thread.get_ident()
        self.speaking = _thread.allocate_lock()
        self.watchdog = Watchdog(job["cpu"], job["wait"], job["batch_seconds"], self.give_up)
        self.leash: Leash | None = None
        if job["steps"]:
            kind = Recorder if job["record"] else Leash
            self.leash = kind(
                files, job["steps"], job["least_steps"], lambda: self.give_up("steps")
            )
        if isinstance(self.leash, Recorder):
            screen.on_write = self.leash.on_print

    def _compiled(self, needs: list[str], call: str) -> Callable[..., Any]:
        """The call sees the adapter's names first, and then the student's."""
        source = f"lambda {', '.join(self.adapter)}: lambda {', '.join(needs)}: ({call}\n)"
        outer = _evaluate(_compile(source, _OUR_CALL, "eval"), vars(self.files.main))
        return outer(*self.adapter.values())  # type: ignore[no-any-return]

    def _exceptions_named(self, dotted: str) -> list[type[BaseException]]:
        """A lexer and a parser in two files may each have their own."""
        first, *rest = dotted.split(".")
        found = self.files.find(first) or [getattr(builtins, first, sys.modules.get(first))]
        for name in rest:
            found = [getattr(each, name, None) for each in found]
        return [e for e in found if isinstance(e, type) and issubclass(e, BaseException)]

    def run(self) -> None:
        process = os.getpid()
        self.watchdog.start()
        for *given, effort in self.job["inputs"]:
            self.watchdog.next_case(self.job["cpu"] * effort)
            letter, text = self._outcome(*given)
            if os.getpid() != process:
                return  # The student's code forked, and this is the copy.
            self.watchdog.replying = True
            with self.speaking:
                self._send(letter, text)

    def _send(self, letter: str, text: str) -> None:
        if isinstance(self.leash, Recorder):
            printed = self.screen.kept[:KEPT_CHARACTERS].decode("utf-8", "replace")
            trace = {**self.leash.report(letter == say.HUNG), "printed": printed}
            self.replies.send(say.TRACE, say.as_json(trace))
        self.replies.send(letter, text)

    def give_up(self, reason: str) -> NoReturn:
        """Report the running case as hung, and end the process: nothing gentler is sure to work."""
        sys.settrace(None)
        self.speaking.acquire()
        try:
            self._send(say.HUNG, self._hang(reason))
            self.replies.send(say.GAVE_UP)
        finally:
            end_descendants(os.getpid())
            os._exit(0)

    def _hang(self, reason: str, error: BaseException | None = None) -> str:
        if self.leash and self.leash.reason:
            reason, stack = self.leash.reason, self.leash.stack
            self.leash.end()
        elif error:
            stack = self.files.traceback(error.__traceback__)
        else:
            stack = self.files.stack(sys._current_frames().get(self.main_thread))
        steps = self.leash.steps if self.leash else 0
        return say.as_json({"reason": reason, "stack": shortened(stack), "steps": steps})

    def _outcome(self, text: str, tokens: Any, tree: Any, kind: str) -> tuple[str, str]:
        self.screen.clear()
        depth, parts = max_depth(text), wire.allowance(text)
        if self.job["gives_tokens"]:
            # A token list that grows from call to call is then refused unread.
            parts = 100 + 30 * len(text)
        _set_recursion_limit(3 * depth if self.leash else depth)
        try:
            try:
                if self.leash:
                    self.leash.begin(depth)
                answer = self._call(text, tokens, tree, kind, parts)
            finally:
                if self.leash:
                    sys.setprofile(None)
                    self.leash.end()
            if self.leash and self.leash.reason:
                return say.HUNG, self._hang("steps")
            if self.is_script:
                return say.PRINTED, say.as_json(
                    dict(zip(("code", "out", "errors"), answer, strict=True))
                )
            return say.RETURNED, "null" if self.details else wire.encode(answer, parts)
        except _Refused as refusal:
            return self._rejected(refusal.args[0], "{}")
        except wire.TooBigError as error:
            return say.RETURNED, say.as_json({"other": str(error)})
        except (Stopped, RecursionError) as error:
            return say.HUNG, self._hang("recursion", error)
        except MemoryError as error:
            stack = self.files.traceback(error.__traceback__)[-20:]
            error.__traceback__ = None  # Frees what the student's frames hold.
            return say.HUNG, say.as_json({"reason": "memory", "stack": stack})
        except BaseException as error:
            return self._failure(error)

    def _call(self, text: str, tokens: Any, tree: Any, kind: str, parts: int) -> Any:
        known: dict[str, Any] = {"text": text, "kind": kind}
        if tokens is not None:
            known["tokens"] = self.feeder.tokens(*tokens)
        if tree is not None:
            known["tree"] = self.feeder.tree(tree[0])
        for gives, function, needs in self.stages:
            if isinstance(self.leash, Recorder):
                self.leash.forget()
                self.screen.clear()
            answer = known[gives] = function(*[known[name] for name in needs])
            if self.job["returns"] and self._is_refusal(answer):
                raise _Refused(answer)
        if self.job["keeps_tokens"]:
            return answer, known["tokens"]
        if self.job["gives_tokens"] and type(answer) is tuple:
            return list(answer)
        if self.job["gives_rest"] and type(answer) is tuple:
            return tuple([_drained(each, parts) for each in answer])
        return _drained(answer, parts)

    def _is_refusal(self, answer: object) -> bool:
        try:
            return wire.encode(answer, _PARTS_OF_A_REFUSAL) in self.job["returns"]
        except wire.TooBigError:
            return False

    def _rejected(self, error: object, description: str) -> tuple[str, str]:
        if not self.details:
            return say.REJECTED, description
        told = ",".join(f'["{key}",{_detail(get, error)}]' for key, get in self.details.items())
        return say.RETURNED, f'{{"dict":[{told}]}}'

    def _failure(self, error: BaseException) -> tuple[str, str]:
        if self._is_rejection(error):
            wanted = self.job["record"] or self.is_script
            return self._rejected(error, say.as_json(describe(error, self.files)) if wanted else "")
        letter = say.MISSING if _is_missing_name(error) else say.CRASHED
        return letter, say.as_json(describe(error, self.files))

    def _is_rejection(self, error: BaseException) -> bool:
        if isinstance(error, SystemExit) and self.job["exits"]:
            code = error.code or 0
            return (code if isinstance(code, int) else 1) in self.job["exits"]
        # A script defines its classes anew on each run.
        if self.rejections is None or self.is_script:
            self.rejections = [e for n in self.job["raises"] for e in self._exceptions_named(n)]
        if not isinstance(error, tuple(self.rejections)):
            return False
        if any(
            e not in (Exception, BaseException) and isinstance(error, e) for e in self.rejections
        ):
            return True
        # Everything is an Exception, so only a `raise` shows that this one is no accident.
        return is_raised_on_purpose(error)


class _Refused(BaseException):
    """A stage returned the value that rejects, so the later ones do not run."""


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
