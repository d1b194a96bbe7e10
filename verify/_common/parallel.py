"""Work spread over the cores, with results that do not depend on how many there are."""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TypeVar

import joblib
import scipy.linalg  # noqa: F401  (a BLAS can be limited only once it is loaded)
from joblib.externals.loky.process_executor import TerminatedWorkerError
from threadpoolctl import ThreadpoolController

from verify._common.errors import RunError

T = TypeVar("T")

# The limit is the whole process's: a thread that lifted it would lift it under another's task.
_LIMIT_LOCK = threading.RLock()

Progress = Callable[[int, int], None]
"""Told how many tasks are done, and of how many."""


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def single_threaded(task: Callable[[], T]) -> T:
    """BLAS threads would fight the workers, and their number would change the round-off."""
    with _LIMIT_LOCK, _libraries().limit(limits=1):
        return task()


def as_finished(tasks: Iterable[Callable[[], T]], workers: int | None) -> Iterator[T]:
    """Each result as soon as it is ready; no number of workers means one for each core."""
    pool = joblib.Parallel(
        n_jobs=workers or -1,
        return_as="generator_unordered",
        max_nbytes=None,
        initializer=_end_with,
        initargs=(os.getpid(),),
    )
    try:
        yield from pool(joblib.delayed(single_threaded)(task) for task in tasks)
    except TerminatedWorkerError as error:
        raise RunError("a worker was killed; if memory ran short, use fewer --workers") from error


def _end_with(parent: int) -> None:
    """In a worker: a parent that is killed cannot stop it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def run_all(
    tasks: list[Callable[[], T]], workers: int | None, progress: Progress | None = None
) -> list[T]:
    """The results in the order of the tasks."""

    def numbered(k: int, task: Callable[[], T]) -> Callable[[], tuple[int, T]]:
        return lambda: (k, task())

    results = {}
    for k, result in as_finished(map(numbered, range(len(tasks)), tasks), workers):
        results[k] = result
        if progress is not None:
            progress(len(results), len(tasks))
    return [results[k] for k in range(len(tasks))]
