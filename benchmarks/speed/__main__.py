"""Prints the tables of docs/benchmarks.md. Name parts (race, growth, verify) to run only those."""

import subprocess
import sys
import tempfile
import time

from threadpoolctl import threadpool_limits

from benchmarks.speed.growth import growth
from benchmarks.speed.problems import irregular_rope, long_rope
from benchmarks.speed.race import race


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_race() -> None:
    row("rope", "cables", "contender", "setting", "error", "seconds", "time, relative")
    for make in (long_rope, irregular_rope):
        for cables in (50, 200, 1000):
            task, unit = make(cables), None
            for name, lap in race(task, with_collocation=cables <= 200):
                unit = unit or lap.seconds
                row(
                    task.name,
                    cables,
                    name,
                    lap.setting,
                    f"{lap.error:.0e}",
                    f"{lap.seconds:.3g}",
                    f"{lap.seconds / unit:.1f}",
                )


def print_growth() -> None:
    row("from, to", "seconds", "ratio", "peak GB", "ratio")
    for name, small, large in growth():
        pairs = zip(small, large, strict=True)
        row(name, *(cell for a, b in pairs for cell in (f"{a:.3g}, {b:.3g}", f"{b / a:.1f}")))


def print_verify() -> None:
    row("command", "seconds")
    for options in (["--no-figures"], []):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            command = [sys.executable, "-m", "verify", "verify", *options, "--out", folder]
            subprocess.run(command, check=True, capture_output=True)
            row(" ".join(["ropecheck verify", *options]), f"{time.perf_counter() - start:.1f}")


if __name__ == "__main__":
    parts = {"race": print_race, "growth": print_growth, "verify": print_verify}
    with threadpool_limits(1):
        for name in sys.argv[1:] or parts:
            parts[name]()
            print()
