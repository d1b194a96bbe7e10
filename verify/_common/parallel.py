"""Work spread over the cores, with results that do not depend on how many there are."""

import io
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any, TypeVar

import scipy.linalg  # noqa: F401  (a BLAS can be limited only once it is loaded)
from threadpoolctl import ThreadpoolController

from verify._common.errors import RunError
from verify._common.process import may_fork

T = TypeVar("T")

# The limit is the whole process's: a thread that lifted it would lift it under another's task.
_LIMIT_LOCK = threading.RLock()
_KILLED = "a worker was killed; if memory ran short, use fewer --workers"
_inherited: list[Callable[[], Any]] = []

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
    if workers == 1:
        yield from map(single_threaded, tasks)
        return

    import joblib
    from joblib.externals.loky.process_executor import TerminatedWorkerError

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
        raise RunError(_KILLED) from error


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
    numbered = [partial(_numbered, k, task) for k, task in enumerate(tasks)]
    count = min(workers or len(os.sched_getaffinity(0)), len(tasks)) if may_fork() else 0
    results = {}
    for k, result in _forked(numbered, count) if count else as_finished(numbered, workers):
        results[k] = result
        if progress is not None:
            progress(len(results), len(tasks))
    return [results[k] for k in range(len(tasks))]


def _numbered(k: int, task: Callable[[], T]) -> tuple[int, T]:
    return k, task()


def _forked(tasks: Sequence[Callable[[], T]], workers: int) -> Iterator[T]:
    """A fork starts at once, where a fresh worker takes seconds to load its libraries."""
    if workers == 1:
        yield from as_finished(tasks, 1)
        return

    from concurrent.futures import as_completed
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import active_children, get_context

    _libraries()  # found once, and not by each fork
    with ProcessPoolExecutor(workers, get_context("fork"), _inherit, (tasks, os.getpid())) as pool:
        try:
            for done in as_completed([pool.submit(_run_inherited, k) for k in range(len(tasks))]):
                yield done.result()
        except BrokenProcessPool as error:
            raise RunError(_KILLED) from error
        except BaseException:
            for worker in active_children():
                worker.kill()
            raise


def _inherit(tasks: Sequence[Callable[[], Any]], parent: int) -> None:
    _inherited[:] = tasks
    sys.stdout = sys.stderr = io.StringIO()  # the parent's progress bar may have held their locks
    _end_with(parent)


def _run_inherited(number: int) -> Any:
    return single_threaded(_inherited[number])
