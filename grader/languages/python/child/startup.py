"""Imports a Python submission under the watchdog, with the spec's adapter beside it."""

from __future__ import annotations

import gc
import os
import sys

from grader.languages.python.child.batches import Batches
from grader.languages.python.child.console import Keyboard, Screen
from grader.languages.python.child.failures import describe, shortened
from grader.languages.python.child.importing import StudentFiles
from grader.languages.python.child.loaded import Loaded, defined_elsewhere, run_adapter
from grader.languages.python.child.preloading import preload
from grader.languages.python.child.snapshot import Snapshot
from grader.languages.python.child.tools import ToolWatch
from grader.sandbox.child import confining
from grader.sandbox.child import replies as say
from grader.sandbox.child.case_files import MAX_PRINTED
from grader.sandbox.child.processes import leave
from grader.sandbox.child.watchdog import Watchdog
from grader.values import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

    from grader.languages.python.child.importing import Place
    from grader.languages.python.child.python_messages import PythonSetup
    from grader.sandbox.child.messages import NewCopy


def start(setup: PythonSetup, replies: say.Replies) -> NewCopy:
    if setup["reach"]:
        confining.after_the_build()
    loaded = load(setup, replies)
    return lambda: Batches(loaded, replies)


def load(setup: PythonSetup, replies: say.Replies) -> Loaded:
    files = StudentFiles(setup["folder"], setup["file"], setup["demos"], setup["import_way"])
    leader, (main_thread,) = os.getpid(), sys._current_frames()

    def fail(letter: str, detail: dict[str, Any]) -> NoReturn:
        replies.send(letter, say.as_json(detail))
        leave(leader)

    def give_up(reason: str) -> NoReturn:
        stack = files.stack(sys._current_frames().get(main_thread))
        fail(say.HUNG, {"reason": reason, "stack": shortened(stack)})

    def read_input() -> None:
        statements = [each for each in files.stack(sys._getframe()) if each[2] == "<module>"]
        if statements and statements[-1][0] not in files.demos:
            fail(say.READS_INPUT, {"stack": statements[-1:]})

    def report_breach(tool: str, place: Place) -> None:
        loaded.snapshot = None  # A copy reports each tool once, and a fresh one must again.
        replies.send(say.BREACH, say.as_json({"error": tool, "stack": [place]}))

    screen, keyboard = Screen(setup["output"], lambda: give_up("output")), Keyboard()
    screen.connect("stdout", "stderr")
    keyboard.connect()
    loaded = Loaded(setup, files, screen)
    if setup["listens"]:
        screen.keeps, loaded.errors = MAX_PRINTED, Screen(screen.limit, screen.flooded)
        loaded.errors.connect("stderr")
    adapter = sys.modules["rdgrade_adapter"] = type(sys)("rdgrade_adapter")
    adapter_needs_their_files = forks = False
    try:
        # It runs first, so that nothing that goes wrong here can be the student's doing.
        loaded.adapter = run_adapter(setup["adapter"], adapter, files)
    except ImportError:
        adapter_needs_their_files = True
    except BaseException as error:
        fail(say.BAD_ADAPTER, describe(error, files))
    replies.send(say.STARTED)
    wire.NAMED_FIELDS.update(setup["fields"])
    keyboard.on_read = read_input
    # A raised limit would turn left recursion into a segfault. Each case gets ample depth.
    sys.setrecursionlimit = lambda limit: None
    files.prepare_imports()
    ToolWatch(setup["forbidden"], files, report_breach).start()
    watchdog = Watchdog(give_up)
    watchdog.begin(setup["seconds"], setup["seconds"], 2 * setup["seconds"])
    watchdog.next_case(setup["seconds"])
    try:
        files.load(run=not setup["script"])
        if adapter_needs_their_files:
            loaded.adapter = run_adapter(setup["adapter"], adapter, files)
        if not setup["script"]:
            loaded.adapter |= defined_elsewhere(setup["names"], loaded)
            loaded.snapshot = Snapshot([*files.modules, adapter])
        elif setup["fork"]:
            keyboard.on_read = sys.exit
            forks = preload(files)
    except BaseException as error:
        fail(say.CRASHED, describe(error, files))
    if os.getpid() != leader:
        os._exit(0)
    watchdog.stop()
    keyboard.on_read = None
    # Without this, the first collection in each copy would copy every page.
    gc.freeze()
    replies.send(
        say.LOADED, say.as_json([list(files.names.values()), files.guessed_encoding, forks])
    )
    return loaded
