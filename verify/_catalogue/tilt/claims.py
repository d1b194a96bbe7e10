"""What [tilt] says in words about peaks and about how far a disturbance carries."""

import numpy as np

import discrete
from analytic import tilt
from verify._catalogue import ropes
from verify._catalogue.entry import Entry
from verify._catalogue.tilt.ends import field_of, problem_of, stations, tilted_cases
from verify._harness.fields import rope_fields
from verify._harness.model import Bounds, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def _schemes(case: Case, solve: Solve) -> Quantities:
    """One tilt, equal tilts, opposite tilts, and opposite tilts on a rope half as long."""
    opposed = case | {"psiL": -case["psi0"]}
    variants = (case, case | {"psiL": case["psi0"]}, opposed, opposed | {"L": case["L"] / 2})
    x = stations(case)
    solutions = [solve(problem_of(c), np.append(x, case["L"] / 2)) for c in variants]
    one, equal, opposite, shorter = (s.peak_force.value - case["P"] for s in solutions)
    slip = case["t"] * case["psi0"]
    return rope_fields(solutions[0], x) | {
        "opposite_over_one_tilt": Quantity(opposite / one),
        "equal_over_opposite_tilts": Quantity(equal / opposite, scale=1),
        "equal_over_one_tilt": Quantity(equal / one, scale=1),
        "shorter_over_longer": Quantity(shorter / opposite),
        "slip_at_mid_length": Quantity(
            np.abs(solutions[2].slip(case["L"] / 2)).max(), "m", scale=slip
        ),
        "peak_force": Quantity(solutions[0].peak_force.value, "N", case["P"]),
        "peak_slip": Quantity(max(s.peak_slip.value for s in solutions), "m"),
    }


def _extra(case: Case, far: float) -> float:
    """The peak's excess over the load, which is in the first cable at x = 0."""
    return float(field_of(case | {"psiL": far * case["psi0"]}, 0).force[0, 0] - case["P"])


def _at_the_edge(case: Case) -> Prediction:
    field = field_of(case, 0)
    return {"peak_force": field.force[0, 0], "peak_slip": abs(field.slip[0, 0])}


def _decay_length(case: Case, solve: Solve) -> float:
    """Pass a section's shape down the rope again and again, until only its slowest part is left."""
    step, shape = 2.5 * case["M"] * ropes.shear_length(case), np.arange(case["M"], dtype=float)
    x = step * np.array([0.1, 1])
    for _ in range(4):
        problem = discrete.Problem(
            ropes.solver_rope(case), 0.0, left=discrete.Clamp(0, shape / np.ptp(shape))
        )
        near, shape = solve(problem, x).displacement(x, relative=True)
    return float(-x[0] / np.log(np.ptp(near)))


def _decay(case: Case, solve: Solve) -> Quantities:
    variants = (case, case | {"c": 4 * case["c"]}, case | {"M": 3 * case["M"]})
    length, stiffer, wider = (_decay_length(c, solve) for c in variants)
    return {
        "decay_length": Quantity(length, "m"),
        "length_ratio_for_4_times_c": Quantity(stiffer / length),
        "length_ratio_for_3_times_M": Quantity(wider / length),
    }


SCHEMES = Experiment("tilt.schemes", lambda rng: tilted_cases(rng, 1, 0), on_rope(_schemes))
DECAY = Experiment(
    "tilt.decay",
    lambda rng: [ropes.real_rope(10), *(ropes.random_rope(rng, M) for M in (2, 3, 4))],
    on_rope(_decay),
)

_PRACTICALLY = {"tolerance": 0.1, "tolerance_reason": "The claim is loose, so 10 % is allowed."}
_MODES = r"\sum_mK_m\beta_m\cos\frac{\mu_m}2"

