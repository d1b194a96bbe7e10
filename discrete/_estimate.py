"""How far a solution can be trusted, cell by cell."""

from typing import NamedTuple

import numpy as np

from discrete._rope import Array
from discrete._solution import Solution

_ROUND_OFF = 1e-13


class Estimate(NamedTuple):
    """Relative errors: `local` at the samples `x`, and `total` with all that cannot be placed."""

    x: Array
    local: Array
    total: float


def estimate(rough: Solution, fine: Solution) -> Estimate:
    """The distance of a lower degree from a higher one, taken as the error of the higher."""
    scheme, state, edges = fine._scheme, fine._state, fine.grid.edges
    inside = -np.cos(np.pi * (np.arange(2 * fine.degree) + 0.5) / (2 * fine.degree))
    x = (edges[:-1, None] + np.diff(edges)[:, None] * (1 + inside) / 2).ravel()

    # A field no larger than the noise in what it is made from is undisturbed, not inaccurate.
    stiffness = fine.problem.rope.stiffness
    strain = max(abs(fine._stretch.strain), np.abs(scheme.imposed).max())
    length = min(scheme.layout.shortest_length, edges[-1] - edges[0])
    force_noise = _ROUND_OFF * strain * stiffness.max()
    slip_noise = _ROUND_OFF * max(np.abs(state.displacement).max(), strain * length)

    def per_unit(field: Array, noise: float) -> float:
        size = np.abs(field).max(initial=0.0)
        return float(1 / size) if size > noise else 0.0

    force, slip = fine._force(x), fine._slip(x)
    mean_force = force.sum(axis=1, keepdims=True) * stiffness / stiffness.sum()
    per_force = per_unit(force - mean_force, force_noise) or per_unit(force, force_noise)
    per_slip = per_unit(slip, slip_noise)
    local = np.maximum(
        per_force * np.abs(force - rough._force(x)).max(axis=1),
        per_slip * np.abs(slip - rough._slip(x)).max(axis=1),
    )
    gaps = per_unit(fine.gaps, slip_noise) * np.abs(fine.gaps - rough.gaps).max(initial=0.0)
    unplaced = per_slip * slip_at_cut_off(fine) + per_force * fine._imbalance
    unplaced += scheme.layout.merging_error + _ROUND_OFF
    return Estimate(x, local, float(max(local.max(), gaps) + unplaced))


def slip_at_cut_off(solution: Solution) -> float:
    """The slip left where an infinite end is cut off.

    The cut reflects the disturbance that reaches it, which doubles the slip there; so this is
    about twice the largest change in slip that the cut makes anywhere.
    """
    problem, slip = solution.problem, solution._state.slip
    ends = ((problem.left, slip[0, 0]), (problem.right, slip[-1, -1]))
    return max((float(np.abs(left).max()) for end, left in ends if end is None), default=0.0)
