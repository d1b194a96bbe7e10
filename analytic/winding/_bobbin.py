"""The winding in SI units: [winding] (1)-(4)."""

from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analytic._rope import Array, require_positive
from analytic.winding._rings import reduced_rings


@dataclass(frozen=True)
class Bobbin:
    """A core of radius R_0, and a rope of thickness h with m cables at pitch t.

    The rubber's modulus E times `longitudinal` (B_тр) and times `transverse` (B_n) gives the
    modulus of the wound pack along the rope and through it.
    """

    core_radius: float
    thickness: float
    pitch: float
    cables: int
    rubber_modulus: float
    longitudinal: float
    transverse: float

    def __post_init__(self) -> None:
        require_positive(**asdict(self))

    @property
    def anisotropy(self) -> float:
        """ϖ = sqrt(B_тр / B_n)."""
        return float(np.sqrt(self.longitudinal / self.transverse))


class Turns(NamedTuple):
    """By turn: q under it (Pa), T in the whole rope (N), u of its middle and its initial U (m)."""

    pressure: Array
    tension: Array
    displacement: Array
    initial: Array


def wind(
    bobbin: Bobbin, tensions: ArrayLike, *, confinement: ArrayLike = 1.0, compression: bool = True
) -> Turns:
    """Wind one turn at each of `tensions`, the force in the whole rope; see `reduced_rings`.

    The reduced quantities are τ = T / (m T_0), θ = q t R_0 / T_0 and υ = u B_n E R_0 t / (T_0 h).
    """
    rings = reduced_rings(
        np.divide(tensions, bobbin.cables),  # with T_0 = 1 N
        bobbin.thickness / bobbin.core_radius,
        bobbin.anisotropy,
        confinement=confinement,
        compression=compression,
    )
    pressure = 1 / (bobbin.pitch * bobbin.core_radius)
    metres = pressure * bobbin.thickness / (bobbin.transverse * bobbin.rubber_modulus)
    return Turns(
        rings.pressure * pressure,
        rings.tension * bobbin.cables,
        rings.displacement * metres,
        rings.initial * metres,
    )


def tension_law(
    turns: int, first: float, last: float, *, friction_turns: int = 0, friction: float = 0.0
) -> Array:
    """The tension of each turn, in our reading of the paper's χ_j and friction turns.

    Working turns go linearly from `first` to `last`, as the hanging rope shortens. Under them lie
    the friction turns, each with e^{-2π friction} of the tension of the one above.
    """
    if not 0 <= friction_turns < turns or not 0 <= friction < np.inf:
        raise ValueError("friction must not be negative, and at least one turn must be working")
    held = first * np.exp(-2 * np.pi * friction * np.arange(friction_turns, 0, -1))
    return np.concatenate([held, np.linspace(first, last, turns - friction_turns)])
