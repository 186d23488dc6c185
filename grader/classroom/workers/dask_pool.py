"""Runs the same tasks on Dask. Each Dask worker keeps a pool, as the command itself does."""

import contextlib
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any

from grader import UsageError
from grader.classroom.job import StudentTask
from grader.classroom.one_student import Marked
from grader.classroom.workers.scheduling import Pool
from grader.classroom.workers.worker_pool import Orders, WorkerPool

_RECOUNT_SECONDS = 2

_crews: dict[str, WorkerPool] = {}
_last_used: dict[str, float] = {}
_lock = threading.Lock()


@contextlib.contextmanager
def cluster_pool(
    orders: Orders, address: str, jobs: int | None, say: Callable[[str], None]
) -> Iterator[Pool]:
    run = uuid.uuid4().hex
    with _connect(address) as client:
        # A task's result can be made again when its worker dies. Scattered data cannot.
        shared = client.submit(_same, orders, key=f"rdgrade-orders-{run}")
        executor = client.get_executor(pure=False)
        threads, counted = -1, float("-inf")

        def lost() -> UsageError:
            return UsageError(
                f"the scheduler at {address} is gone\n"
                "The results so far are kept, and the same command carries on."
            )

        def width() -> int:
            nonlocal threads, counted
            if client.status != "running":
                raise lost()
            if time.monotonic() - counted > _RECOUNT_SECONDS:
                try:
                    before, threads = threads, sum(client.nthreads().values())
                except OSError:
                    raise lost() from None
                counted = time.monotonic()
                if before and not threads:
                    say(f"Waiting for a worker to join {address}")
            return jobs or 2 * max(threads, 1)

        def submit(task: StudentTask) -> "Future[Marked]":
            future: Future[Marked] = executor.submit(_mark, run, shared, _Sealed(task))
            return future

        try:
            _check_installed(client)
            yield Pool(submit, width)
        finally:
            with contextlib.suppress(Exception):
                executor.shutdown(wait=False)
                client.run(_dismiss, run, on_error="ignore")


class _Sealed:
    """Dask looks inside dataclasses and dicts for keys of its own."""

    def __init__(self, task: StudentTask) -> None:
        self.task = task


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError('--scheduler needs Dask: run pip install ".[dask]" in the clone') from None
    try:
        return Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _check_installed(client: Any) -> None:
    from importlib.util import find_spec

    for worker, found in client.run(find_spec, "grader", on_error="ignore").items():
        if not found:
            raise UsageError(f"rdgrade is not installed on the Dask worker {worker}")


def _same(orders: Orders) -> Orders:
    return orders


def _mark(run: str, orders: Orders, sealed: _Sealed) -> Marked:
    with _lock:
        if run not in _crews:
            _crews[run] = WorkerPool(orders)
        pool = _crews[run]
        _last_used[run] = now = time.monotonic()
        # A run that was killed never dismissed its own.
        forgotten = [each for each, used in _last_used.items() if now - used > 4 * orders.patience]
    for each in forgotten:
        _dismiss(each)
    return pool.mark(sealed.task)


def _dismiss(run: str) -> None:
    with _lock:
        pool = _crews.pop(run, None)
        _last_used.pop(run, None)
    if pool:
        pool.dismiss()
