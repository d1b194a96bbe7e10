"""One mutant, in a process of its own: is it caught, and if not, does it change a result?"""

import contextlib
import importlib.machinery
import io
import pickle
import resource
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.mutants.sites import ROOT, Mutant

CAUGHT, CRASHED, HARMLESS, MISSED = "caught", "crashed", "changes nothing", "missed"

_OTHER_SEED = 1
_SAME = 1e-8
_BYTES = 8 << 30


def child(run: Callable[[], Any], sender: Any) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (_BYTES, _BYTES))
    warnings.simplefilter("ignore")
    sender.send(run())


def plant(mutant: Mutant) -> None:
    """Before the project is imported. Nothing is written to disk."""
    loader = importlib.machinery.SourceFileLoader
    original = loader.get_code

    def get_code(self: Any, name: str) -> Any:
        if name == mutant.module:
            return compile(mutant.source, self.path, "exec")
        return original(self, name)

    loader.get_code = get_code


def _jobs(seed: int | None = None) -> list[Any]:
    from verify._catalogue import select
    from verify._harness.run import SEED, jobs_of

    checks = [check for paper in select() for check in paper.checks]
    return list(jobs_of(checks, seed or SEED))


def prepare(folder: Path) -> None:
    """What the sound code gives: the solver's answers, and the probes."""
    from verify._harness.compare import settling

    references = {}
    for checks, number, case in _jobs():
        reference = checks[0].experiment.reference(case)
        references[checks[0].experiment.name, number, repr(case)] = reference, settling(reference)
    probes = {"analytic": _formula_probe(), "discrete": _solver_probe()}
    (folder / "sound.pickle").write_bytes(pickle.dumps((references, probes)))


def outcome(mutant: Mutant, folder: Path) -> str:
    plant(mutant)
    package = mutant.module.partition(".")[0]
    try:
        references, probes = pickle.loads((folder / "sound.pickle").read_bytes())
        known = references if package == "analytic" else {}
        if not (_catalogue_passes(known) and _tests_pass(f"tests/{package}")):
            return CAUGHT
    except Exception:
        return CRASHED
    try:
        probe = _formula_probe() if package == "analytic" else _solver_probe()
        same = all(
            np.abs(new - old).max() <= _SAME * np.abs(old).max()
            for new, old in zip(probe, probes[package], strict=True)
        )
    except Exception:
        same = False
    return HARMLESS if same else MISSED


def _catalogue_passes(references: dict[Any, Any]) -> bool:
    """Whether every form that should hold does.

    Where the ropes must be solved anew, the first case of each check stands for the rest.
    """
    from verify._harness.compare import compare, settling
    from verify._results.records import Verdict

    for checks, number, case in _jobs():
        sound = [c for c in checks if c.expected in (Verdict.CONFIRMED, Verdict.APPROXIMATE)]
        affordable = references or number == 1 or checks[0].id.startswith("winding")
        if not (sound and affordable):
            continue
        known = references.get((checks[0].experiment.name, number, repr(case)))
        reference = known[0] if known else checks[0].experiment.reference(case)
        ladder = known[1] if known else settling(reference)
        if ladder.order is not None and abs(ladder.order - reference.order) > 0.1:
            return False
        for check in sound:
            verdict = compare(check, check.formula, number, case, reference, ladder).result.verdict
            if verdict not in (Verdict.CONFIRMED, check.expected):
                return False
    return True


def _tests_pass(folder: str) -> bool:
    import pytest

    with contextlib.redirect_stdout(io.StringIO()):
        options = ["-x", "-q", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist"]
        return pytest.main([*options, str(ROOT / folder)]) == 0


def _formula_probe() -> list[Any]:
    """Every sound form, on cases that the cross-checks did not see."""
    from verify._harness.model import Bounds

    return [
        np.asarray(value, dtype=float)
        for checks, _, case in _jobs(_OTHER_SEED)
        for check in checks
        if check.expected != "refuted"
        for value in check.formula(case).values()
        if not isinstance(value, Bounds)
    ]


def _solver_probe() -> list[Any]:
    """Irregular ropes, narrow and wide, and bobbins, which the cross-checks did not see."""
    import discrete
    from tests.discrete.strategies import irregular, stations, wide

    problems = [irregular(seed, softening=seed % 3 == 0) for seed in range(20_000, 20_016)]
    values = []
    layered = discrete.Rope.layered(4, 3, 3e6, 2e6, "hexagonal")
    problems.append(discrete.Problem(layered, 9e4, breaks=[discrete.Break(5, 0.3)]))
    for problem in [*problems, wide(61, True, discrete.Clamp), wide(58, False, None)]:
        found, x = discrete.solve(problem, 1e-9), stations(problem)
        values += [found.force(x), found.slip(x, "left"), found.displacement(x), found.gaps]
        values += [
            np.array(found.peak_force[:2]),
            np.array(found.peak_slip.value),
            np.array(found.error <= 1e-9) * 1.0,
        ]
    tensions = np.random.default_rng(0).uniform(1e4, 4e5, 50)
    for compression in (True, False):
        values += discrete.wind(
            1.3, 0.017, 9e9, 4e6, tensions, confinement=1.4, compression=compression
        )
    return values
