"""[ageing] as printed in the text we hold, slips included. For checking, not for design.

Formulas that hold as printed are in `analytic.ageing` alone.
"""

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, Field, Rope, column, summed

__all__ = [
    "join_strips",
    "middle_displacement",
    "middle_half_gap",
    "middle_strip",
    "middle_strip_start",
    "outer_strip",
    "shear_tangent",
]


def shear_tangent(field: Field, pitch: float) -> Array:
    """(8), (24): (u_j - u_{j+1}) / h."""
    return -field.slip / pitch


def outer_strip(strip: Rope, number: int, growing: Array, load: float, x: ArrayLike) -> Field:
    """(12), (13) for strip ρ = `number`, from its constants A_m."""
    return summed(strip, growing * _w(strip, number, x), growing * _s(strip, number, x), load)


def middle_strip_start(strip: Rope, half_gap: float) -> Array:
    """(15): the displacements of the three cables at x = 0."""
    series = strip.mode_shapes() @ (half_gap * strip.mode_shapes(2))
    return 2 / 3 * series + 2 / 3 * half_gap


def middle_strip(strip: Rope, growing: Array, half_gap: float, load: float, x: ArrayLike) -> Field:
    """(16), whose sum takes in P, with the displacements of (17)."""
    series = (growing * _s(strip, 2, x) - _opening(strip, half_gap, x)) * strip.decay_rates
    force = strip.stiffness * (series[:, None] * strip.mode_shapes() + load).sum(axis=-1)
    return Field(middle_displacement(strip, growing, half_gap, x), force)


def middle_displacement(strip: Rope, growing: Array, half_gap: float, x: ArrayLike) -> Array:
    """(17), less its constant and uniform terms."""
    return (growing * _w(strip, 2, x) + _opening(strip, half_gap, x)) @ strip.mode_shapes().T


def middle_half_gap(strip: Rope, growing: Array, load: float) -> float:
    """U_0 after (17)."""
    beta, shape = strip.decay_rates, strip.mode_shapes(2)
    above = load / strip.stiffness + np.sum(growing * _s(strip, 2, 0) * beta * shape)
    return float(above / (2 / 3 * np.sum(shape**2 * beta)))


def join_strips(rope: Rope, broken: int, first: Array, middle: Array, third: Array) -> Array:
    """The series of (18) and (19), from each strip's values as [station, cable]."""
    shapes = rope.mode_shapes()
    terms = [(first[:, j - 1], j) for j in range(1, broken - 1)]
    terms += [(middle[:, j - broken + 1], j) for j in range(broken - 1, broken + 2)]
    terms += [(third[:, j - broken - 2], j) for j in range(broken + 2, rope.cables)]
    modes = sum(np.outer(values, shapes[j - 1]) for values, j in terms)
    return np.asarray(2 / rope.cables * modes @ shapes.T)


def _s(strip: Rope, number: int, x: ArrayLike) -> Array:
    reach = strip.decay_rates * column(x)
    return np.asarray((np.exp(reach) + (-1) ** number * np.exp(-reach)) * strip.decay_rates)


def _w(strip: Rope, number: int, x: ArrayLike) -> Array:
    reach = strip.decay_rates * column(x)
    return np.asarray(np.exp(reach) - (-1) ** number * np.exp(-reach))


def _opening(strip: Rope, half_gap: float, x: ArrayLike) -> Array:
    return 2 / 3 * half_gap * strip.mode_shapes(2) * np.exp(-strip.decay_rates * column(x))
