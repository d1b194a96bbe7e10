"""[winding] (1)-(10), against the radial solver on the same layers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from analytic import winding
from analytic.winding import printed
from verify._catalogue.entry import Entry, Formula
from verify._catalogue.winding import bobbins
from verify._harness.model import Array, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import directly


def _unit_tension(case: Case) -> float:
    """T_0: the first turn's tension per cable."""
    return float(case["T1"] / case["m"])


def _measure(case: Case) -> Quantities:
    found, turns = bobbins.wound(case), np.arange(1, case["N"] + 1)
    tension, unit = found.tension * bobbins.width(case), _unit_tension(case)
    theta = found.pressure * case["t"] * case["R0"] / unit
    upsilon = (
        found.displacement * case["Bn"] * case["E"] * case["R0"] * case["t"] / (unit * case["h"])
    )
    values = {
        "pressure": (found.pressure, "Pa"),
        "tension": (tension, "N"),
        "displacement": (found.displacement, "m"),
        "θ": (theta, ""),
        "τ": (tension / case["T1"], ""),
        "υ": (upsilon, ""),
    }
    return {name: Quantity(*value, x=turns, x_label="turn") for name, value in values.items()}


def _experiment(name: str, counts: Sequence[int], **options: Any) -> Experiment:
    def cases(rng: np.random.Generator) -> list[Case]:
        seeded = [
            bobbins.random_bobbin(rng, N) | {"edge": round(rng.uniform(0.3, 3), 2)}
            for N in counts[1:]
        ]
        return [case | options for case in (bobbins.real_bobbin(counts[0]), *seeded)]

    return Experiment(name, cases, directly(_measure, "radial differences in pressure"))


RINGS = _experiment("winding.rings", (36, 1, 2, 3, 4, 7, 90))
LATER = _experiment("winding.later", (36, 3, 4, 5, 12))
FIRST, SECOND, THIRD, FOURTH = (_experiment(f"winding.{n}", [n] * 4) for n in (1, 2, 3, 4))
FRICTION = _experiment("winding.friction", (36, 4, 5, 20), **{"friction turns": 3, "mu": 0.12})
SLACK = _experiment(
    "winding.slack", (36, 5, 30, 90), slack=True, **{"friction turns": 2, "mu": 0.2}
)


def _turns(case: Case) -> winding.Turns:
    return winding.wind(
        bobbins.formula_bobbin(case),
        bobbins.formula_tensions(case),
        confinement=bobbins.confinement(case),
        compression=not case.get("slack", False),
    )


def _in_si(case: Case) -> Prediction:
    return dict(zip(("pressure", "tension", "displacement"), _turns(case), strict=False))


def _reduced_inputs(case: Case) -> tuple[Array, float, float]:
    chi = bobbins.formula_tensions(case) / case["T1"]
    return chi, case["h"] / case["R0"], bobbins.formula_bobbin(case).anisotropy


def _named(rings: winding.Rings) -> Prediction:
    return dict(zip("θτυ", rings, strict=False))


def _reduced(form: Callable[..., winding.Rings]) -> Formula:
    return lambda c: _named(form(*_reduced_inputs(c), confinement=bobbins.confinement(c)))


def _printed_inputs(case: Case) -> tuple[Array, float, float, Array]:
    chi, delta, anisotropy = _reduced_inputs(case)
    return chi, delta, (anisotropy * delta) ** 2, bobbins.confinement(case)


def _ring_by_ring(*forms: Callable[..., winding.Rings]) -> Formula:
    """On top of the mended second ring; the last form serves for all the rings that remain."""

    def formula(case: Case) -> Prediction:
        chi, delta, anisotropy = _reduced_inputs(case)
        rings = winding.second_ring(
            chi[:2], delta, anisotropy, confinement=bobbins.confinement(case)[:2, :2]
        )
        for k in range(case["N"] - 2):
            rings = forms[min(k, len(forms) - 1)](*_printed_inputs(case), rings.initial)
        return _named(rings)

    return formula


def _theta(case: Case) -> Prediction:
    bobbin, pressure = bobbins.formula_bobbin(case), _turns(case).pressure
    return {"θ": printed.reduced_pressure(bobbin, pressure, _unit_tension(case))}


_ROUND_OFF = {
    "tolerance": 1e-11,
    "tolerance_reason": "On the same layers only round-off is allowed.",
}
_SECOND = (
    r"\tau_{1,2}=\xi\frac{\upsilon_{1,%s}+\Pi_1}{\rho_1},\quad\upsilon_{1,2}="
    r"-\frac{\theta_{2,2}\rho_{3/2}+\Pi_1\xi/\rho_1}{2%sf_{1,2}\rho_{1/2}+\xi/\rho_1}"
)

