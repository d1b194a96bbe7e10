"""[ageing] (9)-(23): each equation of the three-strip model, held to what it claims to solve."""

from dataclasses import replace
from typing import Any

import numpy as np

import analytic
import discrete
from analytic import ageing
from analytic.ageing import printed
from verify._catalogue import ropes
from verify._catalogue.ageing.breaks import ENDLESS
from verify._catalogue.ageing.strip_model import STRIP_MODEL, strips_formula
from verify._catalogue.entry import Entry
from verify._harness.fields import rope_fields
from verify._harness.model import Array, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def _strip(name: str, counts: tuple[int, ...], breaks: list[discrete.Break]) -> Experiment:
    """A strip held flat at x = 0, with the displacements `far` at x = l0."""

    def cases(rng: np.random.Generator) -> list[Case]:
        strips = [ropes.real_rope(3), *(ropes.random_rope(rng, M) for M in counts)]
        return [
            case
            | {"l0": ropes.scaled(case, lengths), "k": 0.5 if breaks else 1}
            | {"far": ropes.random_profile(rng, case["M"], 0.2 * lengths * _unit(case))}
            for case, lengths in zip(strips, (0.096, 0.01, 0.4, 2, 6), strict=True)
        ]

    def measure(case: Case, solve: Solve) -> Quantities:
        problem = discrete.Problem(
            ropes.solver_rope(case | {"c": case["c"] * case["k"]}),
            ropes.total_load(case),
            left=discrete.Fixed(0),
            right=discrete.Clamp(case["l0"], case["far"]),
            breaks=breaks,
        )
        solution = solve(problem, _x(case))
        if not breaks:
            return rope_fields(solution, _x(case))
        start = Quantity(solution.displacement(0)[0], "m", x=[1, 2, 3], x_label="cable")
        gap = Quantity(solution.gaps[0], "m")
        return rope_fields(solution, _x(case)) | {"half_gap": gap, "displacement_at_break": start}

    return Experiment(name, cases, on_rope(measure))


def _unit(case: Case) -> float:
    return float(case["P"] / case["EF"]) * ropes.shear_length(case)


def _x(case: Case) -> Array:
    return np.linspace(0, case["l0"], 11)


OUTER = _strip("ageing.outer", (2, 3, 4, 9), [])
MIDDLE = _strip("ageing.middle", (3, 3, 3, 3), [discrete.Break(2, 0)])


def _middle(case: Case) -> tuple[analytic.Rope, list[ageing.Zone], list[float], float]:
    return ropes.formula_rope(case), [ageing.Zone(case["l0"], case["k"])], case["far"], case["P"]


def _soft(case: Case) -> analytic.Rope:
    return ageing.aged(ropes.formula_rope(case), case["k"])


def _constants(case: Case, half_gap: float = 0.0) -> Array:
    """The right A_m, so that a printed form is judged on its own slips alone."""
    strip = _soft(case)
    exponent = strip.decay_rates * case["l0"]
    opening = 2 / 3 * half_gap * strip.mode_shapes(2) * np.exp(-exponent)
    return np.asarray((strip.amplitudes(case["far"]) - opening) / (2 * np.sinh(exponent)))


def _printed_middle(case: Case) -> analytic.Field:
    u0 = ageing.middle_half_gap(*_middle(case))
    return printed.middle_strip(_soft(case), _constants(case, u0), u0, case["P"], _x(case))


def _printed_half_gap(case: Case) -> Prediction:
    constants = _constants(case, ageing.middle_half_gap(*_middle(case)))
    return {"half_gap": printed.middle_half_gap(_soft(case), constants, case["P"])}


def _start(case: Case) -> Prediction:
    series = ageing.middle_strip(*_middle(case), 0).displacement[0]
    return {"displacement_at_break": series + ageing.middle_half_gap(*_middle(case)) / 3}


def _rejoined(case: Case, as_printed: bool) -> Prediction:
    """The exact forces around a break, cut into strips and joined again."""
    rope, J = replace(ropes.formula_rope(case), coupling=case["c"] * case["f"]), case["J"]
    force = ageing.break_field(rope, J, case["P"], ropes.stations(case)).force
    strips = force[:, : J - 1], force[:, J - 2 : J + 1], force[:, J:]
    joined = printed.join_strips(rope, J, *strips) if as_printed else ageing.join_strips(*strips)
    return {"force": joined + case["P"]}


INNER: dict[str, Any] = {
    "applies": lambda c: 1 < c["J"] < c["M"],
    "scope": "Breaks with a cable on each side.",
}
_COS = r"\cos(\mu_m(i-\tfrac12))"
_OPENING = r"\tfrac23U_0\cos(\tfrac32\mu_m)"
_BELOW = r"{\tfrac23\sum_{m=1}^2\cos^2(\tfrac32\mu_m)\beta_m}"
_JOIN = (
    r"p_i^*=\frac2M\sum_{n=1}^{M-1}\Bigl[\dots+\sum_{j=J+2}^{%s}p_{3,%s}\cos(\mu_n(j-\tfrac12))"
    r"\Bigr]"
    r"\cos(\mu_n(i-\tfrac12))+P"
)

