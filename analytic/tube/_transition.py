"""Forces in an endless rope that closes into a tube over a length L: [tube] (4)-(12)."""

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, Field, Rope, column, require_positive, summed
from analytic.tube._geometry import chord_elongation, involute_elongation


def coupling(
    shear_modulus: float, thickness: float, clearance: float, shape_factor: float = 1.0
) -> float:
    """c = G b k_G / h, with h the clearance between cables: the coupling under [tube] (7)."""
    require_positive(clearance=clearance)
    return shear_modulus * thickness * shape_factor / clearance


def transition_field(
    half: Rope, elongation: ArrayLike, length: float, load: float, x: ArrayLike
) -> Field:
    """The fields within the transition, |x| ≤ L/2, and beyond it: [tube] (4)-(7).

    The modes of the elongation are e_m = (2/M) Σ_{k=1..M} ε_k cos(μ_m (k - 1/2)).
    """
    require_positive(length=length)
    stations, beta, modes = column(x), half.decay_rates, half.amplitudes(elongation)
    past_edge = np.abs(stations) - length / 2
    from_edge = np.exp(-beta * np.abs(past_edge))
    rise = -from_edge * np.expm1(-2 * beta * np.minimum(np.abs(stations), length / 2)) / 2
    within = rise - np.expm1(-beta * np.abs(past_edge))
    strain = np.where(past_edge < 0, within, rise)
    return summed(half, -np.sign(stations) * modes * rise / beta, modes * strain, load)


def peak_force(half: Rope, elongation: ArrayLike, length: float, load: float) -> float:
    """The force in the edge cable at x = 0, the greatest in the rope: [tube] (9)."""
    return float(transition_field(half, elongation, length, load, 0).force[0, -1])


def middle_least_load(half: Rope, elongation: ArrayLike, length: float) -> float:
    """The load per cable below which the middle cables are compressed at x = 0: [tube] (8).

    Other cables may be compressed at higher loads; `least_load` covers them all.
    """
    return float(-transition_field(half, elongation, length, 0.0, 0).force[0, 0])


def least_load(half: Rope, elongation: ArrayLike, length: float) -> float:
    """The load per cable below which some cable is compressed somewhere, by a search along x."""
    from scipy.optimize import minimize_scalar

    def lowest(x: ArrayLike) -> Array:
        return np.asarray(transition_field(half, elongation, length, 0.0, x).force.min(axis=1))

    x = np.linspace(0, length, 201)
    k = int(lowest(x).argmin())
    bounds, options = (x[k] - x[1], x[k] + x[1]), {"xatol": 1e-9 * length}
    found = minimize_scalar(lambda at: lowest(at)[0], bounds=bounds, options=options)
    return float(-found.fun)


def peak_bounds(half: Rope, pitch: float, length: float, load: float) -> tuple[float, float]:
    """The peak force with chord and with involute elongations, lower first: [tube] (12)."""
    lower, upper = (
        peak_force(half, model(half.cables, pitch, length), length, load)
        for model in (chord_elongation, involute_elongation)
    )
    return lower, upper


def shear_flow(rope: Rope, field: Field, *, closed: bool = False) -> Array:
    """The force per metre in each layer, c (u_{j+1} - u_j): [tube] (10), (15).

    In a `closed` rope a last layer joins cables M and 1.
    """
    around = np.roll(field.displacement, -1, axis=-1) - field.displacement
    return rope.coupling * (around if closed else field.slip)


def similar_length(known: Rope, length: float, other: Rope) -> float:
    """The transition of another rope, of as many cables, with the same β_m L.

    L_2 = L_1 sqrt((c_1 / EF_1) / (c_2 / EF_2)): stiffer rubber needs a shorter transition.
    """
    ratio = (known.coupling / known.stiffness) / (other.coupling / other.stiffness)
    return float(length * np.sqrt(ratio))
