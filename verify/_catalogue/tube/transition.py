"""[tube] (4)-(12). M is half the cables; the solver gets them all, with polyline elongations."""

from collections.abc import Callable

import numpy as np

import analytic
import discrete
from analytic import tube
from analytic.tube import printed
from verify._catalogue import geometry, ropes
from verify._catalogue.entry import Entry, Formula
from verify._harness.model import Array, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def problem_of(case: Case, elongation: Array) -> discrete.Problem:
    rope = discrete.Rope.flat(2 * case["M"], case["EF"], case["c"])
    strain = discrete.Strain(-case["L"] / 2, case["L"] / 2, np.append(elongation[::-1], elongation))
    return discrete.Problem(rope, 2 * ropes.total_load(case), strains=[strain])


def built(case: Case) -> Array:
    return geometry.involute_limit(case["M"], case["t"], case["L"])


def _cases(rng: np.random.Generator) -> list[Case]:
    cases = [ropes.real_geometry(15) | {"L": 10}]
    for M, lengths in ((2, 0.3), (3, 2), (4, 0.05), (7, 20), (10, 5)):
        case = ropes.random_geometry(rng, M)
        case["L"] = max(ropes.scaled(case, lengths), round(4 * M * case["t"], 2))
        cases.append(case)
    return cases


def inside(case: Case) -> Array:
    return np.multiply(float(case["L"]) / 2, [0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.85, 0.93, 0.98, 1])


def _beyond(case: Case) -> Array:
    return ropes.stations(case, [case["L"] / 2], low=case["L"] / 2)


def _everywhere(case: Case) -> Array:
    return np.union1d(np.append(inside(case), _beyond(case)), -inside(case)[3::6])


def _measure(case: Case, solve: Solve) -> Quantities:
    M, P, x, elongation = case["M"], case["P"], _everywhere(case), built(case)
    chord = geometry.tube_elongations(M, case["t"], case["L"], 1)[1]
    # With the elongations reversed and no load, the peak is the worst compression of the rope.
    problems = (
        problem_of(case, elongation),
        problem_of(case, chord),
        problem_of(case | {"P": 0}, -elongation),
    )
    solution, lower, reversed_ = (solve(problem, x) for problem in problems)
    found = {}
    for name, at in (("", x), ("_within", inside(case)), ("_beyond", _beyond(case))):
        moved = solution.displacement(at, relative=True)[:, M:]
        found[f"force{name}"] = Quantity(solution.force(at)[:, M:], "N", P, x=at)
        found[f"displacement{name}"] = Quantity(moved, "m", x=at)
    return found | {
        "shear_flow": Quantity(case["c"] * solution.slip(x)[:, M:], "N/m", x=x, column="layer"),
        "elongation": Quantity(elongation, x=np.arange(1, M + 1), x_label="cable"),
        "peak_force": Quantity(solution.peak_force.value, "N", P),
        "lower_peak_force": Quantity(lower.peak_force.value, "N", P),
        "least_load": Quantity(reversed_.peak_force.value, "N"),
        "middle_least_load": Quantity(P - solution.force(0)[0, M], "N"),
    }


TRANSITION = Experiment("tube.transition", _cases, on_rope(_measure))


def given(
    case: Case, model: Callable[..., Array] = tube.involute_elongation
) -> tuple[analytic.Rope, Array, float]:
    """Half the rope, the right elongations and the length: what each form starts from."""
    coupling = tube.coupling(case["G"], case["b"], case["t"] - case["d"], case["kG"])
    half = analytic.Rope(case["M"], case["EF"], coupling)
    return half, model(case["M"], case["t"], case["L"]), case["L"]


def _field(case: Case) -> analytic.Field:
    return tube.transition_field(*given(case), case["P"], _everywhere(case))


def _printed_field(
    name: str, form: Callable[..., analytic.Field], at: Callable[[Case], Array]
) -> Formula:
    return lambda c: {name: getattr(form(*given(c), c["P"], at(c)), name.split("_")[0])}


def _fourier(case: Case) -> Prediction:
    half, elongation, _ = given(case)
    return {"elongation": elongation.mean() + half.mode_shapes() @ half.amplitudes(elongation)}


def _printed_bounds(case: Case) -> Prediction:
    models = {"peak_force": tube.involute_elongation, "lower_peak_force": tube.chord_elongation}
    return {
        name: printed.peak_bound(*given(case, model), case["P"]) for name, model in models.items()
    }


def _bounds(case: Case) -> Prediction:
    lower, upper = tube.peak_bounds(given(case)[0], case["t"], case["L"], case["P"])
    return {"peak_force": upper, "lower_peak_force": lower}


def _sum(last: str, model: str = "1") -> str:
    return rf"\sum_{{k=1}}^{{{last}}}\varepsilon_{{{model},k}}\cos(\mu_m(k-\tfrac12))"


_COS = r"\cos(\mu_m(i-\tfrac12))"
_REACHED = r"(1-e^{-\beta_mL/2})"
_SHORT_SUM = "The sum over k stops at M - 1, and drops the most stretched cable."
_FIELDS = (
    (
        "4",
        "Displacements",
        "within",
        r"u_{1,i}=-\sum_m\frac{2\sinh\beta_mx}{M\beta_me^{\beta_mL/2}}%s\,COS",
    ),
    (
        "5",
        "Forces",
        "within",
        r"p_{1,i}=P+\frac{2EF}M\sum_m(1-e^{-\beta_mL/2}\cosh\beta_mx)%s\,COS",
    ),
    (
        "6",
        "Displacements",
        "beyond",
        r"u_{2,i}=-\sum_m\frac{2\sinh(\beta_mL/2)}{M\beta_m}e^{-\beta_mx}%s\,COS",
    ),
    ("7", "Forces", "beyond", r"p_{2,i}=P+\frac{2EF}M\sum_m\sinh(\beta_mL/2)e^{-\beta_mx}%s\,COS"),
)


