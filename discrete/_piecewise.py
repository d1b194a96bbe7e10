"""Fields as a polynomial in each cell."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from scipy.sparse import csr_array

from discrete._rope import Array, Indices

_TIE = 1e-10


@dataclass(frozen=True)
class Piecewise:
    """Legendre coefficients as [cell, term, column]; beyond its edges a field is constant."""

    edges: Array
    coefficients: Array

    def __call__(self, x: Array, nudge: float = 0.0) -> Array:
        """Values as [station, column], taken from the cell that holds x + nudge."""
        cells, terms, columns = self.coefficients.shape
        cell = np.searchsorted(self.edges[1:-1], x + nudge, side="right")
        local = np.clip(2 * (x - self.edges[cell]) / np.diff(self.edges)[cell] - 1, -1, 1)
        picks = (cell[:, None] * terms + np.arange(terms)).ravel()
        rows = np.arange(len(x) + 1) * terms
        basis = legendre.legvander(local, terms - 1).ravel()
        reader = csr_array((basis, picks, rows), shape=(len(x), cells * terms))
        return np.asarray(reader @ self.coefficients.reshape(-1, columns))

    def highest(self) -> tuple[float, int, float]:
        """The greatest value, with its column and x; of equal ones, the first column's leftmost."""
        local, values = self._sampled()
        best, sampled = values.argmax(axis=1), values.max(axis=1)
        # Between samples a field rises above them by less than its second difference.
        slack = np.abs(np.diff(values, 2, axis=1)).max(axis=1)
        column, cell = np.nonzero((sampled + slack >= sampled.max() - _TIE * np.ptp(values)).T)
        terms, at = self.coefficients[cell, :, column].T, best[cell, column]
        low, high = local[np.maximum(at - 1, 0)], local[np.minimum(at + 1, len(local) - 1)]
        summit = _rise_through_zero(-legendre.legder(terms).astype(float), low, high)
        polished = legendre.legval(summit, terms, tensor=False)
        gained = polished > sampled[cell, column] + 1e-14 * np.abs(polished)
        heights = np.where(gained, polished, sampled[cell, column])
        k = np.argmax(heights >= heights.max() - _TIE * np.ptp(values))
        x = self._position(cell, np.where(gained, summit, local[at]))
        return float(heights[k]), int(column[k]), float(x[k])

    def crossings(self, level: float) -> Array:
        """Every x at which some column passes through the level."""
        local, values = self._sampled()
        above = values > level
        cell, at, column = np.nonzero(above[:, 1:] != above[:, :-1])
        terms = self.coefficients[cell, :, column].T
        terms[0] -= level
        terms *= np.where(above[cell, at, column], -1, 1)
        return self._position(cell, _rise_through_zero(terms, local[at], local[at + 1]))

    def _sampled(self) -> tuple[Array, Array]:
        terms = self.coefficients.shape[1]
        local = -np.cos(np.linspace(0, np.pi, 3 * terms))
        return local, legendre.legvander(local, terms - 1) @ self.coefficients

    def _position(self, cell: Indices, local: Array) -> Array:
        return (self.edges[cell] * (1 - local) + self.edges[cell + 1] * (1 + local)) / 2


def _rise_through_zero(terms: Array, low: Array, high: Array) -> Array:
    """Bisect many polynomials at once; one that never rises through zero ends at a bound."""
    for _ in range(45):
        middle = (low + high) / 2
        below = legendre.legval(middle, terms, tensor=False) < 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2
