"""The ends of a hoist rope, and the state that they impose before anything breaks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._fading import from_displacement, from_slope
from analytic._rope import Field, Rope, column, summed


@dataclass(frozen=True)
class Clamp:
    """A rigid end that slides, with displacements f_n(j) = `profile` up to a common shift."""

    x: float
    profile: ArrayLike = 0.0


@dataclass(frozen=True)
class Force:
    """An end with forces f_c(j) = `profile` up to a common part, which the load sets."""

    x: float
    profile: ArrayLike = 0.0


End = Clamp | Force | None


def extent(left: End, right: End) -> tuple[float, float]:
    low, high = -np.inf if left is None else left.x, np.inf if right is None else right.x
    if not low < high:
        raise ValueError(f"the left end (x = {low}) must lie left of the right end (x = {high})")
    return low, high


def unbroken_field(rope: Rope, load: float, left: End, right: End, x: ArrayLike) -> Field:
    """The fields of the whole rope: the Λ terms of [hoist] §2.1-2.4."""
    low, high = extent(left, right)
    stations, beta = column(x, low, high), rope.decay_rates
    values, slopes = np.zeros((2, len(stations), len(beta)))
    for end, other, inwards in ((left, right, 1), (right, left, -1)):
        if end is None:
            continue
        way = (beta, np.abs(stations - end.x), high - low, isinstance(other, Clamp))
        if isinstance(end, Clamp):
            size, (value, slope) = rope.amplitudes(end.profile), from_displacement(*way)
        else:
            size = inwards * rope.amplitudes(end.profile) / rope.stiffness
            value, slope = from_slope(*way)
        values += size * value
        slopes += inwards * size * slope
    return summed(rope, values, slopes, load)
