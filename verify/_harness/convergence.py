"""Grid-convergence studies: what kind of sequence this is, and what it converges to."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq, least_squares

from verify._common.errors import InputError

Array = NDArray[np.float64]

_ORDERS = (1e-6, 1e3)  # slower counts as diverging; faster is beyond double precision


@dataclass(frozen=True)
class Convergence:
    """The outcome of a study. What cannot be known is None.

    `error` is the absolute error estimate of the finest grid, safety factor included, and for a
    field that of its worst point. `gci` and `gci_coarse` are the grid convergence indices of the
    finest pair of grids and of the next, as fractions of the finer value.
    """

    kind: Literal["converging", "oscillating", "diverging", "exact"]
    order: float | None = None
    limit: float | Array | None = None
    error: float | None = None
    gci: float | None = None
    gci_coarse: float | None = None


def convergence_study(
    sizes: ArrayLike, values: ArrayLike, *, safety_factor: float = 1.25, round_off: float = 1e-14
) -> Convergence:
    """Study one value, or one field, for each of three or more grid `sizes`, in any order.

    Changes below `round_off` times the largest value count as none. With more than three grids,
    a converging sequence is fitted by least squares.
    """
    h, f = _finest_first(sizes, values)
    if not (1 <= safety_factor < np.inf and 0 <= round_off < 1):
        raise InputError("safety_factor must be at least 1, and round_off from 0 to below 1")
    noise = round_off * _largest(f)
    steps = [coarser - finer for finer, coarser in pairwise(f)]
    moved = [_largest(step) > noise for step in steps]
    if not moved[0]:
        # Two grids can agree by chance, so it takes three to call a value exact.
        spread = max(_largest(steps[0]), _largest(steps[1]))
        return Convergence("converging" if moved[1] else "exact", None, _plain(f[0]), spread)
    if not moved[1]:
        return Convergence("diverging")

    real = [step / _largest(f) for step, large in zip(steps, moved, strict=True) if large]
    turns = [bool(np.vdot(finer, coarser) < 0) for finer, coarser in pairwise(real)]
    order = _observed_order(h, float(np.linalg.norm(real[1]) / np.linalg.norm(real[0])), turns[0])
    if order is None:
        return Convergence("diverging")
    study = _extrapolated(h, f, order, f[0] - steps[0] * _remainder(h, order), safety_factor)
    assert study.error is not None
    if any(turns):
        return replace(study, kind="oscillating", error=max(study.error, _largest(steps[0])))
    if len(h) == 3:
        return study
    order, limit, misfit = _fitted(h, f, order)
    error = max(study.error, safety_factor * _largest(f[0] - limit)) + misfit
    return replace(_extrapolated(h, f, order, limit, safety_factor), error=error)


def _finest_first(sizes: ArrayLike, values: ArrayLike) -> tuple[Array, Array]:
    try:
        h, f = np.asarray(sizes, dtype=float), np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError("sizes and values must be numbers, and fields all of one shape") from error
    if h.ndim != 1 or len(h) < 3:
        raise InputError(f"a convergence study needs three or more grid sizes, not {h.size}")
    if f.ndim == 0 or len(f) != len(h) or f.size == 0:
        raise InputError(f"each of the {len(h)} grid sizes needs one value or one field")
    for k, (size, value) in enumerate(zip(h, f, strict=True)):
        if not 0 < size < np.inf:
            raise InputError(f"grid {k + 1}: its size must be positive and finite, not {size}")
        if not np.isfinite(value).all():
            found = "NaN" if np.isnan(value).any() else "infinite"
            raise InputError(f"grid {k + 1} (h = {size:g}): a value is {found}")
        if np.isclose(size, h[:k], rtol=1e-12, atol=0).any():
            raise InputError(f"grid {k + 1}: the size h = {size:g} is repeated")
    order = np.argsort(h)
    return h[order], f[order]


def _observed_order(h: Array, growth: float, alternating: bool) -> float | None:
    """The p for which errors ±h^p make the second step `growth` times the first, if any."""
    fine, coarse = np.log(h[1] / h[0]), np.log(h[2] / h[1])
    sign = -1 if alternating else 1

    def excess(p: float) -> float:
        steps = np.log1p(-sign * np.exp(-p * np.array([coarse, fine])))
        return float(p * coarse + steps[0] - steps[1] - np.log(growth))

    low, high = _ORDERS
    if excess(low) >= 0:
        return None
    return float(brentq(excess, low, high, xtol=1e-14)) if excess(high) > 0 else high


def _remainder(h: Array, order: float) -> float:
    """1 / (r^p - 1): the error left on the finer of two grids, in steps between them."""
    exponent = -order * np.log(h[1] / h[0])
    return float(-np.exp(exponent) / np.expm1(exponent))


def _extrapolated(h: Array, f: Array, order: float, limit: Array, safety: float) -> Convergence:
    errors = [safety * _largest(f[k + 1] - f[k]) * _remainder(h[k:], order) for k in (0, 1)]
    gci = [errors[k] / _largest(f[k]) if _largest(f[k]) else None for k in (0, 1)]
    return Convergence("converging", order, _plain(limit), errors[0], *gci)


def _fitted(h: Array, f: Array, start: float) -> tuple[float, Array, float]:
    """Order, limit and worst misfit of f = limit + C h^p, with finer grids weighted more."""
    weights = (h[0] / h)[:, None]
    unit = _largest(f - f[0])
    changes = (f - f[0]).reshape(len(h), -1) / unit

    def fit(order: float) -> tuple[Array, Array]:
        basis = np.column_stack([np.ones(len(h)), (h / h[-1]) ** order])
        terms = np.linalg.lstsq(weights * basis, weights * changes)[0]
        return terms[0], weights * (basis @ terms - changes)

    found = least_squares(lambda p: fit(p[0])[1].ravel(), start, bounds=_ORDERS, gtol=1e-14)
    shift, misfit = fit(found.x[0])
    return float(found.x[0]), f[0] + unit * shift.reshape(f[0].shape), unit * _largest(misfit)


def _largest(values: Array) -> float:
    return float(np.max(np.abs(values)))


def _plain(value: Array) -> float | Array:
    return float(value) if np.ndim(value) == 0 else value
