"""The mode series of a flat rope, which four of the five papers share."""

from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


class Field(NamedTuple):
    """The state of a rope as arrays of [station, cable].

    The series leave out the mean mode, so `displacement` is measured from the mean of its
    section. `force` is the whole force in a cable.
    """

    displacement: Array
    force: Array

    @property
    def slip(self) -> Array:
        """u_{j+1} - u_j, as [station, layer]."""
        return np.diff(self.displacement, axis=-1)


@dataclass(frozen=True)
class Rope:
    """M equal cables of stiffness EF (N), side by side, joined by rubber of coupling c (Pa)."""

    cables: int
    stiffness: float
    coupling: float

    def __post_init__(self) -> None:
        if not isinstance(self.cables, Integral) or self.cables < 2:
            raise ValueError(f"cables must be a whole number of at least 2, not {self.cables}")
        require_positive(stiffness=self.stiffness, coupling=self.coupling)

    @property
    def wave_numbers(self) -> Array:
        """μ_m = π m / M, for m = 1 … M - 1."""
        return np.pi * np.arange(1.0, self.cables) / self.cables

    @property
    def decay_rates(self) -> Array:
        """β_m = sqrt(2 (c/EF) (1 - cos μ_m)), through the half angle, which does not cancel."""
        return np.asarray(
            2 * np.sqrt(self.coupling / self.stiffness) * np.sin(self.wave_numbers / 2)
        )

    def mode_shapes(self, cable: int | None = None) -> Array:
        """cos(μ_m (i - 1/2)): as [mode] for one cable, or as [cable, mode] for all."""
        if cable is None:
            return np.cos(np.outer(np.arange(1, self.cables + 1) - 0.5, self.wave_numbers))
        if not isinstance(cable, Integral) or not 1 <= cable <= self.cables:
            raise ValueError(f"cable must be a whole number from 1 to {self.cables}, not {cable}")
        return np.cos(self.wave_numbers * (cable - 0.5))

    def amplitudes(self, profile: ArrayLike) -> Array:
        """(2/M) Σ_i f_i cos(μ_m (i - 1/2)): the modes of one value per cable, less its mean."""
        values = np.broadcast_to(np.asarray(profile, dtype=float), self.cables)
        return np.asarray(2 / self.cables * (values - values.mean()) @ self.mode_shapes())


def mode_series(
    rope: Rope, growing: ArrayLike, decaying: ArrayLike, load: float, x: ArrayLike
) -> Field:
    """The general solution, from its constants A_m and B_m: [ageing] (1), (2); [hoist] (7), (8).

    u_i = Σ (A_m e^{β_m x} + B_m e^{-β_m x}) cos(μ_m (i - 1/2)), with P the load per cable.
    It overflows on a long rope; the papers' packages have forms that do not.
    """
    beta = rope.decay_rates
    up = np.asarray(growing) * np.exp(beta * column(x))
    down = np.asarray(decaying) * np.exp(-beta * column(x))
    return summed(rope, up + down, beta * (up - down), load)


def summed(rope: Rope, amplitudes: Array, slopes: Array, load: float) -> Field:
    """The field of modes a_m(x) with slopes a_m'(x), both as [station, mode]."""
    shapes = rope.mode_shapes().T
    return Field(amplitudes @ shapes, rope.stiffness * slopes @ shapes + load)


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < np.inf:
            raise ValueError(f"{name} must be positive and finite, not {value}")


def rubber_width(pitch: float, diameter: float) -> float:
    require_positive(diameter=diameter, **{"pitch - diameter": pitch - diameter})
    return pitch - diameter


def column(x: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Array:
    """Stations as [station, 1], to broadcast against modes."""
    stations = np.asarray(x, dtype=float).reshape(-1, 1)
    if not np.all((low <= stations) & (stations <= high) & np.isfinite(stations)):
        raise ValueError(f"x must be finite and lie from {low} to {high}")
    return stations
