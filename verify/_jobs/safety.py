"""The safety factor of a rope, under each way in which partial damage may act."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

import discrete
from verify._common.extent import shear_length
from verify._jobs.shedding import Influence, worst_choice
from verify._results.rope import Array, Reading

_MOST_WEIGHED = 40  # each costs a solve


def safety(
    solution: discrete.Solution, strength: Array, tolerance: float
) -> tuple[float | None, Reading | None]:
    """The lowest factor, and which reading gave it if any damage is partial."""
    problem = solution.problem
    peak = solution.peak_utilisation(strength)
    partial = [cut for cut in problem.breaks if 0 < cut.loss < 1]
    if not partial:
        return (1 / peak.value if peak.value > 0 else None), None

    whole = _with_shedding(solution, ())
    notched = [
        whole.force(cut.x)[0, cut.cable - 1] / ((1 - cut.loss) * strength[cut.cable - 1])
        for cut in partial
    ]
    by_notch = float(max(whole.peak_utilisation(strength).value, *notched))
    most = max(by_notch, peak.value, _worst_of_some(solution, whole, strength, peak))
    if most <= 0:
        return None, None
    return 1 / most, "shed" if most > by_notch * (1 + tolerance) else "notch"


def _with_shedding(solution: discrete.Solution, some: Collection[int]) -> discrete.Solution:
    """On the same grid, with the full breaks and only those of the others whose index is given."""
    problem = solution.problem
    cuts = [
        cut if cut.loss == 1 or k in some else replace(cut, loss=0.0)
        for k, cut in enumerate(problem.breaks)
    ]
    return discrete.solve_on(replace(problem, breaks=cuts), solution.grid, solution.degree)


def _worst_of_some(
    solution: discrete.Solution, whole: discrete.Solution, strength: Array, peak: discrete.Peak
) -> float:
    """The utilisation if only some shed: one that does may relieve the cable that others load."""
    breaks, able = solution.problem.breaks, _able_to_shed(solution, peak)
    if len(able) < 2:
        return 0.0
    weighed, distant = able[:_MOST_WEIGHED], able[_MOST_WEIGHED:]
    x, rows = np.unique([peak.x, *(breaks[k].x for k in weighed)], return_inverse=True)
    at_breaks = rows[1:], [breaks[k].cable - 1 for k in weighed]
    before = whole.force(x)
    alone = (_with_shedding(solution, [k]) for k in weighed)
    changes = np.stack([one.force(x) - before for one in alone], axis=-1)
    influence = Influence(
        start=(before / strength).ravel(),
        rise=(changes / strength[:, None]).reshape(-1, len(weighed)),
        relief=-changes[at_breaks],
    )
    chosen = {k for k, sheds in zip(weighed, worst_choice(influence), strict=True) if sheds}
    return _with_shedding(solution, chosen.union(distant)).peak_utilisation(strength).value


def _able_to_shed(solution: discrete.Solution, peak: discrete.Peak) -> list[int]:
    """The partial breaks with a sound cable in their section, from the nearest to the peak."""
    problem, edges = solution.problem, solution.grid.edges
    cables, x, loss = np.array([(cut.cable, cut.x, cut.loss) for cut in problem.breaks]).T
    section = np.searchsorted((edges[:-1] + edges[1:]) / 2, x)
    damaged = np.bincount(section, loss > 0)[section]
    able = np.flatnonzero((loss > 0) & (loss < 1) & (damaged < problem.rope.cables))
    distance = np.hypot(cables - peak.number, (x - peak.x) / shear_length(problem.rope))
    return [int(k) for k in able[np.argsort(distance[able], kind="stable")]]
