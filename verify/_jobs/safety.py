"""The safety factor of a rope, under each way in which partial damage may act."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

import discrete
from verify._results.rope import Array, Reading

_FEW = 5
_MOST_LEVELS = 8


def safety(
    solution: discrete.Solution, strength: Array, tolerance: float
) -> tuple[float | None, Reading | None]:
    """The lowest factor, and which reading gave it if any damage is partial."""
    problem = solution.problem
    used = solution.peak_utilisation(strength).value
    partial = [cut for cut in problem.breaks if 0 < cut.loss < 1]
    if not partial:
        return (1 / used if used > 0 else None), None

    def shedding(some: Collection[discrete.Break]) -> discrete.Solution:
        cuts = [c if c.loss == 1 or c in some else replace(c, loss=0.0) for c in problem.breaks]
        return discrete.solve(replace(problem, breaks=cuts), tolerance)

    shed = [shedding(some).peak_utilisation(strength).value for some in _parts(problem, partial)]
    whole = shedding(())
    notched = [
        whole.force(cut.x)[0, cut.cable - 1] / ((1 - cut.loss) * strength[cut.cable - 1])
        for cut in partial
    ]
    by_notch = float(max(whole.peak_utilisation(strength).value, *notched))
    most = max(by_notch, used, *shed)
    if most <= 0:
        return None, None
    return 1 / most, "shed" if most > by_notch * (1 + tolerance) else "notch"


def _parts(
    problem: discrete.Problem, partial: Sequence[discrete.Break]
) -> Iterator[Collection[discrete.Break]]:
    """Some of the partial breaks: one that sheds may relieve the cable which others load most.

    Of a few, every choice; of many, the worse ones, parted where the losses differ most.
    """
    in_section = Counter(cut.x for cut in problem.breaks if cut.loss)
    able = [cut for cut in partial if in_section[cut.x] < problem.rope.cables]
    if len(able) <= _FEW:
        for size in range(1, len(able)):
            yield from combinations(able, size)
        return
    losses = np.unique([cut.loss for cut in able])
    for level in losses[1:][np.argsort(losses[:-1] / losses[1:], kind="stable")[:_MOST_LEVELS]]:
        yield {cut for cut in able if cut.loss >= level}