ENTRIES = [
    Entry("winding.1", "Hooke's law along the rope (1)", RINGS).holds(
        r"T_{i,j}=B_{\text{тр}}E\,h\,t\,m\frac{u_{i,j}+U_i}{r_i}",
        lambda c: {"tension": printed.hooke_tension(bobbins.formula_bobbin(c), _turns(c))},
        printed.hooke_tension,
        **_ROUND_OFF,
    ),
    Entry("winding.2", "Hooke's law through the pack (2), (3)", RINGS).holds(
        r"q_{1,j}=-\frac{u_{1,j}B_{1,j}E}{h/2},\quad q_{i,j}=B_{i,j}E\frac{u_{i-1,j}-u_{i,j}}h",
        lambda c: {
            "pressure": printed.hooke_pressure(
                bobbins.formula_bobbin(c), _turns(c), bobbins.confinement(c)
            )
        },
        printed.hooke_pressure,
        **_ROUND_OFF,
    ),
    Entry("winding.4", "Equilibrium of a turn (4)", RINGS)
    .unreadable(
        r"\frac{q_{i,j}}{mt}=q_{i,j}r_{i-1/2}-q_{i+1,j}r_{i+1/2}",
        "T_{i,j} has slipped out of the fraction and stands alone above it, with q_{i,j} in its "
        "place.",
    )
    .corrected(
        r"\frac{T_{i,j}}{mt}=q_{i,j}r_{i-1/2}-q_{i+1,j}r_{i+1/2}",
        _in_si,
        winding.wind,
        note="The whole dimensional model (1)-(4) is compared.",
        **_ROUND_OFF,
    ),
    Entry("winding.reduced-pressure", "The reduced pressure θ", RINGS)
    .fails(
        r"\theta_{i,j}=\frac{q_{i,j}+R_0}{T_0}",
        _theta,
        printed.reduced_pressure,
        note="It adds a length to a pressure. The right numerator stands on a line of its own "
        "above.",
    )
    .corrected(
        r"\theta_{i,j}=\frac{q_{i,j}\,t\,R_0}{T_0}",
        _reduced(winding.reduced_rings),
        winding.reduced_rings,
        **_ROUND_OFF,
    ),
    Entry("winding.5", "The reduced equations (5)-(7), for any number of turns", RINGS).holds(
        r"\tau_i=\xi\frac{\upsilon_i+\Pi_i}{\rho_i}=\theta_i\rho_{i-1/2}-\theta_{i+1}\rho_{i"
        r"+1/2},\quad"
        r"\theta_i=f_i(\upsilon_{i-1}-\upsilon_i)",
        _reduced(winding.reduced_rings),
        winding.reduced_rings,
        **_ROUND_OFF,
    ),
    Entry("winding.first-ring", "The first ring", FIRST).holds(
        r"\theta_{1,1}=\frac{\chi_1}{\rho_{1/2}},\quad\upsilon_{1,1}=-\frac{"
        r"\theta_{1,1}}{2f_{1,1}}",
        lambda c: _named(printed.first_ring(*_printed_inputs(c))),
        printed.first_ring,
        **_ROUND_OFF,
    ),
    Entry("winding.second-ring", "The second ring", SECOND)
    .fails(
        _SECOND % ("1", r"\xi "),
        lambda c: _named(printed.second_ring(*_printed_inputs(c))),
        printed.second_ring,
        note="τ_{1,2} uses υ_{1,1} for υ_{1,2}, and υ_{1,2} has a stray ξ in its denominator.",
    )
    .corrected(
        _SECOND % ("2", ""), _reduced(winding.second_ring), winding.second_ring, **_ROUND_OFF
    ),
    Entry("winding.8", "The third ring (8)", THIRD).holds(
        r"[A]\{\upsilon\}=\{B\},\quad A_{2,2}=f_{2,3}\rho_{3/2}+\xi/\rho_2",
        _ring_by_ring(printed.third_ring),
        printed.third_ring,
        **_ROUND_OFF,
    ),
    Entry("winding.fourth-ring", "The fourth ring", FOURTH).holds(
        r"A_{2,2}=f_{2,4}\rho_{3/2}+f_{3,4}\rho_{5/2}+\xi/\rho_2,\quad A_{3,3}=f_{3,4}\rho_{5/2}+"
        r"\xi/\rho_3",
        _ring_by_ring(printed.third_ring, printed.fourth_ring),
        printed.fourth_ring,
        note="The stray glyphs ς in A_{1,1} and ι in Π_4 are read as ξ and τ.",
        **_ROUND_OFF,
    ),
    Entry("winding.10", "Any later ring (9), (10)", LATER).holds(
        r"A_{i,i}=f_{i,j}\rho_{i-1/2}+f_{i+1,j}\rho_{i+1/2}+\frac\xi{\rho_i},\quad "
        r"A_{i,i+1}=-f_{i+1,j}\rho_{i+1/2},\quad B_i=-\Pi_i\frac\xi{\rho_i}",
        _ring_by_ring(printed.later_ring),
        printed.later_ring,
        **_ROUND_OFF,
    ),
    Entry("winding.friction-turns", "Friction turns and the law of tension", FRICTION)
    .untestable(
        r"i_{\text{тр}},\quad\chi_j,\quad f_{i,j}",
        "The text stops before it gives the rule for friction turns, the law χ_j or f_{i,j}.",
    )
    .derived(
        r"\chi_j=\chi_{j+1}e^{-2\pi\mu}\text{ for }j\le i_{\text{тр}}",
        _in_si,
        winding.tension_law,
        note="Our reading: the capstan law holds the turns that never leave the bobbin.",
        **_ROUND_OFF,
    ),
    Entry("winding.no-compression", "Cables take no compression", SLACK)
    .untestable(
        r"\tau_{i,j}\ge0", "The abstract rules compression out, but the text stops before the rule."
    )
    .derived(
        r"\tau_{i,j}=\frac\xi{\rho_i}\max(\upsilon_{i,j}+\Pi_i,\,0)",
        _in_si,
        winding.wind,
        note="Our reading: a turn that would be compressed goes slack.",
        **_ROUND_OFF,
    ),
]
