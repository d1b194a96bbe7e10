"""Prints the tables of docs/benchmarks.md. Name race, modes, solve or commands for one."""

import sys
from functools import partial
from statistics import median

from threadpoolctl import threadpool_limits

from benchmarks.speed import releases
from benchmarks.speed.modal import in_modes
from benchmarks.speed.problems import TARGET, irregular_rope, long_rope
from benchmarks.speed.race import adaptive, race, timed

_SOLVES = [
    ("long", 200, 1e-8),
    ("irregular", 200, 1e-8),
    *(("long", cables, tolerance) for tolerance in (1e-6, 1e-8) for cables in (1_000, 10_000)),
    ("belt", 500, 1e-4),
    ("patched", 200, 1e-6),
    ("debonded", 200, 1e-6),
    ("bilinear", 200, 1e-6),
]
# These take the same path in both trees, so one turn would show only the noise.
_CLOSE, _CLOSE_TURNS = ("belt", "debonded"), 6
_ONLY_NOW = [("layered", 50, 1e-6), ("long", 50_000, 1e-6)]
_COMMANDS = [
    ("solve examples/belt.toml", 0, 9),
    ("check examples/endless-gap.toml", 1, 9),
    ("verify", 0, 3),
]


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


def print_race() -> None:
    row("rope", "cables", "contender", "setting", "error", "seconds", "time, relative")
    for make in (long_rope, irregular_rope):
        for cables in (50, 200, 1000):
            task, unit = make(cables), None
            for name, lap in race(task, with_collocation=cables <= 200):
                unit = unit or lap.seconds
                row(task.name, cables, name, *lap, lap.seconds / unit)


def print_modes() -> None:
    row("rope", "cables", "solve, seconds", "eigh, relative", "eigh_tridiagonal, relative")
    for make in (long_rope, irregular_rope):
        for cables in (10, 50, 200, 1000, 4000):
            task = make(cables)
            runs = [partial(adaptive, task), *(partial(in_modes, task, t) for t in (False, True))]
            exact = task.exact()
            assert all(task.error(run(), exact) <= TARGET for run in runs)
            ours, *theirs = map(timed, runs)
            row(task.name, cables, ours, *(seconds / ours for seconds in theirs))


def print_solve() -> None:
    row("problem", "size", "tolerance", "seconds", "GB", "0.1.0: seconds", "GB", "times as fast")
    with releases.trees() as (old, new):
        for load in _SOLVES:
            turns = _CLOSE_TURNS if load[0] in _CLOSE else 1
            laps = [[releases.solving(tree, *load) for tree in (new, old)] for _ in range(turns)]
            now, then = map(min, zip(*laps, strict=True))
            row(*load, *now, *then, then[0] / now[0])
        for load in _ONLY_NOW:
            row(*load, *releases.solving(new, *load))


def print_commands() -> None:
    row("command", "seconds", "0.1.0: seconds", "share")
    with releases.trees() as trees:
        for arguments, status, turns in _COMMANDS:
            laps = [[releases.command(t, arguments, status) for t in trees] for _ in range(turns)]
            then, now = map(median, zip(*laps, strict=True))
            row(f"ropecheck {arguments}", now, then, now / then)


if __name__ == "__main__":
    parts = {
        "race": print_race,
        "modes": print_modes,
        "solve": print_solve,
        "commands": print_commands,
    }
    with threadpool_limits(1):
        for name in sys.argv[1:] or parts:
            parts[name]()
            print()
