"""What [ageing] says of softer rubber beside a break, against a rope that truly has it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import analytic
import discrete
from analytic import ageing
from verify._catalogue import ropes
from verify._catalogue.ageing.bilinear import bilinear_problem, fitted_zones, slip_limit
from verify._catalogue.ageing.strip_model import patches_of, zones_of
from verify._catalogue.ageing.strips import INNER
from verify._catalogue.entry import Entry, Formula
from verify._harness.fields import rope_fields
from verify._harness.model import Array, Bounds, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import Solve, on_rope


def patched(case: Case) -> discrete.Problem:
    """The right half of the endless rope."""
    layers = [j for j in (case["J"] - 1, case["J"]) if 0 < j < case["M"]]
    return discrete.Problem(
        ropes.solver_rope(case),
        ropes.total_load(case),
        left=discrete.Clamp(0),
        breaks=[discrete.Break(case["J"], 0)],
        patches=patches_of(zones_of(case), layers),
    )


def _one_patch(rng: np.random.Generator) -> list[Case]:
    cases = [ropes.real_rope(7) | {"J": 4, "k": 0.5, "l0": 0.1}]
    for (M, J), lengths in zip(ropes.BREAKS, np.geomspace(0.02, 3, 11), strict=True):
        case = ropes.random_rope(rng, M) | {"J": J, "k": ropes.log_uniform(rng, 0.25, 0.8)}
        cases.append(case | {"l0": ropes.scaled(case, lengths)})
    return [case | {"zones": [[case["l0"], case["k"]]]} for case in cases]


def _is_long(case: Case) -> bool:
    return bool(case["l0"] > 1.5 * ropes.shear_length(case))


def _long_patch(rng: np.random.Generator) -> list[Case]:
    real = ropes.real_rope(24) | {"J": 9, "k": 0.5, "l0": 3.0, "zones": [[3.0, 0.5]]}
    return [real, *filter(_is_long, _one_patch(rng))]


def _several_zones(rng: np.random.Generator) -> list[Case]:
    cases = [ropes.real_rope(7) | {"J": 4, "zones": [[0.05, 0.4], [0.1, 0.6], [0.2, 0.8]]}]
    for (M, J), count in zip(
        ((2, 2), (3, 2), (4, 1), (6, 3), (11, 9)), (2, 3, 2, 5, 4), strict=True
    ):
        case = ropes.random_rope(rng, M) | {"J": J}
        reaches = [ropes.scaled(case, lengths) for lengths in np.geomspace(0.05, 1.2, count)]
        cases.append(case | {"zones": [[l, ropes.log_uniform(rng, 0.3, 1.5)] for l in reaches]})
    return [case | {"zone count": len(zones_of(case))} for case in cases]


def _x(case: Case) -> Array:
    return ropes.stations(case, low=0)


def _fields(case: Case, solve: Solve) -> dict[str, Quantity]:
    return rope_fields(solve(patched(case), _x(case)), _x(case))


def _against_plain(case: Case, solve: Solve) -> Quantities:
    problem = patched(case)
    soft, plain = (solve(p, _x(case)) for p in (problem, replace(problem, patches=())))
    growth = soft.gaps[0] / plain.gaps[0]  # the slip, too, is largest at the break
    return rope_fields(soft, _x(case)) | {
        "shear_angle_ratio": Quantity(growth),
        "shear_stress_ratio": Quantity(case["k"] * growth),
        "peak_force_ratio": Quantity(soft.peak_force.value / plain.peak_force.value),
    }


def _bilinear_cases(rng: np.random.Generator) -> list[Case]:
    cases = [ropes.real_rope(7) | {"J": 4, "k": 0.5, "overload": 2}] + [
        ropes.random_rope(rng, M) | {"J": J, "k": k, "overload": overload}
        for M, J, k, overload in (
            (2, 1, 0.5, 1.2),
            (3, 2, 0.3, 3),
            (4, 1, 0.8, 4),
            (5, 3, 0.4, 1.5),
        )
    ]
    return [case | {"slip": float(f"{slip_limit(case):.3g}")} for case in cases]


PATCH = Experiment("ageing.patch", _one_patch, on_rope(_against_plain))
LONG_PATCH = Experiment("ageing.patch", _long_patch, on_rope(_fields))
ZONES = Experiment("ageing.zones", _several_zones, on_rope(_fields))
BILINEAR = Experiment(
    "ageing.bilinear",
    _bilinear_cases,
    # The kinks of the law fall between the nodes of nested grids, so they show no regular order.
    on_rope(lambda c, solve: rope_fields(solve(bilinear_problem(c)), _x(c)), ladder=False),
)


def _with_zones(
    field: Callable[..., analytic.Field], zones: Callable[[Case], list[ageing.Zone]] = zones_of
) -> Formula:
    def formula(case: Case) -> Prediction:
        rope = ropes.formula_rope(case)
        return ropes.predicted(field(rope, case["J"], case["P"], zones(case), _x(case)))

    return formula


def _unpatched(case: Case) -> Prediction:
    field = ageing.break_field(ropes.formula_rope(case), case["J"], case["P"], _x(case))
    return {"force": field.force}


_EXACT = r"u''=K_z\,u\ \text{ in each zone }z,\text{ solved in the modes of }K_z"
_PATCH_MAP = {"l0": "patch length l0 (m)", "k": "modulus factor k (–)"}

ENTRIES = [
    Entry("ageing.strips", "The three-strip model (9)-(24) against the true patch", PATCH)
    .approximates(
        "printed",
        r"\text{strips of }J-1,\ 3\text{ and }M-J\text{ cables},\quad G_2=kG\text{ for }x<l_0",
        _with_zones(ageing.strip_field),
        ageing.strip_field,
        approximate_within=0.5,
        mapped_over=_PATCH_MAP,
        note="An approximation even with its slips mended: the neighbours of a middle break get "
        "1.5 P whatever the patch, and the strips' forces do not add up to the load.",
        applies=lambda c: INNER["applies"](c) and not _is_long(c),
        scope=f"{INNER['scope']} Patches up to 1.5 sqrt(EF/c), or 1.6 m on ST3150; longer ones "
        "are in ageing.strips.long.",
    )
    .derived(_EXACT, _with_zones(ageing.zoned_field), ageing.zoned_field),
    Entry(
        "ageing.strips.long", "The three-strip model with a long patch in a wide rope", LONG_PATCH
    )
    .fails(
        r"l_0>1.5\sqrt{EF/c}",
        _with_zones(ageing.strip_field),
        ageing.strip_field,
        approximate_within=0.5,
        note="With its slips mended, and held to half the disturbance as an approximation. The "
        "strips exchange no force before x = l_0, so the error grows with the patch.",
    )
    .corrected(_EXACT, _with_zones(ageing.zoned_field), ageing.zoned_field),
    Entry("ageing.zones", "Three or more zones, as the conclusions propose", ZONES)
    .approximates(
        "printed",
        r"G_2=k_zG\text{ for }l_{z-1}<x<l_z",
        _with_zones(ageing.strip_field),
        ageing.strip_field,
        approximate_within=0.5,
        mapped_over={"zone count": "zones"},
        note="With the slips mended. More zones follow the rubber's law better, but do not remove "
        "the error of the strips.",
        **INNER,
    )
    .derived(_EXACT, _with_zones(ageing.zoned_field), ageing.zoned_field),
    Entry("ageing.bilinear", "A patch of length l_0 in place of bilinear rubber", BILINEAR)
    .approximates(
        "printed",
        r"G\to kG\text{ for }x<l_0",
        _with_zones(ageing.zoned_field, lambda c: fitted_zones(c, 1, secant=False)),
        ageing.zoned_field,
        approximate_within=0.5,
        mapped_over={"overload": "largest linear slip / limit (–)"},
        note="The patch is solved exactly and ends where its slip falls to the limit. It is too "
        "soft, since bilinear rubber keeps the stress that it built up below the limit.",
    )
    .approximates(
        "derived",
        r"G\to\bigl(k+(1-k)s_0/s\bigr)G\text{ in each of 8 zones}",
        _with_zones(ageing.zoned_field, lambda c: fitted_zones(c, 8, secant=True)),
        ageing.zoned_field,
        approximate_within=0.01,
        mapped_over={"overload": "largest linear slip / limit (–)"},
        note="Each zone has the secant modulus at its own slip s; s_0 is the limit.",
    ),
    Entry("ageing.patch-forces", "A soft patch leaves the forces as they are", PATCH).approximates(
        "printed",
        r"p_i(k,l_0)\approx p_i(k=1)",
        _unpatched,
        ageing.break_field,
        approximate_within=0.5,
        mapped_over=_PATCH_MAP,
    ),
    Entry("ageing.patch-angle", "A soft patch lowers the largest shear angle", PATCH)
    .fails(
        r"\tan\gamma_{\max}(k<1)\le\tan\gamma_{\max}(k=1)",
        lambda c: {"shear_angle_ratio": Bounds(high=1)},
        note="Softer rubber shears more. It is the stress that falls.",
    )
    .corrected(
        r"1\le\tan\gamma_{\max}(k)\,/\tan\gamma_{\max}(1)\le1/k",
        lambda c: {"shear_angle_ratio": Bounds(1, 1 / c["k"])},
        note="The paper's next sentence gives this upper bound.",
    ),
    Entry("ageing.patch-stress", "A soft patch lowers the shear stress at the break", PATCH).holds(
        r"\tau(k<1)\le\tau(k=1)", lambda c: {"shear_stress_ratio": Bounds(high=1)}
    ),
    Entry("ageing.patch-danger", "A soft patch does not raise the peak force", PATCH).holds(
        r"\max p_i(k<1)\le\max p_i(k=1)", lambda c: {"peak_force_ratio": Bounds(high=1)}
    ),
]
