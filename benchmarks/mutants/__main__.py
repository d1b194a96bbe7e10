"""Plants single slips in `analytic` and `discrete`, and runs the cross-checks on each."""

import argparse
import multiprocessing
import os
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.mutants import trial
from benchmarks.mutants.sites import Mutant, mutants

_SECONDS = 300
_FORKS = multiprocessing.get_context("forkserver")
# Libraries load once. The project must not, so that each process can load its own mutant.
_FORKS.set_forkserver_preload(
    ["scipy.integrate", "scipy.optimize", "scipy.sparse.linalg", "joblib", "pydantic.main"]
)


def _apart(run: Callable[[], Any]) -> Any:
    """A mutant that hangs, or takes its process down, has crashed."""
    receiver, sender = _FORKS.Pipe(duplex=False)
    process = _FORKS.Process(target=trial.child, args=(run, sender))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(_SECONDS) else trial.CRASHED
    except EOFError:
        return trial.CRASHED
    finally:
        process.kill()
        process.join()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=320, help="half from each package")
    parser.add_argument(
        "--only", nargs="+", default=[""], help="just the mutants whose names hold one of these"
    )
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"

    reasons = tomllib.loads(Path(__file__).with_name("harmless.toml").read_text())
    possible = {package: mutants(package) for package in ("analytic", "discrete")}
    chosen = [
        m
        for found in possible.values()
        for m in found[: options.count // 2]
        if any(part in m.name for part in options.only)
    ]
    tally: Counter[tuple[str, str]] = Counter()
    failures = 0
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:

        def run(mutant: Mutant) -> str:
            return _apart(partial(trial.outcome, mutant, Path(folder)))

        _apart(partial(trial.prepare, Path(folder)))
        # If sound code were "caught", so would everything be.
        blanks = [Mutant("none", f"{package}.nothing", "") for package in possible]
        if set(pool.map(run, blanks)) != {trial.HARMLESS}:
            print("the cross-checks fail with no slip planted")
            return 1
        for mutant, found in zip(chosen, pool.map(run, chosen), strict=True):
            tally[mutant.module.partition(".")[0], found] += 1
            if found in (trial.HARMLESS, trial.MISSED):
                reason = reasons.get(mutant.name) if found == trial.HARMLESS else None
                failures += reason is None
                print(f"{found}: {mutant.name}\n    {reason or 'UNEXPLAINED'}", flush=True)

    outcomes = (trial.CAUGHT, trial.CRASHED, trial.HARMLESS, trial.MISSED)
    print("| package | possible | tried |", " | ".join(outcomes), "|")
    for package, found in possible.items():
        counts = [tally[package, outcome] for outcome in outcomes]
        print("|", " | ".join(map(str, [package, len(found), sum(counts), *counts])), "|")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
