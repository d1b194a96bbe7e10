"""What [tube] says of other ropes and other transitions. M is half the cables."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import analytic
from analytic import tube
from analytic.tube import printed
from verify._catalogue import ropes
from verify._catalogue.entry import Entry, Formula
from verify._catalogue.tube.transition import built, given, inside, problem_of
from verify._harness.model import Bounds, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def _trend_cases(rng: np.random.Generator) -> list[Case]:
    return [ropes.real_geometry(10) | {"L": 10}, ropes.random_geometry(rng, 11) | {"L": 4}]


def _trends(case: Case, solve: Solve) -> Quantities:
    variants = (case, case | {"M": case["M"] + 3}, case | {"L": 1.5 * case["L"]})
    base, wider, longer = (solve(problem_of(c, built(c)), inside(c)) for c in variants)
    peak, edge = base.peak_slip.value, np.abs(base.slip(inside(case))[:, -1]).max()
    return {
        "edge_over_largest_shear": Quantity(edge / peak),
        "shear_ratio_with_more_cables": Quantity(wider.peak_slip.value / peak),
        "shear_ratio_when_longer": Quantity(longer.peak_slip.value / peak),
        "peak_ratio_when_longer": Quantity(
            (longer.peak_force.value - case["P"]) / (base.peak_force.value - case["P"])
        ),
    }


def _similar_cases(rng: np.random.Generator) -> list[Case]:
    return [
        rope
        | {
            "L": 10,
            "c2": float(f"{factor * rope['c']:.3g}"),
            "EF2": float(f"{1.3 * rope['EF']:.3g}"),
        }
        for rope, factor in (
            (ropes.real_geometry(15), 4),
            *((ropes.random_geometry(rng, M), f) for M, f in ((2, 0.2), (3, 0.1), (8, 3))),
        )
    ]


def _strain_profile(case: Case, solve: Solve) -> Quantities:
    force = solve(problem_of(case, built(case)), inside(case)).force(inside(case))[:, case["M"] :]
    x = inside(case) / case["L"]
    return {"extra_strain": Quantity((force - case["P"]) / case["EF"], x=x, x_label="x / L (–)")}


def _on_other_rope(length: Callable[[analytic.Rope, analytic.Rope], float]) -> Formula:
    def formula(case: Case) -> Prediction:
        half, elongation, _ = given(case)
        other = replace(half, stiffness=case["EF2"], coupling=case["c2"])
        found = length(half, other)
        field = tube.transition_field(
            other, elongation, found, 0.0, inside(case) * found / case["L"]
        )
        return {"extra_strain": field.force / other.stiffness}

    return formula


TRENDS = Experiment("tube.trends", _trend_cases, on_rope(_trends))
SIMILAR = Experiment("tube.similar", _similar_cases, on_rope(_strain_profile))

ENTRIES = [
    Entry("tube.length-scaling", "The like transition of another rope", SIMILAR)
    .fails(
        r"L_2=10\sqrt{\frac{G_2b_2k_{G_2}h_1E_1F_1}{h_2E_2F_2G_1b_1k_{G_1}}}",
        _on_other_rope(printed.similar_length),
        printed.similar_length,
        note="The ratio is upside down: β L must stay the same. The second rope, at this length "
        "and with the same elongations, is compared with the first.",
    )
    .corrected(
        r"L_2=10\sqrt{\frac{h_2E_2F_2G_1b_1k_{G_1}}{G_2b_2k_{G_2}h_1E_1F_1}}",
        _on_other_rope(lambda known, other: tube.similar_length(known, 10, other)),
        tube.similar_length,
    ),
    Entry("tube.trends", "Where the shear peaks, and what raises the stresses", TRENDS).holds(
        r"\tau_{\text{edge}}<\tau_{\max},\quad\frac{\partial\tau_{\max}}{\partial M}>0,\quad"
        r"\frac{\partial\tau_{\max}}{\partial L},\frac{\partial P_{\max}}{\partial L}<0",
        lambda c: {
            "edge_over_largest_shear": Bounds(high=0.99),
            "shear_ratio_with_more_cables": Bounds(low=1),
            "shear_ratio_when_longer": Bounds(high=1),
            "peak_ratio_when_longer": Bounds(high=1),
        },
        note="For 20 cables or more, as the paper has them.",
    ),
]
