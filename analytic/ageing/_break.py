"""One break in an endless rope: [ageing] (3)-(8)."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, Field, Rope, column, rubber_width, summed


def coupling(
    shear_modulus: float, thickness: float, pitch: float, diameter: float, shape_factor: float = 1.0
) -> float:
    """c = G b k_G / (h - d), with h the pitch: the coupling in β_m under [ageing] (2)."""
    return shear_modulus * thickness * shape_factor / rubber_width(pitch, diameter)


def aged(rope: Rope, factor: float) -> Rope:
    """The rope once its shear modulus has become G = G_0 f(t), for f(t) = factor: [ageing] (3)."""
    return replace(rope, coupling=rope.coupling * factor)


def half_gap(rope: Rope, broken: int, load: float) -> float:
    """How far each end of a broken cable draws back in an endless rope: [ageing] (7).

    U_0 = P M / (2 EF Σ cos²(μ_m (J - 1/2)) β_m).
    """
    shape = rope.mode_shapes(broken)
    return float(load * rope.cables / (2 * rope.stiffness * np.sum(shape**2 * rope.decay_rates)))


def break_field(rope: Rope, broken: int, load: float, x: ArrayLike) -> Field:
    """The fields on both sides of the break, where x = 0 is its right face: [ageing] (4)-(6).

    B_m = (2/M) U_0 cos(μ_m (J - 1/2)), and each mode fades as e^{-β_m |x|}.
    """
    stations, beta = column(x), rope.decay_rates
    at_break = 2 / rope.cables * half_gap(rope, broken, load) * rope.mode_shapes(broken)
    modes = at_break * np.exp(-beta * np.abs(stations))
    return summed(rope, np.where(stations < 0, -modes, modes), -beta * modes, load)


def shear_tangent(field: Field, pitch: float, diameter: float) -> Array:
    """tan γ_j = (u_j - u_{j+1}) / (h - d) in the plane of the cables: [ageing] (8), (24).

    The rubber there is h - d wide, as β_m has it. The result is [station, layer].
    """
    return -field.slip / rubber_width(pitch, diameter)
