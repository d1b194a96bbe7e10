"""The forms of [tilt], slips mended."""

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, Field, Rope, require_positive, rubber_width
from analytic.hoist import Clamp, unbroken_field


def coupling(
    shear_modulus: float, thickness: float, pitch: float, diameter: float, shape_factor: float = 1.0
) -> float:
    """c = G b k_G / (t - d), with t the pitch: the coupling in β_m under [tilt] (6)."""
    return shear_modulus * thickness * shape_factor / rubber_width(pitch, diameter)


def end_profile(cables: int, pitch: float, angle: float) -> Array:
    """The displacements of a section tilted about its middle: [tilt] (1), (3).

    As the profile of a `hoist.Clamp`, it combines a tilt with a break.
    """
    return (np.arange(cables) - (cables - 1) / 2) * pitch * angle


def tilted_field(
    rope: Rope,
    pitch: float,
    length: float,
    total_load: float,
    x: ArrayLike,
    *,
    near: float = 0.0,
    far: float = 0.0,
) -> Field:
    """The fields with the ends tilted by ψ_0 = `near` and ψ_L = `far`: [tilt] (4), (5).

    Each mode is K_m (ψ_0 sinh β_m (L - x) + ψ_L sinh β_m x) / sinh β_m L, where
    K_m = (2t/M) Σ_j (j - 1/2) cos(μ_m (j - 1/2)). The length may be infinite.
    """
    left = Clamp(0.0, end_profile(rope.cables, pitch, near))
    right = None if length == np.inf else Clamp(length, end_profile(rope.cables, pitch, far))
    return unbroken_field(rope, total_load / rope.cables, left, right, x)


def shear_stress(field: Field, shear_modulus: float, pitch: float, diameter: float) -> Array:
    """τ_i = G (u_i - u_{i+1}) / h, with h = t - d, as [station, layer]: [tilt] (6)."""
    return -shear_modulus * field.slip / rubber_width(pitch, diameter)


def decay_length(rope: Rope) -> float:
    """1/β_1, over which the slowest mode falls by a factor e; about (M/π) sqrt(EF/c)."""
    return float(1 / rope.decay_rates[0])


def helicoid_elongation(cables: int, pitch: float, length: float, twist: float) -> Array:
    """The relative elongation of each cable when one end is turned about the rope's axis.

    ε_i = sqrt(1 + (r_i ψ / L)²) - 1, with r_i = (i - (M + 1)/2) t.
    """
    require_positive(length=length)
    square = (end_profile(cables, pitch, twist) / length) ** 2
    return np.asarray(square / (1 + np.sqrt(1 + square)))


def helicoid_strain(
    rope: Rope, pitch: float, length: float, twist: float, total_load: float
) -> float:
    """u' of a twisted rope between clamps, the same in all cables: P / (M EF) less the mean ε."""
    elongation = helicoid_elongation(rope.cables, pitch, length, twist)
    return float(total_load / (rope.cables * rope.stiffness) - elongation.mean())


def helicoid_forces(
    rope: Rope, pitch: float, length: float, twist: float, total_load: float
) -> Array:
    """p_i = EF (ε_i - mean ε) + P/M in a twisted rope between clamps, at every x."""
    elongation = helicoid_elongation(rope.cables, pitch, length, twist)
    return rope.stiffness * (elongation + helicoid_strain(rope, pitch, length, twist, total_load))