ENTRIES = [
    Entry("tilt.doubling", "Opposite tilts double the force of one", SCHEMES)
    .fails(
        r"\Delta p(\psi,-\psi)\approx2\,\Delta p(\psi,0)",
        lambda c: {"opposite_over_one_tilt": 2},
        note="Δp is the peak's excess over the load. It doubles only as β_1 L → 0; in a long rope "
        "the ends do not feel each other.",
        **_PRACTICALLY,
    )
    .corrected(
        rf"\frac{{\Delta p(\psi,-\psi)}}{{\Delta p(\psi,0)}}="
        rf"\frac{{{_MODES}\coth(\beta_mL/2)}}{{{_MODES}\coth\beta_mL}}",
        lambda c: {"opposite_over_one_tilt": _extra(c, -1) / _extra(c, 0)},
        tilt.tilted_field,
    ),
    Entry("tilt.doubling-of-equal", "Opposite tilts double the force of equal ones", SCHEMES)
    .fails(
        r"\Delta p(\psi,\psi)\approx\tfrac12\Delta p(\psi,-\psi)",
        lambda c: {"equal_over_opposite_tilts": 0.5},
        note="The abstract's version. The ratio runs from 0 in a short rope to 1 in a long one, "
        "and passes 1/2 only on the way.",
        **_PRACTICALLY,
    )
    .corrected(
        rf"\frac{{\Delta p(\psi,\psi)}}{{\Delta p(\psi,-\psi)}}="
        rf"\frac{{{_MODES}\tanh(\beta_mL/2)}}{{{_MODES}\coth(\beta_mL/2)}}",
        lambda c: {"equal_over_opposite_tilts": _extra(c, 1) / _extra(c, -1)},
        tilt.tilted_field,
    ),
    Entry("tilt.equal-tilts", "Equal tilts give the same peak force as one", SCHEMES)
    .fails(
        r"\Delta p(\psi,\psi)\approx\Delta p(\psi,0)",
        lambda c: {"equal_over_one_tilt": 1},
        note="True of a long rope only. A short one with equal tilts is merely sheared.",
        **_PRACTICALLY,
    )
    .corrected(
        rf"\frac{{\Delta p(\psi,\psi)}}{{\Delta p(\psi,0)}}="
        rf"\frac{{{_MODES}\tanh(\beta_mL/2)}}{{{_MODES}\coth\beta_mL}}",
        lambda c: {"equal_over_one_tilt": _extra(c, 1) / _extra(c, 0)},
        tilt.tilted_field,
    ),
    Entry(
        "tilt.worst-case", "Opposite tilts are the worst, and more so in a short rope", SCHEMES
    ).holds(
        r"\Delta p(\psi,\psi),\ \Delta p(\psi,0)\le\Delta p(\psi,-\psi),\quad\partial\Delta p/"
        r"\partial L\le0",
        lambda c: {
            "opposite_over_one_tilt": Bounds(low=1),
            "equal_over_opposite_tilts": Bounds(high=1),
            "shorter_over_longer": Bounds(low=1),
        },
    ),
    Entry("tilt.mid-length", "Opposite tilts leave no shear half way along", SCHEMES).holds(
        r"\tau_i(L/2)=0", lambda c: {"slip_at_mid_length": 0}
    ),
    Entry(
        "tilt.extremes", "The extremes are at the ends, in the edge cables and layers", SCHEMES
    ).holds(
        r"\max p_i(x)=p_1(0),\quad\max|\tau_i(x)|=|\tau_1(0)|",
        _at_the_edge,
        tilt.tilted_field,
        note="At a tilted end all layers slip alike, by t ψ, so the edge layers share their "
        "extreme.",
    ),
    Entry("tilt.decay-length", "How far a disturbance carries", DECAY)
    .fails(
        r"\ell\propto\sqrt{\frac{2Gbk_G}{(t-d)EF}}",
        lambda c: {"length_ratio_for_4_times_c": 2},
        note="That root is a rate, not a length: stiffer rubber shortens the disturbance.",
    )
    .corrected(
        r"\ell=\frac1{\beta_1}=\sqrt{\frac{(t-d)EF}{2Gbk_G(1-\cos\frac\pi M)}}",
        lambda c: {
            "decay_length": tilt.decay_length(ropes.formula_rope(c)),
            "length_ratio_for_4_times_c": 0.5,
        },
        tilt.decay_length,
    ),
    Entry(
        "tilt.decay-cables", "The disturbance lengthens with the number of cables", DECAY
    ).approximates(
        "printed",
        r"\ell(3M)\approx3\,\ell(M)",
        lambda c: {"length_ratio_for_3_times_M": 3},
        approximate_within=0.1,
        mapped_over={"M": "cables"},
        note="Our reading of a length that follows a threefold growth in the number of cables.",
    ),
]
