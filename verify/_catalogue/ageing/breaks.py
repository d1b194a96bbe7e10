"""[ageing] (1)-(8): one break in an endless rope whose rubber has aged by a factor f."""

import numpy as np

import analytic
import discrete
from analytic import ageing
from verify._catalogue import ropes, series
from verify._catalogue.entry import Entry
from verify._harness.fields import rope_fields
from verify._harness.model import Array, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def _cases(rng: np.random.Generator) -> list[Case]:
    return [ropes.real_geometry(10) | {"J": 4, "f": 1.5}] + [
        ropes.random_geometry(rng, M) | {"J": J, "f": ropes.log_uniform(rng, 0.3, 3)}
        for M, J in ropes.BREAKS
    ]


def _measure(case: Case, solve: Solve) -> Quantities:
    rope, x = ropes.solver_rope(case | {"c": case["c"] * case["f"]}), ropes.stations(case)
    cut = discrete.Break(case["J"], 0)
    solution = solve(discrete.Problem(rope, ropes.total_load(case), breaks=[cut]), x)
    stress = -rope.coupling * solution.slip(x) / (case["b"] * case["kG"])
    return rope_fields(solution, x) | {
        "half_gap": Quantity(solution.gaps[0] / 2, "m"),
        "shear_tangent": Quantity(stress / (case["G"] * case["f"]), x=x, column="layer"),
        "peak_force": Quantity(solution.peak_force.value, "N", case["P"]),
        "force_at_break": Quantity(
            solution.force(0)[0], "N", case["P"], x=np.arange(1, case["M"] + 1), x_label="cable"
        ),
    }


ENDLESS = Experiment("ageing.endless", _cases, on_rope(_measure))


def _new(case: Case) -> analytic.Rope:
    coupling = ageing.coupling(case["G"], case["b"], case["t"], case["d"], case["kG"])
    return analytic.Rope(case["M"], case["EF"], coupling)


def _aged(case: Case) -> analytic.Rope:
    return ageing.aged(_new(case), case["f"])


def _field(case: Case) -> analytic.Field:
    return ageing.break_field(_aged(case), case["J"], case["P"], ropes.stations(case))


def _of_new_rope(case: Case, x: Array | float) -> Array:
    return ageing.break_field(_new(case), case["J"], case["P"], x).force


def _only_neighbours(case: Case) -> Prediction:
    distance = np.abs(np.arange(1, case["M"] + 1) - case["J"])
    shares = (distance == 1) / np.sum(distance == 1) - (distance == 0)
    return {"force_at_break": case["P"] * (1 + shares)}


ENTRIES = [
    Entry("ageing.1", "General solution (1), (2)", series.SERIES).holds(
        series.LATEX, series.formula, analytic.mode_series, note=series.NOTE
    ),
    Entry("ageing.3", "Aged rubber stretches the force field along x (3)", ENDLESS).holds(
        r"G=G_0f(t),\quad p_i(x;G)=p_i\bigl(x\sqrt{f(t)};G_0\bigr)",
        lambda c: {"force": _of_new_rope(c, ropes.stations(c) * np.sqrt(c["f"]))},
        ageing.break_field,
    ),
    Entry("ageing.4", "Forces and displacements around a break (4)-(6)", ENDLESS).holds(
        r"p_i=P-EF\sum_{m=1}^{M-1}B_me^{-\beta_m^*x}\beta_m^*\cos(\mu_m(i-\tfrac12)),\quad "
        r"B_m=\frac2MU_0\cos(\mu_m(J-\tfrac12))",
        lambda c: ropes.predicted(_field(c)),
        ageing.break_field,
        ageing.aged,
        ageing.coupling,
        note="The series (5) leaves out a shift of U_0/M, so displacements are compared from the "
        "mean of their section.",
    ),
    Entry("ageing.7", "Half gap in an endless rope (7)", ENDLESS).holds(
        r"U_0=\frac{PM}{2EF\sum_{m=1}^{M-1}\cos^2(\mu_m(J-\tfrac12))\,\beta_m^*}",
        lambda c: {"half_gap": ageing.half_gap(_aged(c), c["J"], c["P"])},
        ageing.half_gap,
    ),
    Entry("ageing.8", "Shear angle of the rubber (8), (24)", ENDLESS)
    .fails(
        r"\tan\gamma_j=\frac{u_j-u_{j+1}}{h}",
        lambda c: {"shear_tangent": ageing.printed.shear_tangent(_field(c), c["t"])},
        ageing.printed.shear_tangent,
        note="In β_m, h is the pitch and the rubber is h - d wide. Dividing by h understates the "
        "angle; the form holds only if h here means the clearance.",
    )
    .corrected(
        r"\tan\gamma_j=\frac{u_j-u_{j+1}}{h-d}",
        lambda c: {"shear_tangent": ageing.shear_tangent(_field(c), c["t"], c["d"])},
        ageing.shear_tangent,
    ),
    Entry("ageing.peak", "The peak force does not depend on G", ENDLESS).holds(
        r"\max p_i(G_0f(t))=\max p_i(G_0)",
        lambda c: {"peak_force": _of_new_rope(c, 0).max()},
        ageing.break_field,
        note="True of an endless rope whose rubber ages evenly. Near an end it is not.",
    ),
    Entry("ageing.locality", "Only the neighbours take up the lost force", ENDLESS).approximates(
        "printed",
        r"p_{J\pm1}\approx1.5P\ (2P\text{ beside an edge cable}),\quad p_i\approx P\text{ "
        r"elsewhere}",
        _only_neighbours,
        approximate_within=0.4,
        mapped_over={"M": "cables"},
        note="In a wide rope the neighbours take 2/3 of it, or 3/5 at the edge.",
    ),
]
