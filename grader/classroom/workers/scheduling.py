"""Hands tasks to whatever runs them, a few at a time, and gives each back as it finishes."""

import contextlib
import os
import queue
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

from grader.classroom.job import Job, StudentTask
from grader.classroom.one_student import Marked
from grader.classroom.workers.worker_pool import Orders, WorkerPool
from grader.spec.model import Limits

_PATIENCE_SECONDS = 900
_MAX_BYTES_UNDER_WAY = 64 << 20


@dataclass(frozen=True)
class Pool:
    submit: Callable[[StudentTask], "Future[Marked]"]
    width: Callable[[], int]
    """How many tasks to have under way."""


def orders_for(job: Job, limits: Limits) -> Orders:
    return Orders.of(job, _PATIENCE_SECONDS * max(1, limits.cpu_seconds, limits.wait_seconds))


def all_cores() -> int:
    return len(_own_cores()) or os.cpu_count() or 1


def _own_cores() -> list[int]:
    """Empty where the system does not let a process choose its core."""
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_setaffinity") else []


@contextlib.contextmanager
def local_pool(orders: Orders, jobs: int) -> Iterator[Pool]:
    # With fewer jobs than cores, the system knows better which cores are free.
    cores = _own_cores() if jobs == all_cores() else []
    pool, threads = WorkerPool(orders, cores), ThreadPoolExecutor(jobs)
    try:
        yield Pool(lambda task: threads.submit(pool.mark, task), lambda: 2 * jobs)
    finally:
        pool.dismiss()
        threads.shutdown(cancel_futures=True)


def as_finished(
    tasks: Iterable[StudentTask], pool: Pool
) -> Iterator[tuple[StudentTask, "Future[Marked]"]]:
    finished: queue.SimpleQueue[Future[Marked]] = queue.SimpleQueue()
    under_way: dict[Future[Marked], StudentTask] = {}
    size = 0
    waiting = iter(tasks)
    while True:
        while len(under_way) < pool.width() and size < _MAX_BYTES_UNDER_WAY:
            if not (task := next(waiting, None)):
                break
            future = pool.submit(task)
            under_way[future] = task
            size += task.size
            future.add_done_callback(finished.put)
        if not under_way:
            return
        # Waking now and then lets a cluster grow, and lets Ctrl-C through on Windows.
        with contextlib.suppress(queue.Empty):
            future = finished.get(timeout=1)
            size -= under_way[future].size
            yield under_way.pop(future), future
