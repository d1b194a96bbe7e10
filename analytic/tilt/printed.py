"""[tilt] as printed in the text we hold, slips included. For checking, not for design.

The constants (A_m, B_m) go into `analytic.mode_series`. Where B_m stands on both sides of its own
equation, it is solved for, in metres, taking the root that stays finite in a long rope.
"""

import numpy as np

from analytic._rope import Array, Rope

__all__ = ["both_ends", "far_end", "helicoid_forces", "helicoid_strain", "long_rope", "near_end"]


def near_end(rope: Rope, pitch: float, length: float, angle: float) -> tuple[Array, Array]:
    """The constants with x = 0 tilted."""
    q = np.exp(-2 * rope.decay_rates * length)
    b = _solved(angle * _modes(rope, pitch), 0 * q, q)
    return -b * q, b


def far_end(rope: Rope, pitch: float, length: float, angle: float) -> tuple[Array, Array]:
    """The constants with x = L tilted."""
    beta = rope.decay_rates
    b = angle * _modes(rope, pitch) / (np.exp(beta * length) * (np.exp(-2 * beta * length) - 1))
    return -b, b


def both_ends(
    rope: Rope, pitch: float, length: float, near: float, far: float
) -> tuple[Array, Array]:
    """The constants with ψ_0 = `near` and ψ_L = `far`."""
    beta, modes = rope.decay_rates, _modes(rope, pitch)
    q = np.exp(-2 * beta * length)
    b = _solved(far * modes, near * modes / (np.exp(beta * length) * (q - 1)), q)
    return -b * (q + 1), b


def long_rope(rope: Rope, pitch: float, angle: float) -> tuple[Array, Array]:
    """The constants of a rope so long that its ends do not feel each other."""
    return np.zeros(rope.cables - 1), angle * _modes(rope, pitch)


def helicoid_forces(
    rope: Rope, pitch: float, length: float, twist: float, total_load: float
) -> Array:
    """p_i of the twisted rope."""
    i = np.arange(1, rope.cables + 1)
    root = np.sqrt(((rope.cables / 2 - i) * pitch * twist * np.pi / length) ** 2 + 1)
    return np.asarray(rope.stiffness * (root - 1) + total_load / rope.cables)


def helicoid_strain(rope: Rope, total_load: float) -> float:
    """u_i / x of the twisted rope."""
    return total_load / (rope.stiffness * rope.cables)


def _modes(rope: Rope, pitch: float) -> Array:
    """(2t/M) Σ_j (j - 1/2) cos(μ_m (j - 1/2))."""
    return 2 * pitch / rope.cables * (np.arange(1, rope.cables + 1) - 0.5) @ rope.mode_shapes()


def _solved(a: Array, b: Array, q: Array) -> Array:
    """B, from B = a / (1 - B q) + b."""
    return 2 * (a + b) / (1 + b * q + np.sqrt((1 - b * q) ** 2 - 4 * a * q))
