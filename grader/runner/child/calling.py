"""Calls student code on each input of a batch, and says what came of it."""

from __future__ import annotations

import _thread
import builtins
import os
import sys
from itertools import islice

from grader import wire
from grader.runner.child import replies as say
from grader.runner.child.failures import describe, is_raised_on_purpose, shortened
from grader.runner.child.processes import end_descendants
from grader.runner.child.tracing import Leash, Recorder, Stopped
from grader.runner.child.watchdog import Watchdog

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn

    from grader.runner.child.console import Screen
    from grader.runner.child.importing import StudentFiles

_OUR_CALL = "<the assignment>"
_set_recursion_limit = sys.setrecursionlimit


def max_depth(text: str) -> int:
    """Ample for any right parser, yet small, so that left recursion overflows quickly."""
    return min(500 + 60 * len(text), 4000)


class Batch:
    def __init__(
        self, job: dict[str, Any], files: StudentFiles, screen: Screen, replies: say.Replies
    ) -> None:
        self.job, self.files, self.screen, self.replies = job, files, screen, replies
        self.names = vars(files.modules[0])
        self.stages = [
            (gives, self._compiled(needs, call), needs) for gives, needs, call in job["calls"]
        ]
        self.rejections = [each for name in job["rejects"] for each in self._exceptions_named(name)]
        self.main_thread = _thread.get_ident()
        self.speaking = _thread.allocate_lock()
        self.watchdog = Watchdog(job["cpu"], job["wait"], job["batch_seconds"], self.give_up)
        self.leash: Leash | None = None
        if job["steps"]:
            kind = Recorder if job["record"] else Leash
            self.leash = kind(
                files, job["steps"], job["least_steps"], lambda: self.give_up("steps")
            )
        screen.flooded = lambda: self.give_up("output")
        if isinstance(self.leash, Recorder):
            screen.on_write = self.leash.on_print

    def _compiled(self, needs: list[str], call: str) -> Callable[..., Any]:
        code = compile(f"lambda {', '.join(needs)}: ({call}\n)", _OUR_CALL, "eval")
        return eval(code, self.names)  # type: ignore[no-any-return]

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
            printed = self.screen.kept.decode("utf-8", "replace")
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
            return say.RETURNED, wire.encode(answer, parts)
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
        known = {"text": text, "kind": kind}
        if tokens is not None:
            known["tokens"] = self._fed_tokens(*tokens)
        if tree is not None:
            known["tree"] = self._fed_tree(tree[0])
        for gives, function, needs in self.stages:
            if isinstance(self.leash, Recorder):
                self.leash.forget()
                self.screen.clear()
            answer = known[gives] = function(*[known[name] for name in needs])
        if self.job["keeps_tokens"]:
            return answer, known["tokens"]
        if self.job["gives_tokens"] and (type(answer) is tuple or hasattr(answer, "__next__")):
            return list(islice(answer, parts))
        return answer

    def _fed_tokens(self, pairs: list[tuple[str, str]], ended: bool) -> Any:
        if "make_token" not in self.job:
            token, end = self.job["token_format"]
            self.job["make_token"] = self._compiled(["kind", "text"], token)
            self.job["make_end"] = self._compiled([], f"[{end}\n]" if end else "[]")
        make = self.job["make_token"]
        return [make(*pair) for pair in pairs] + (self.job["make_end"]() if ended else [])

    def _fed_tree(self, plain: Any) -> Any:
        """The oracle's tree, built from the student's classes where they have them."""
        if type(plain) is dict:
            ((tag, items),) = plain.items()
            container: Any = {"list": list, "dict": dict, "set": set}.get(tag, tuple)
            return container([self._fed_tree(item) for item in items])
        if type(plain) is not list:
            return plain
        items = [self._fed_tree(item) for item in plain]
        named = self.files.find(items[0]) if items and type(items[0]) is str else []
        classes = [each for each in named if isinstance(each, type)]
        return classes[0](*items[1:]) if classes else tuple(items)

    def _failure(self, error: BaseException) -> tuple[str, str]:
        if self._is_rejection(error):
            letter = say.REJECTED
            if not self.job["record"]:
                return letter, ""
        else:
            letter = say.MISSING if _is_missing_name(error) else say.CRASHED
        return letter, say.as_json(describe(error, self.files))

    def _is_rejection(self, error: BaseException) -> bool:
        matching = [each for each in self.rejections if isinstance(error, each)]
        if any(each not in (Exception, BaseException) for each in matching):
            return True
        # Everything is an Exception, so only a `raise` shows that this one is no accident.
        return bool(matching) and is_raised_on_purpose(error)


def _is_missing_name(error: BaseException) -> bool:
    entry = error.__traceback__
    while entry and entry.tb_next:
        entry = entry.tb_next
    in_our_call = entry is not None and entry.tb_frame.f_code.co_filename == _OUR_CALL
    return in_our_call and isinstance(error, NameError | AttributeError)
