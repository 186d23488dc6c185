"""A long-lived process that grades one student after another, from its main thread."""

import contextlib
import gc
import os
import pickle
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from grader import UsageError
from grader.classroom.job import Job, engine_identity
from grader.classroom.one_student import mark
from grader.languages import CHILD_MODULES
from grader.sandbox import policy
from grader.sandbox.launcher import start_early
from grader.spec.loading import load_assignment
from grader.spec.model import Assignment
from grader.system.stopping import Terminated, stopping_on_signals


def serve() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # The spec's Python may print or read, and must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    start_early(CHILD_MODULES)

    def reply(message: object) -> None:
        replies.write(pickle.dumps(message))
        replies.flush()

    # Each of these means that whoever started us is gone.
    endings = (EOFError, BrokenPipeError, pickle.UnpicklingError, Terminated, KeyboardInterrupt)
    with contextlib.suppress(*endings), stopping_on_signals(), replies:
        engine, packed, os.environ[policy.SETTING] = pickle.load(requests)
        if engine != (own := engine_identity()):
            return reply(f"a worker has {own}, but this is {engine}: install the same on each")
        job: Job = pickle.loads(zlib.decompress(packed))
        with _assignment(job) as assignment:
            # The suite lives to the end, so the collector need not look through it again.
            gc.freeze()
            # Each student brings thousands of outcomes, and next to no cycles.
            gc.set_threshold(50_000)
            reply(None)
            while True:
                try:
                    reply(mark(pickle.load(requests), job, assignment))
                except UsageError as error:
                    reply(UsageError(str(error)))


@contextlib.contextmanager
def _assignment(job: Job) -> Iterator[Assignment]:
    folder, spec = Path(job.spec_folder), next(iter(job.spec_files))
    try:
        at_hand = all((folder / name).read_bytes() == data for name, data in job.spec_files.items())
    except OSError:
        at_hand = False
    if at_hand:
        yield load_assignment(folder / spec)
        return
    # This is another machine, or the spec has been edited since the run began.
    with tempfile.TemporaryDirectory(prefix="rdgrade-") as scratch:
        for name, data in job.spec_files.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_bytes(data)
        yield load_assignment(Path(scratch, spec))