def _field_entry(number: str, subject: str, where: str, latex: str) -> Entry:
    name, latex = subject.lower()[:-1], latex.replace("COS", _COS)
    form, at = (
        (printed.within_transition, inside)
        if where == "within"
        else (printed.beyond_transition, _beyond)
    )
    return (
        Entry(f"tube.{number}", f"{subject} {where} the transition ({number})", TRANSITION)
        .fails(
            latex % _sum("M-1"),
            _printed_field(f"{name}_{where}", form, at),
            form,
            note=f"{_SHORT_SUM} Shown with its constant put in.",
        )
        .corrected(
            latex % _sum("M"),
            lambda c: {name: getattr(_field(c), name)},
            tube.transition_field,
            tube.coupling,
        )
    )


ENTRIES = [
    Entry("tube.fourier", "The elongations as a series", TRANSITION)
    .unreadable(
        rf"f_i=\frac1M\Bigl[\sum_{{k=1}}^{{M-1}}\varepsilon_{{1,k}}+2\sum_m{_sum('M-1')}"
        rf"\Bigr]{_COS}",
        "The last cosine stands outside the sum over m, where m has no value.",
    )
    .corrected(
        rf"f_i=\frac1M\Bigl[\sum_{{k=1}}^M\varepsilon_{{1,k}}+2\sum_m{_sum('M')}{_COS}\Bigr]",
        _fourier,
        analytic.Rope.amplitudes,
    ),
    *(_field_entry(*described) for described in _FIELDS),
    Entry("tube.8", "The least load against compression (8)", TRANSITION)
    .fails(
        rf"PM\ge2EF\sum_m{_sum('M-1')}\cos\frac{{\mu_m}}2{_REACHED}",
        lambda c: {"middle_least_load": printed.least_load(*given(c))},
        printed.least_load,
        note=f"The right side has lost its sign, so that any load passes. {_SHORT_SUM}",
    )
    .corrected(
        rf"PM\ge-2EF\sum_m{_sum('M')}\cos\frac{{\mu_m}}2{_REACHED}",
        lambda c: {"middle_least_load": tube.middle_least_load(*given(c))},
        tube.middle_least_load,
        note="This keeps the middle cables in tension, but not all cables: see tube.least-force.",
    ),
    Entry("tube.least-force", "The least force is in the middle cables", TRANSITION)
    .fails(
        r"\min_{i,x}p_i(x)=p_1(0)",
        lambda c: {"least_load": tube.middle_least_load(*given(c))},
        tube.middle_least_load,
        note="Unless the transition is long for the rope's width, cables further out lose more, "
        "because they lie nearer the stretched edge. So even the mended (8) asks too small a load.",
    )
    .corrected(
        r"P\ge\max_{i,x}\bigl(P-p_i(x)\bigr)",
        lambda c: {"least_load": tube.least_load(*given(c))},
        tube.least_load,
    ),
    Entry("tube.9", "The peak force (9)", TRANSITION)
    .fails(
        rf"P_{{\max}}=P+\frac{{2EF}}M\sum_m{_sum('M-1')}{_REACHED}\cos\frac{{\mu_m}}2",
        lambda c: {"peak_force": printed.peak_force(*given(c), c["P"])},
        printed.peak_force,
        note=f"cos(μ_m/2) picks the innermost cable, not the edge. {_SHORT_SUM}",
    )
    .corrected(
        rf"P_{{\max}}=P+\frac{{2EF}}M\sum_m{_sum('M')}{_REACHED}\cos(\mu_m(M-\tfrac12))",
        lambda c: {"peak_force": tube.peak_force(*given(c), c["P"])},
        tube.peak_force,
        note="The solver searches the whole rope, so this also confirms where the peak is.",
    ),
    Entry("tube.10", "Shear flow in the rubber (10)", TRANSITION).holds(
        r"\tau_i=\frac{Gbk_G}h(u_i-u_{i-1})",
        lambda c: {"shear_flow": tube.shear_flow(given(c)[0], _field(c))},
        tube.shear_flow,
        note="Given the right displacements.",
    ),
    Entry("tube.12", "Bounds on the peak force (12)", TRANSITION)
    .fails(
        rf"S_1\ge\frac{{(P_{{ad}}-P)M}}{{2EF}}\ge S_2,\quad S_n="
        rf"\sum_m{_sum('M-1', 'n')}{_REACHED}\cos(\mu_m(M-\tfrac12))",
        _printed_bounds,
        printed.peak_bound,
        note=f"Each side is held to the peak of its own model of elongation. {_SHORT_SUM}",
    )
    .corrected(
        rf"S_1\ge\frac{{(P_{{ad}}-P)M}}{{2EF}}\ge S_2,\quad S_n=\sum_m{_sum('M', 'n')}{_REACHED}"
        rf"\cos(\mu_m(M-\tfrac12))",
        _bounds,
        tube.peak_bounds,
        note="P_ad is the whole force, not the added part.",
    ),
]
