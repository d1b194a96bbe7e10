"""One break between any two ends: [hoist] §2.1-2.5 as a single form that never overflows."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analytic._fading import from_slope
from analytic._rope import Array, Field, Rope, column, rubber_width, summed
from analytic.hoist._ends import Clamp, End, Force, extent, unbroken_field


class Relaxed(NamedTuple):
    gap: float
    load: float


def coupling(
    shear_modulus: float, pitch: float, diameter: float, shape_factor: float = 1.0
) -> float:
    """c = G d k_G / (h - d), with h the pitch: [hoist] (3)."""
    return shear_modulus * diameter * shape_factor / rubber_width(pitch, diameter)


def gap(
    rope: Rope,
    broken: int,
    at: float,
    load: float,
    left: End = None,
    right: End = None,
    *,
    loss: float = 1.0,
) -> float:
    """The whole gap of a break at x = `at`, positive when open: -U_0 of [hoist] (18), §2.2-2.5.

    gap = loss p M / (2 EF Σ cos²(μ_m (Θ - 1/2)) β_m / (z_m(l - L_1) + z_m(L_2 - l))),
    where p is the cable's force there before it broke, and z_m(s) is tanh β_m s towards a clamp,
    coth β_m s towards a force end and 1 towards infinity.
    """
    if not 0 <= loss <= 1:
        raise ValueError(f"loss must lie between 0 and 1, not {loss}")
    stiffness = _gap_stiffness(rope, broken, at, left, right)
    before = unbroken_field(rope, load, left, right, at).force[0, broken - 1]
    return float(loss * before / stiffness)


def break_field(
    rope: Rope,
    broken: int,
    at: float,
    load: float,
    left: End,
    right: End,
    x: ArrayLike,
    *,
    loss: float = 1.0,
) -> Field:
    """The fields with the break, read just right of it at x = `at`: [hoist] (9), (10), (19)-(22).

    With partial damage the cable keeps (1 - loss) of its force at the break.
    """
    opening = gap(rope, broken, at, load, left, right, loss=loss)
    strain = -opening * _strain_per_gap(rope, broken, at, left, right)
    stations = column(x)
    on_right = (stations[:, 0] >= at) & (at < extent(left, right)[1])
    values, slopes = np.empty((2, len(stations), rope.cables - 1))
    for end, side, outwards in ((left, ~on_right, -1), (right, on_right, 1)):
        value, slopes[side] = _towards(rope, end, at, np.abs(stations[side] - at))
        values[side] = outwards * value
    added = summed(rope, strain * values, strain * slopes, 0.0)
    return Field(*np.add(unbroken_field(rope, load, left, right, x), added))


def between_fixed_ends(
    rope: Rope, broken: int, at: float, load: float, left: Clamp, right: Clamp
) -> Relaxed:
    """The gap and the load left per cable when neither clamp can slide. Derived here.

    The gap lengthens the rope by gap / M, so the load falls by EF gap / (M (L_2 - L_1)).
    `break_field` with that lower load gives the fields.
    """
    stiffness = _gap_stiffness(rope, broken, at, left, right)
    relief = rope.stiffness / (rope.cables * (right.x - left.x))
    opening = gap(rope, broken, at, load, left, right) * stiffness / (stiffness + relief)
    return Relaxed(opening, load - relief * opening)


def _towards(rope: Rope, end: End, at: float, distance: Array | float) -> tuple[Array, Array]:
    span = np.inf if end is None else abs(end.x - at)
    return from_slope(rope.decay_rates, distance, span, isinstance(end, Clamp))


def _strain_per_gap(rope: Rope, broken: int, at: float, left: End, right: End) -> Array:
    """The strain that each mode loses at the break, for a unit gap."""
    column(at, *extent(left, right))
    if any(isinstance(end, Force) and end.x == at for end in (left, right)):
        raise ValueError("a break cannot lie in the section of a force end")
    compliance = -sum(_towards(rope, end, at, 0.0)[0] for end in (left, right))
    return np.asarray(2 / rope.cables * rope.mode_shapes(broken) / compliance)


def _gap_stiffness(rope: Rope, broken: int, at: float, left: End, right: End) -> float:
    strain = _strain_per_gap(rope, broken, at, left, right)
    return float(rope.stiffness * strain @ rope.mode_shapes(broken))
