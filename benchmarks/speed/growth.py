"""How time and memory grow, each measured in a fresh process."""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

import discrete
from benchmarks.speed.problems import TARGET, Array, belt, long_rope
from benchmarks.speed.race import cheapest_grid, ours


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def _measured(run: Callable[[], Any]) -> Cost:
    times = []
    with threadpool_limits(1):
        for _ in range(3):
            start = time.perf_counter()
            run()
            times.append(time.perf_counter() - start)
    # Linux only: getrusage would report the parent's peak, which a child inherits.
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return Cost(min(times), int(status["VmHWM"].split()[0]) * 1024 / 1e9)


def _apart(run: Callable[[], Any]) -> Cost:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measured, run).result()


def _on_grid(cables: int, edges: Array) -> None:
    ours(long_rope(cables), edges, 8)


def _to_tolerance(problem: discrete.Problem, tolerance: float) -> None:
    solution = discrete.solve(problem, tolerance)
    assert solution.error is not None and solution.error <= tolerance
    assert solution.peak_force.value > 0


def growth() -> Iterator[tuple[str, Cost, Cost]]:
    tasks = [long_rope(cables) for cables in (1_000, 10_000)]
    grids = [cheapest_grid(task, task.exact(), ours, 8) for task in tasks]
    small, large = (
        _apart(partial(_on_grid, t.problem.rope.cables, g))
        for t, g in zip(tasks, grids, strict=True)
    )
    yield f"1,000 to 10,000 cables, on the grid that reaches {TARGET:g}", small, large
    for tolerance in (1e-6, TARGET):
        small, large = (_apart(partial(_to_tolerance, task.problem, tolerance)) for task in tasks)
        yield f"1,000 to 10,000 cables, `solve` to {tolerance:g}", small, large
    small, large = (_apart(partial(_to_tolerance, belt(breaks), 1e-4)) for breaks in (50, 500))
    yield "50 to 500 breaks in the belt, `solve` to 0.0001", small, large
