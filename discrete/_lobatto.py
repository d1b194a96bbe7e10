"""Summation-by-parts differences on the Lobatto points of the cell [-1, 1].

Degree 1 has only the cell's ends, and assembles to the classic three-point scheme.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from discrete._rope import Array


class Lobatto(NamedTuple):
    points: Array
    weights: Array
    derivative: Array
    to_legendre: Array


@cache
def lobatto(degree: int) -> Lobatto:
    polynomial = legendre.Legendre.basis(degree)
    slope = polynomial.deriv()
    inner = slope.roots().real
    inner -= slope(inner) / slope.deriv()(inner)  # one Newton step recovers the last digits
    points = np.concatenate([[-1.0], inner, [1.0]])
    heights = polynomial(points)
    weights = 2 / (degree * (degree + 1) * heights**2)
    derivative = heights[:, None] / heights / (points[:, None] - points + np.eye(degree + 1))
    derivative -= np.diag(derivative.sum(axis=1))
    to_legendre = np.linalg.inv(legendre.legvander(points, degree)).astype(float)
    return Lobatto(points, weights, derivative, to_legendre)
