"""The printed forms of [hoist] §1-2.5, beside the stable one."""

from collections.abc import Callable
from typing import Any

import numpy as np

import analytic
from analytic import hoist
from analytic.hoist import printed
from verify._catalogue import ropes, series
from verify._catalogue.entry import Entry, Formula
from verify._catalogue.hoist.experiments import (
    arguments,
    experiment,
    formula_rope,
    stable,
    stations,
)
from verify._harness.model import Case, Prediction

CLAMPS = experiment("hoist.clamps", ("clamp", "clamp"))
FORCES = experiment("hoist.forces", ("force", "force"))
CLAMP_FORCE = experiment("hoist.clamp-force", ("clamp", "force"))
FORCE_CLAMP = experiment("hoist.force-clamp", ("force", "clamp"))
FREE = experiment("hoist.free", ("force", "force"), uneven=False)
ENDLESS = experiment("hoist.endless", ("infinite", "infinite"))
HALF_ENDLESS = experiment(
    "hoist.half-endless",
    *(pair for kind in ("clamp", "force") for pair in ((kind, "infinite"), ("infinite", kind))),
)


def _within(limit: int, why: str) -> dict[str, Any]:
    def applies(case: Case) -> bool:
        return bool(2 * max(abs(case["L1"]), abs(case["L2"])) <= limit * ropes.shear_length(case))

    metres = limit / 2 * ropes.shear_length({"EF": 3.4e6, "c": 8e6 / 7})
    scope = f"Ropes with β_m |L| ≤ {limit}, which for ST3150 is {metres:.0f} m. {why}"
    return {"applies": applies, "scope": scope}


_FINITE = _within(200, "Not far beyond, the exponentials overflow.")
_ACCURATE = _within(
    7, "Beyond, fields made from these constants lose their digits to cancellation."
)


def _gap(form: Callable[..., float]) -> Formula:
    return lambda case: {"gap": -form(*arguments(case))}


def _fields(constants: Callable[..., printed.Constants]) -> Formula:
    """From the right U_0, so that the constants are judged on their own."""

    def formula(case: Case) -> Prediction:
        found = constants(*arguments(case, -hoist.gap(*arguments(case))))
        field = printed.field(formula_rope(case), found, case["l"], case["P"], stations(case))
        return ropes.predicted(field)

    return formula


def _printed_general_force(case: Case) -> Prediction:
    growing, decaying = np.array(case["A"]), np.array(case["B"])
    rope, x = ropes.formula_rope(case), series.stations(case)
    return {"force": printed.general_force(rope, growing, decaying, 0.0, x)}


def _endless_fields(case: Case) -> Prediction:
    x, half_gap = stations(case) - case["l"], hoist.gap(*arguments(case)) / 2
    field = printed.endless_field(formula_rope(case), case["J"], half_gap, case["P"], np.abs(x))
    return {"force": field.force, "slip": np.where(x[:, None] < 0, -field.slip, field.slip)}


_COS = r"\cos(\mu_m(\Theta-\tfrac12))"
_COS2 = r"\cos^2(\mu_m(\Theta-\tfrac12))"
_STABLE_FUNCTIONS = (hoist.gap, hoist.break_field, hoist.unbroken_field, hoist.coupling)


def _e(exponent: str) -> str:
    return (
        rf"e^{{\beta_m({exponent})}}"
        if "-" in exponent or "+" in exponent
        else rf"e^{{{exponent}\beta_m}}"
    )


def _stable(left: str, right: str) -> tuple[Any, ...]:
    sides = [
        rf"\{z}(\beta_m({span}))" if z != "1" else z
        for z, span in ((left, "l-L_1"), (right, "L_2-l"))
    ]
    latex = rf"-U_0=\frac{{pM}}{{2EF\sum_m\frac{{\beta_m{_COS2}}}{{{sides[0]}+{sides[1]}}}}}"
    return latex, stable, *_STABLE_FUNCTIONS


_P_NOTE = "p is the cable's force at x = l before it broke. The gap and all fields are compared."
_BOTH = f"{_e('2L_1-l')}+{_e('2L_2-l')}"
_SPAN = f"{_e('2L_2')}-{_e('2L_1')}"
_MIXED = f"{_e('2L_1-l')}-{_e('2L_2')}"
_TWICE = rf"\sum_m\beta_m{_COS}\frac{{2({_e('2L_2-2l')}-1)({_e('2L_1-2l')}+1)}}{{{_BOTH}}}"

