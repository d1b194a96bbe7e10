"""Splices of one and of two steps in a wide belt, where each group of columns is like the next."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, column, require_positive


class Lap(NamedTuple):
    """The force in a splice as [station, column], and the largest slip within it.

    The columns are those of the sequence 0 … steps, and x runs from the start of the splice.
    """

    force: Array
    peak_slip: float


def one_step(stiffness: float, coupling: float, length: float, load: float, x: ArrayLike) -> Lap:
    """Each cord lies between two of the other belt; `load` is the force in a cord of the belt."""
    require_positive(stiffness=stiffness, coupling=coupling, length=length)
    rate = np.sqrt(4 * coupling / stiffness)
    along = column(x, 0, length)
    difference = _rise(rate, along, length) - _rise(rate, length - along, length)
    slip = abs(load) / (stiffness * rate * np.tanh(rate * length / 2))
    return Lap(load / 2 * (1 + difference * [1, -1]), float(slip))


def two_steps(
    stiffness: float,
    belt_coupling: float,
    coupling: float,
    length: float,
    load: float,
    x: ArrayLike,
) -> Lap:
    """Steps of this `length`, between long belts. The second step mirrors the first."""
    require_positive(
        stiffness=stiffness, belt_coupling=belt_coupling, coupling=coupling, length=length
    )
    rate, outside = np.sqrt(3 * coupling / stiffness), np.sqrt(4 * belt_coupling / stiffness)
    coth, csch = (
        1 / np.tanh(rate * length),
        -2 * np.exp(-rate * length) / np.expm1(-2 * rate * length),
    )
    excess = csch / (2 * (coth + rate / outside))  # of the long cord, where it enters the splice
    along = column(x, 0, 2 * length)
    inwards = np.minimum(along, 2 * length - along)
    at_start, at_middle = np.array([0, 1 - excess, 1 + excess]) - 2 / 3, np.array([1, 0, 1]) - 2 / 3
    share = 2 / 3 + at_start * _rise(rate, length - inwards, length)
    share += at_middle * _rise(rate, inwards, length)
    slip = abs(load) * (coth + (1 - excess) * csch) / (stiffness * rate)
    return Lap(load * np.where(along <= length, share, share[:, ::-1]), float(slip))


def _rise(rate: float, x: Array, length: float) -> Array:
    """sinh(rate · x) / sinh(rate · length), without overflow."""
    return np.asarray(
        np.exp(rate * (x - length)) * np.expm1(-2 * rate * x) / np.expm1(-2 * rate * length)
    )
