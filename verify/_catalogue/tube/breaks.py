"""[tube] (13)-(16): a break in cable J of a truly closed rope of M cables."""

from collections.abc import Callable

import numpy as np

import analytic
import discrete
from analytic import tube
from analytic.tube import printed
from verify._catalogue import ropes
from verify._catalogue.entry import Entry
from verify._harness.fields import rope_fields
from verify._harness.model import Array, Bounds, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def problem_of(case: Case) -> discrete.Problem:
    rope = discrete.Rope.closed(case["M"], case["EF"], case["c"])
    return discrete.Problem(rope, ropes.total_load(case), breaks=[discrete.Break(case["J"], 0)])


def _cases(real: int) -> Callable[[np.random.Generator], list[Case]]:
    return lambda rng: (
        [ropes.real_rope(real) | {"J": 4}]
        + [ropes.random_rope(rng, M) | {"J": J} for M, J in ropes.BREAKS if real % 2 == M % 2]
    )


def _x(case: Case) -> Array:
    return ropes.stations(case)


def _measure(case: Case, solve: Solve) -> Quantities:
    x, M, P = _x(case), case["M"], case["P"]
    solution = solve(problem_of(case), x)
    right = x[x >= 0]
    whole = solution.displacement(right) - solution.displacement(0)[0, case["J"] % M]
    neighbours = sorted({case["J"] % M, (case["J"] - 2) % M})
    return rope_fields(solution, x) | {
        "whole_displacement": Quantity(whole, "m", P / case["EF"] * right[:, None], x=right),
        "shear_flow": Quantity(case["c"] * solution.slip(x), "N/m", x=x, column="layer"),
        "half_gap": Quantity(solution.gaps[0] / 2, "m"),
        "neighbours_share": Quantity(np.sum(solution.force(0)[0, neighbours] / P - 1)),
        "concentration": Quantity(solution.peak_force.value / P, baseline=1),
    }


ODD = Experiment("tube.odd", _cases(11), on_rope(_measure))
EVEN = Experiment("tube.even", _cases(10), on_rope(_measure))


def _turned(case: Case, values: Array) -> Array:
    """From the unfolded rope, whose middle cable is broken, to the tube's own numbering."""
    return np.roll(values, case["J"] - (case["M"] + 1) // 2, axis=1)


def _unfolded(case: Case, total: float | None = None) -> analytic.Field:
    total = ropes.total_load(case) if total is None else total
    field = printed.break_field(
        ropes.formula_rope(case), (case["M"] + 1) // 2, total, np.abs(_x(case))
    )
    return analytic.Field(*(_turned(case, values) for values in field))


def _printed_shear(case: Case) -> Prediction:
    x, middle = _x(case), (case["M"] + 1) // 2
    flow = printed.break_shear(ropes.formula_rope(case), middle, ropes.total_load(case), np.abs(x))
    with_seam = np.pad(flow, ((0, 0), (0, 1)))
    return {"shear_flow": np.where(x[:, None] < 0, -1, 1) * _turned(case, with_seam)}


def _closed(case: Case) -> Prediction:
    rope = ropes.formula_rope(case)
    field = tube.break_field(rope, case["J"], case["P"], _x(case))
    return {
        "force": field.force,
        "displacement": field.displacement,
        "shear_flow": tube.shear_flow(rope, field, closed=True),
        "half_gap": tube.half_gap(rope, case["P"]),
        "neighbours_share": tube.neighbours_share(rope),
    }


_CLOSED_FUNCTIONS = (tube.break_field, tube.half_gap, tube.shear_flow, tube.neighbours_share)
_CLOSED = (
    r"p_i=P_1-P_1\frac{\sum_m\beta_me^{-\beta_m|x|}\cos\frac{2\pi m(i-k)}M}{\sum_m\beta_m},\quad "
    r"\beta_m=2\sqrt{\frac c{EF}}\sin\frac{\pi m}M"
)
_B = r"B_m=\frac{P\cos(\mu_m(k-\tfrac12))}{M\,EF\sum_m\cos^2(\mu_m(k-\tfrac12))\,\beta_m}"
_FORCE = r"p_i=\frac PM-EF\sum_mB_me^{-\beta_mx}\beta_m\cos(\mu_m(i-\tfrac12)),\quad " + _B
_ODD = "For an odd number of cables, with P the total force."

ENTRIES = [
    Entry("tube.13", "Displacements around a break in a tube (13), (16)", ODD).holds(
        r"u_i=\sum_mB_me^{-\beta_mx}\cos(\mu_m(i-\tfrac12))+\frac{Px}{EF\,M}+c",
        lambda c: {"whole_displacement": _unfolded(c).displacement[_x(c) >= 0]},
        printed.break_field,
        note=_ODD,
    ),
    Entry("tube.14", "Forces around a break in a tube (14)", ODD)
    .holds(_FORCE, lambda c: {"force": _unfolded(c).force}, printed.break_field, note=_ODD)
    .corrected(
        _CLOSED, _closed, *_CLOSED_FUNCTIONS, note="The same, for any count; P_1 is per cable."
    ),
    Entry("tube.average-load", "P in (13)-(15) as the average force", ODD)
    .fails(
        r"P=\text{average force in a cable}",
        lambda c: {"force": _unfolded(c, c["P"]).force},
        printed.break_field,
        note="The sentence under the constants calls P the average. The formulas need the total.",
    )
    .corrected(
        r"P=\text{total force in the rope}",
        lambda c: {"force": _unfolded(c).force},
        printed.break_field,
    ),
    Entry("tube.15", "Shear around a break in a tube (15)", ODD).holds(
        r"\tau_i=\frac{Gbk_G}h\sum_mB_me^{-\beta_mx}\bigl(\cos(\mu_m(i+\tfrac12))-\cos\mu_m(i-"
        r"\tfrac12)\bigr)",
        _printed_shear,
        printed.break_shear,
        note=f"{_ODD} The layer opposite the break carries none, as the paper says.",
    ),
    Entry("tube.even", "Unfolding a tube with an even number of cables", EVEN)
    .fails(
        _FORCE,
        lambda c: {"force": _unfolded(c).force},
        printed.break_field,
        note="The paper derives (13)-(15) for odd counts and then speaks of any tube. With an even "
        "count a cable lies opposite the break, and no layer is free of shear.",
    )
    .corrected(_CLOSED, _closed, *_CLOSED_FUNCTIONS, note="P_1 is the force per cable."),
    Entry("tube.share", "The neighbours take all of the lost force, down to 0.6", ODD).holds(
        r"0.6\le K\le1,\quad K=1\text{ for }M=3",
        lambda c: {"neighbours_share": Bounds(1 if c["M"] == 3 else 0.6, 1)},
        note="The share tends to 2/3.",
    ),
    Entry("tube.ten-cables", "Beyond ten cables their number hardly matters", EVEN).holds(
        r"K(M\ge10)\approx K(\infty)=\tfrac43",
        lambda c: {"concentration": 4 / 3},
        applies=lambda c: c["M"] >= 10,
        scope="Ten cables or more.",
        tolerance=0.05,
        tolerance_reason="The claim names no figure, so 5 % of the excess force is allowed.",
    ),
]