ENTRIES = [
    Entry("ageing.13", "The outer strips (12), (13)", OUTER)
    .fails(
        r"W=e^{\beta x}-(-1)^\rho e^{-\beta x},\quad S=(e^{\beta x}+(-1)^\rho e^{-\beta x})\beta",
        lambda c: ropes.predicted(printed.outer_strip(_soft(c), 1, _constants(c), c["P"], _x(c))),
        printed.outer_strip,
        note="For strips 1 and 3 the sign (-1)^ρ contradicts B = -A, so they are not flat at x = "
        "0.",
    )
    .corrected(
        r"W=e^{\beta x}-e^{-\beta x},\quad S=(e^{\beta x}+e^{-\beta x})\beta",
        lambda c: ropes.predicted(ageing.outer_strip(_soft(c), c["l0"], c["far"], c["P"], _x(c))),
        ageing.outer_strip,
    ),
    Entry("ageing.15", "The middle strip at the break (15)", MIDDLE)
    .fails(
        rf"u_{{2,i}}(0)=\sum_{{m=1}}^2{_OPENING}{_COS}+\tfrac23U_0",
        lambda c: {
            "displacement_at_break": printed.middle_strip_start(
                _soft(c), ageing.middle_half_gap(*_middle(c))
            )
        },
        printed.middle_strip_start,
        note="The constant is the mean of (0, U_0, 0), which is U_0/3, as (17) has it.",
    )
    .corrected(
        rf"u_{{2,i}}(0)=\sum_{{m=1}}^2{_OPENING}{_COS}+\tfrac13U_0", _start, ageing.middle_strip
    ),
    Entry("ageing.16", "Forces in the middle strip (16)", MIDDLE)
    .fails(
        rf"p_{{2,i}}=EF\sum_{{m=1}}^2\Bigl[\bigl(A_mS-{_OPENING}e^{{-\beta_mx}}\bigr)"
        rf"\beta_m{_COS}+P\Bigr]",
        lambda c: {"force": _printed_middle(c).force},
        printed.middle_strip,
        note="S already holds β, so A_m gets it twice; and P stands inside the sum, times EF.",
    )
    .corrected(
        rf"p_{{2,i}}=EF\sum_{{m=1}}^2\bigl(A_mS-{_OPENING}\beta_me^{{-\beta_mx}}\bigr){_COS}+P",
        lambda c: ropes.predicted(ageing.middle_strip(*_middle(c), _x(c))),
        ageing.middle_strip,
    ),
    Entry("ageing.17", "Displacements in the middle strip (17)", MIDDLE).holds(
        rf"u_{{2,i}}=\sum_{{m=1}}^2\bigl(A_mW+{_OPENING}e^{{-\beta_mx}}\bigr){_COS}"
        r"+\tfrac13U_0+\frac{Px}{EF}",
        lambda c: {"displacement": _printed_middle(c).displacement},
        printed.middle_strip,
    ),
    Entry("ageing.strip-gap", "Half gap of the middle strip, after (17)", MIDDLE)
    .fails(
        r"U_0=\frac{P/EF+\sum_{m=1}^2A_mS(0)\,\beta_m\cos(\tfrac32\mu_m)}" + _BELOW,
        _printed_half_gap,
        printed.middle_half_gap,
        note="It inherits the second β of (16).",
    )
    .corrected(
        r"U_0=\frac{P/EF+\sum_{m=1}^2A_mS(0)\cos(\tfrac32\mu_m)}" + _BELOW,
        lambda c: {"half_gap": ageing.middle_half_gap(*_middle(c))},
        ageing.middle_half_gap,
    ),
    Entry("ageing.18", "Joining the strips (18), (19)", ENDLESS)
    .fails(
        _JOIN % ("M-1", "j-J-1"),
        lambda c: _rejoined(c, as_printed=True),
        printed.join_strips,
        note="The last sum stops at M - 1 and drops cable M, and it reads the third strip one "
        "cable too early: that strip starts with cable J + 1.",
        **INNER,
    )
    .corrected(
        _JOIN % ("M", "j-J"), lambda c: _rejoined(c, as_printed=False), ageing.join_strips, **INNER
    ),
    Entry("ageing.22", "Matching the strips to the whole rope (20)-(23)", STRIP_MODEL).corrected(
        r"p_i^*(l_0)=p_i^{**}(l_0),\quad u_i^*(l_0)=u_i^{**}(l_0)",
        strips_formula,
        ageing.strip_field,
        note="Here the solver takes the rope apart into the same strips, so this confirms the "
        "algebra. How good the model is, ageing.strips shows.",
    ),
]
