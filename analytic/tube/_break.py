"""A break at x = 0 in an endless tube of any number of cables, and the twist that a break brings.

[tube] (13)-(16) unfold the tube into a flat rope broken in the middle, which needs an odd number
of cables. The modes here go round the tube instead: cos(2π m (i - k) / M).
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, Field, Rope, column

_LAYS = {"alternating": (1, -1), "paired": (1, 1, -1, -1)}


def half_gap(rope: Rope, load: float) -> float:
    """How far each end of the broken cable draws back: U_0 = P M / (EF Σ β_m)."""
    return float(load * rope.cables / (rope.stiffness * _decay_rates(rope).sum()))


def break_field(rope: Rope, broken: int, load: float, x: ArrayLike) -> Field:
    """The fields in a closed rope, with x = 0 just right of the break: [tube] (13), (14)."""
    rope.mode_shapes(broken)  # refuses a cable that is not there
    stations, beta = column(x), _decay_rates(rope)
    shapes = np.cos(np.outer(2 * rope.wave_numbers, np.arange(1, rope.cables + 1) - broken))
    modes = half_gap(rope, load) / rope.cables * np.exp(-beta * np.abs(stations))
    displacement = np.where(stations < 0, -modes, modes) @ shapes
    return Field(displacement, load - rope.stiffness * (beta * modes) @ shapes)


def neighbours_share(rope: Rope) -> float:
    """The part of the lost force that the two neighbours take: 1 for 3 cables, 2/3 for many."""
    force = break_field(rope, 1, 1.0, 0).force[0]
    return float(np.sum(force[sorted({1, rope.cables - 1})] - 1))


def twisting_moment(
    field: Field, lay: Literal["alternating", "paired"], moment_per_force: float
) -> Array:
    """γ Σ ±p_i at each station, for cables laid +-+- (alternating) or ++-- (paired).

    γ = `moment_per_force`, in metres. A whole rope is in balance if its cables make up whole
    repeats of the pattern.
    """
    if lay not in _LAYS:
        raise ValueError(f"lay must be 'alternating' or 'paired', not {lay!r}")
    hands = np.resize(_LAYS[lay], field.force.shape[-1])
    return np.asarray(moment_per_force * field.force @ hands)


def _decay_rates(rope: Rope) -> Array:
    return np.asarray(2 * np.sqrt(rope.coupling / rope.stiffness) * np.sin(rope.wave_numbers))
