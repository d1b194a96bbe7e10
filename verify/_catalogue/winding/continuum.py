"""The limit of thin turns: the solver converges to it, and the rings fall short of it."""

import numpy as np

from analytic import winding
from verify._catalogue.entry import Entry
from verify._catalogue.winding import bobbins
from verify._harness.model import Array, Case, Experiment, Prediction, Quantities, Quantity
from verify._harness.references import by_refinement

_PLACES = 12
_LAYERS = (288, 384, 516, 684, 912, 1224, 1632)  # multiples of _PLACES, so that faces coincide


def _cases(rng: np.random.Generator) -> list[Case]:
    cases = [bobbins.real_bobbin(36), *(bobbins.random_bobbin(rng, N) for N in (12, 12, 24))]
    return [c | {"ϖδ": round(np.sqrt(c["Bl"] / c["Bn"]) * c["h"] / c["R0"], 3)} for c in cases]


def _radii(case: Case) -> Array:
    return np.asarray(case["R0"] + case["N"] * case["h"] * np.arange(_PLACES) / _PLACES)


def _measure(case: Case, layers: int) -> Quantities:
    pressure = bobbins.thinly_wound(case, layers).pressure[:: layers // _PLACES]
    return {"pressure": Quantity(pressure, "Pa", x=_radii(case), x_label="radius (m)")}


def _rings(case: Case) -> Prediction:
    turns = winding.wind(bobbins.formula_bobbin(case), bobbins.formula_tensions(case))
    return {"pressure": turns.pressure[:: case["N"] // _PLACES]}


THIN = Experiment("winding.thin", _cases, by_refinement(_measure, _LAYERS, "radial differences", 1))

ENTRIES = [
    Entry("winding.continuum", "The continuum limit", THIN).derived(
        r"\delta\,\theta(\rho)=(\rho^{\varpi-1}+\rho^{-\varpi-1})\int_\rho^R\frac{\chi(s)\,ds}{s^"
        r"\varpi+s^{-\varpi}}",
        lambda c: {"pressure": bobbins.continuum(c, _radii(c))},
        winding.continuum_pressure,
        note="For f = 1. Layer by layer, the solver approaches it at first order.",
    ),
    Entry("winding.thickness", "Rings of real thickness against the continuum", THIN).approximates(
        "printed",
        r"\text{rings of thickness }\delta=h/R_0",
        _rings,
        winding.wind,
        approximate_within=1.0,
        mapped_over={"ϖδ": "ϖ δ (–)"},
        note="The two models part at first order in ϖδ. Which is nearer a real pack, whose cables "
        "do lie in separate turns, this cannot say.",
    ),
]