ENTRIES = [
    Entry("hoist.7", "General solution (3)-(7)", series.SERIES).holds(
        series.LATEX, series.formula, analytic.mode_series, note=series.NOTE
    ),
    Entry("hoist.8", "General forces (8)", series.SERIES)
    .fails(
        r"P_i=EF\sum_m(A_me^{\beta_mx}-B_me^{-\beta_mx})\beta_m\cos(\mu_m(i-\tfrac12))+EFx+"
        r"\varepsilon",
        _printed_general_force,
        printed.general_force,
        note="The term l x + ε of (7) gives the constant force EF l, which is the load.",
    )
    .corrected(
        r"P_i=EF\sum_m(A_me^{\beta_mx}-B_me^{-\beta_mx})\beta_m\cos(\mu_m(i-\tfrac12))+EF\,l",
        series.formula,
        analytic.mode_series,
    ),
    Entry("hoist.12", "The jump at the break (12)", CLAMPS).holds(
        rf"u_{{i,1}}-u_{{i,2}}=\frac{{2U_0}}M\sum_m{_COS}\cos(\mu_m(i-\tfrac12))",
        lambda c: {"jump": printed.jump(formula_rope(c), c["J"], -hoist.gap(*arguments(c)))},
        printed.jump,
        note="Up to the common shift U_0/M, which the series leaves out.",
    ),
    Entry("hoist.18", "Gap between two clamps (18)", CLAMPS)
    .fails(
        rf"U_0=-\frac{{2\sum_m[\chi_m-{_e('L_1-l')}\Lambda_{{m,1}}]\beta_m{_COS}"
        rf"+\frac{{P_{{\Theta,I}}}}{{M\,EF}}}}{{\sum_m{_COS2}\beta_m({_e('2L_1-2l')}+1)"
        rf"\Bigl(1+\frac{{{_e('2l')}+{_e('2L_1')}}}{{{_SPAN}}}\Bigr)}}",
        _gap(printed.clamp_clamp_gap),
        printed.clamp_clamp_gap,
        note="P/(M EF) should be M P/EF: the load's share of the gap is M² times too small.",
        **_FINITE,
    )
    .corrected(*_stable("tanh", "tanh"), note=_P_NOTE),
    Entry("hoist.19", "Constants between two clamps (19)-(22)", CLAMPS).holds(
        rf"A_{{m,2}}=\frac2M\frac{{{_e('L_2')}\Lambda_{{m,2}}-{_e('L_1')}"
        rf"\Lambda_{{m,1}}}}{{{_SPAN}}}"
        rf"+\frac{{U_0({_e('2l')}+{_e('2L_1')}){_COS}}}{{M({_e('2L_2+l')}-{_e('2L_1+l')})}}",
        _fields(printed.clamp_clamp_constants),
        printed.clamp_clamp_constants,
        printed.field,
        note="Given the right U_0.",
        **_ACCURATE,
    ),
    Entry("hoist.force-force", "Constants between two force ends (§2.2)", FORCES)
    .fails(
        rf"A_{{m,1}}=\frac{{U_0{_COS}(1-{_e('2L_2-l')})}}{{M({_MIXED})}}"
        rf"+\frac{{2(\zeta_{{m,2}}+\zeta_{{m,1}})}}{{M\,EF\beta_m({_MIXED})}}",
        _fields(printed.force_force_constants),
        printed.force_force_constants,
        note="Wrong even with the right U_0: the exponents 2L_2 and 2L_2 - l should be 2L_2 - l "
        "and 2L_2 - 2l, and the ends should enter as ζ_1 - ζ_2.",
        **_ACCURATE,
    )
    .corrected(
        rf"P_{{i,\rho}}=\frac{{2EF\,U_0}}M\sum_m\frac{{\beta_m{_COS}\cos(\mu_m(i-\tfrac12))}}"
        r"{\coth(\beta_m(l-L_1))+\coth(\beta_m(L_2-l))}"
        r"\frac{\sinh(\beta_m(L_\rho-x))}{\sinh(\beta_m(L_\rho-l))}",
        stable,
        *_STABLE_FUNCTIONS,
        note="What the break adds to the forces that the ends impose; it needs no constants.",
    ),
    Entry("hoist.force-force.gap", "Gap between two force ends (§2.2)", FORCES)
    .unreadable(
        rf"U_0=-\frac{{Mp_{{\Theta,I}}+\sum_m\dots}}{{{_MIXED}}}\ \frac{{EF\sum_m"
        rf"\dots}}{{{_MIXED}}}",
        "Two fractions stand side by side with no operation between them, and their denominators "
        "hold the index m outside its sum.",
    )
    .corrected(*_stable("coth", "coth"), note=_P_NOTE),
    Entry("hoist.clamp-force", "Gap between a clamp and a force end (§2.3)", CLAMP_FORCE)
    .fails(
        rf"U_0=\frac{{\sum_m2\beta_m{_COS}{_e('L_1-l')}\Lambda_{{m,1}}(1-\dots)-Mp_{{"
        rf"\Theta,I}}/EF}}"
        rf"{{T-\sum_m\dots\Lambda_{{m,2}}-T}},\quad T={_TWICE}",
        _gap(printed.clamp_force_gap),
        printed.clamp_force_gap,
        note="Garbled: the denominator holds one sum twice, with opposite signs, and between them "
        "a term that belongs above the line.",
        **_FINITE,
    )
    .corrected(*_stable("tanh", "coth"), note=_P_NOTE),
    Entry("hoist.clamp-force.constants", "Constants of §2.3", CLAMP_FORCE).holds(
        rf"A_{{m,1}}=\frac{{U_0{_COS}}}{{M{_e('l')}}}\frac{{{_e('2L_2-l')}-{_e('l')}}}{{{_BOTH}}}"
        rf"+\dots",
        _fields(printed.clamp_force_constants),
        printed.clamp_force_constants,
        note="Given the right U_0.",
        **_ACCURATE,
    ),
    Entry("hoist.force-clamp", "Gap between a force end and a clamp (§2.4)", FORCE_CLAMP)
    .holds(
        rf"U_0=-\frac{{2\sum_m\beta_m{_COS}\bigl(\frac{{{_e('L_1-l')}}}{{\beta_mEF}}\Lambda_{{m,1}}"
        rf"+\lambda_m\bigr)+\frac{{Mp_{{\Theta,I}}}}{{EF}}}}{{\sum_m\beta_m{_COS2}"
        rf"\frac{{(1+{_e('2L_2-2l')})({_e('l')}-{_e('2L_1-l')})}}{{{_BOTH}}}}}",
        _gap(printed.force_clamp_gap),
        printed.force_clamp_gap,
        **_FINITE,
    )
    .corrected(*_stable("coth", "tanh"), note=f"The same, without overflow. {_P_NOTE}"),
    Entry("hoist.force-clamp.constants", "Constants of §2.4", FORCE_CLAMP).holds(
        rf"A_{{m,1}}=\frac{{U_0(1+{_e('2L_2-2l')}){_COS}}}{{M({_BOTH})}}+\dots",
        _fields(printed.force_clamp_constants),
        printed.force_clamp_constants,
        note="The free index ρ in B_{m,2} is read as 2.",
        **_ACCURATE,
    ),
    Entry("hoist.free-ends", "Gap between evenly loaded ends (§2.5)", FREE)
    .holds(
        rf"U_0=-\frac{{Mp_{{\Theta,I}}}}{{EF\sum_m\beta_m{_COS2}\frac{{(1-{_e('2L_1-2l')})"
        rf"(1-{_e('2L_2-2l')})}}{{{_e('2L_1-2l')}-{_e('2L_2-2l')}}}}}",
        _gap(printed.free_ends_gap),
        printed.free_ends_gap,
        **_FINITE,
    )
    .corrected(*_stable("coth", "coth"), note="The same, without overflow."),
    Entry("hoist.free-ends.constants", "Constants between evenly loaded ends (§2.5)", FREE).holds(
        rf"A_{{m,1}}=\frac{{U_0{_COS}}}{{M{_e('l')}\Bigl(1-\frac{{{_e('l')}-{_e('2L_1-l')}}}"
        rf"{{{_e('l')}-{_e('2L_2-l')}}}\Bigr)}},\quad B_{{m,\rho}}=A_{{m,\rho}}e^{{2\beta_mL_"
        rf"\rho}}",
        _fields(printed.free_ends_constants),
        printed.free_ends_constants,
        **_ACCURATE,
    ),
    Entry("hoist.half-infinite", "One side infinitely long (§2.5)", HALF_ENDLESS).holds(
        r"B_{m,1}=0\ (L_1\to-\infty),\quad A_{m,2}=0\ (L_2\to\infty)", stable, *_STABLE_FUNCTIONS
    ),
    Entry("hoist.infinite", "Half gap in an endless rope (§2.5)", ENDLESS)
    .fails(
        rf"U_0=\frac{{p_{{\Theta,I}}}}{{2EF\sum_m{_COS2}\beta_m}}",
        lambda c: {"gap": 2 * printed.endless_half_gap(formula_rope(c), c["J"], c["P"])},
        printed.endless_half_gap,
        note="The factor M is missing.",
    )
    .corrected(
        rf"U_0=\frac{{M\,p_{{\Theta,I}}}}{{2EF\sum_m{_COS2}\beta_m}}", stable, *_STABLE_FUNCTIONS
    ),
    Entry("hoist.infinite.fields", "Fields in an endless rope (§2.5)", ENDLESS).holds(
        rf"p_i=p_{{\Theta,I}}-EF\sum_mB_me^{{-\beta_mx}}\beta_m\cos(\mu_m(i-\tfrac12)),\quad "
        rf"B_m=\frac2MU_0{_COS}",
        _endless_fields,
        printed.endless_field,
        note="Given the right U_0.",
    ),
]
