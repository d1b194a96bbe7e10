"""What [hoist] says in words, and what follows when its ends are read as truly fixed."""

import numpy as np

from analytic import hoist
from verify._catalogue import ropes
from verify._catalogue.entry import Entry
from verify._catalogue.hoist.experiments import (
    END_SECTION,
    PARTIAL,
    arguments,
    cases_between,
    fixed_problem_of,
    measured,
    problem_of,
    stable,
    stations,
)
from verify._harness.model import Bounds, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def _longer(case: Case) -> Case:
    return case | {name: 2 * case[name] - case["l"] for name in ("L1", "L2")}


def _gap_change(case: Case, solve: Solve) -> Quantities:
    near, far = (solve(problem_of(c), stations(case)) for c in (case, _longer(case)))
    change = Quantity(far.gaps[0] / near.gaps[0] - 1, scale=1)
    return measured(near, case) | {"relative_change_of_gap": change}


def _fixed(case: Case, solve: Solve) -> Quantities:
    solution = solve(fixed_problem_of(case), stations(case))
    load = Quantity(solution.total_force / case["M"], "N", case["P"])
    return measured(solution, case) | {"load_per_cable": load}


def _fixed_cases(rng: np.random.Generator) -> list[Case]:
    cases = cases_between(rng, [("clamp", "clamp")])
    return [case | {"length": float(f"{case['L2'] - case['L1']:.3g}")} for case in cases]


def _relaxed(case: Case) -> Prediction:
    gap, load = hoist.between_fixed_ends(*arguments(case))
    field = hoist.break_field(*arguments(case, load), x=stations(case))  # type: ignore[misc]
    return {"gap": gap, "load_per_cable": load} | ropes.predicted(field)


DISTANCE = Experiment(
    "hoist.distance",
    lambda rng: cases_between(rng, [("clamp", "clamp"), ("force", "force")], uneven=False),
    on_rope(_gap_change),
)
FIXED = Experiment("hoist.fixed", _fixed_cases, on_rope(_fixed))

ENTRIES = [
    Entry("hoist.partial", "Partial damage as a sum of two states", PARTIAL).holds(
        r"\text{state}=\text{loss}\cdot\text{broken}+(1-\text{loss})\cdot\text{whole}",
        stable,
        hoist.gap,
        hoist.break_field,
        note="Under all nine pairs of ends. The solver takes the loss to mean the same, that the "
        "cable keeps (1 - loss) of its force; whether a frayed cable does is outside the model.",
    ),
    Entry("hoist.end-section", "A break in the section of a clamp", END_SECTION).derived(
        r"l=L_1\text{ or }l=L_2:\quad\tanh0=0", stable, hoist.gap, hoist.break_field
    ),
    Entry("hoist.gap-distance", "The gap shrinks with distance from the ends", DISTANCE)
    .fails(
        r"\partial\,\text{gap}/\partial s\le0",
        lambda c: {"relative_change_of_gap": Bounds(high=0)},
        note="Tested by doubling both distances s. True of force ends only: a clamp holds the gap "
        "shut, so it grows with distance from one.",
    )
    .corrected(
        r"\partial\,\text{gap}/\partial s\le0\text{ from a force end},\quad\ge0\text{ from a "
        r"clamp}",
        lambda c: {
            "relative_change_of_gap": Bounds(low=0) if c["left"] == "clamp" else Bounds(high=0)
        },
    ),
    Entry("hoist.fixed-ends", "Both ends truly fixed", FIXED)
    .approximates(
        "printed",
        r"\textstyle\sum_iP_i\text{ is the same before and after the break}",
        lambda c: {"gap": hoist.gap(*arguments(c))},
        hoist.gap,
        approximate_within=1.0,
        mapped_over={"length": "rope length (m)"},
        note="The paper's prescribed displacements are clamps that slide. Between fixed ends the "
        "gap relaxes the rope, and the paper's gap is too large by up to 1/(M - 1).",
    )
    .derived(
        r"g_{\text{fixed}}=\frac{g}{1+\frac{g\,EF}{pM(L_2-L_1)}},\quad "
        r"\Delta P=-\frac{EF\,g_{\text{fixed}}}{M(L_2-L_1)}",
        _relaxed,
        hoist.between_fixed_ends,
        note="g is the gap between sliding clamps.",
    ),
]
