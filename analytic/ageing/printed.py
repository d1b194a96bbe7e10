"""[ageing] as printed in the text we hold, slips included. For checking, not for design.

Formulas that hold as printed are in `analytic.ageing` alone.
"""

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, Field, Rope, column, summed

__all__ = [
    "join_strips",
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
    s, w = _s_and_w(strip, number, x)
    return summed(strip, growing * w, growing * s, load)


def middle_strip_start(strip: Rope, half_gap: float) -> Array:
    """(15): the displacements of the three cables at x = 0."""
    series = strip.mode_shapes() @ (half_gap * strip.mode_shapes(2))
    return 2 / 3 * series + 2 / 3 * half_gap


def middle_strip(strip: Rope, growing: Array, half_gap: float, load: float, x: ArrayLike) -> Field:
    """(16), whose sum takes in P, and (17) less its constant and uniform terms."""
    s, w = _s_and_w(strip, 2, x)
    beta, shapes = strip.decay_rates, strip.mode_shapes()
    opening = 2 / 3 * half_gap * strip.mode_shapes(2) * np.exp(-beta * column(x))
    terms = ((growing * s - opening) * beta)[:, None] * shapes + load
    return Field((growing * w + opening) @ shapes.T, strip.stiffness * terms.sum(axis=-1))


def middle_half_gap(strip: Rope, growing: Array, load: float) -> float:
    """U_0 after (17)."""
    s, _ = _s_and_w(strip, 2, 0)
    beta, shape = strip.decay_rates, strip.mode_shapes(2)
    above = load / strip.stiffness + np.sum(growing * s * beta * shape)
    return float(above / (2 / 3 * np.sum(shape**2 * beta)))


def join_strips(rope: Rope, broken: int, first: Array, middle: Array, third: Array) -> Array:
    """The series of (18) and (19), from each strip's values as [station, cable]."""
    shapes = rope.mode_shapes()
    terms = [(first[:, j - 1], j) for j in range(1, broken - 1)]
    terms += [(middle[:, j - broken + 1], j) for j in range(broken - 1, broken + 2)]
    terms += [(third[:, j - broken - 2], j) for j in range(broken + 2, rope.cables)]
    modes = sum(np.outer(values, shapes[j - 1]) for values, j in terms)
    return np.asarray(2 / rope.cables * modes @ shapes.T)


def _s_and_w(strip: Rope, number: int, x: ArrayLike) -> tuple[Array, Array]:
    beta = strip.decay_rates
    up, down = np.exp(beta * column(x)), (-1) ** number * np.exp(-beta * column(x))
    return (up + down) * beta, up - down
