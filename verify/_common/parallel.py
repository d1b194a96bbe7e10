"""Work spread over the cores, with results that do not depend on how many there are."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, TypeVar

import joblib
import scipy.linalg  # noqa: F401  (a BLAS can be limited only once it is loaded)
from threadpoolctl import ThreadpoolController

from verify._common.errors import InputError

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
    pool = joblib.Parallel(n_jobs=workers or -1, return_as="generator_unordered", max_nbytes=None)
    yield from pool(joblib.delayed(single_threaded)(task) for task in tasks)


def on_cluster(tasks: Sequence[Callable[[], T]], address: str) -> Iterator[T]:
    """Like `as_finished`, on a Dask cluster whose workers have ropecheck installed."""
    try:
        import distributed
    except ImportError as error:
        raise InputError(
            "--scheduler needs Dask: install ropecheck with its `cluster` extra"
        ) from error
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler {address}: cannot reach a Dask scheduler there: {error}"
        ) from error
    with client:
        futures = client.map(single_threaded, tasks, pure=False)
        for _, result in dask.as_completed(futures, loop=client.loop, with_results=True):
            yield result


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
