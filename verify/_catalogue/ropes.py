"""The ropes that checks run on: one real one, and seeded ones far from unit values."""

from typing import NamedTuple

import numpy as np

import analytic
import discrete
from verify._harness.model import Case


class Belt(NamedTuple):
    diameter: float
    pitch: float
    thickness: float
    stiffness: float
    strength: float
    safety_factor: float
    shear_modulus: float
    shape_factor: float

    @property
    def working_load(self) -> float:
        return self.strength / self.safety_factor


# Steel-cord belt class ST3150, from makers' tables. G and k_G are assumptions.
ST3150 = Belt(0.008, 0.015, 0.022, 3.4e6, 52e3, 6.7, shear_modulus=1e6, shape_factor=1.0)

CABLE_COUNTS = (2, 3, 4, 5, 8, 13, 24)


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    """A number spread evenly over decades, rounded so that a reader can type it."""
    return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.3g}")


def random_rope(rng: np.random.Generator, cables: int) -> Case:
    """M, EF, c and the load per cable P, over the range of real ropes."""
    return {
        "M": cables,
        "EF": log_uniform(rng, 2e5, 3e7),
        "c": log_uniform(rng, 2e5, 3e7),
        "P": log_uniform(rng, 5e2, 5e4),
    }


def shear_length(case: Case) -> float:
    """sqrt(EF/c): the length over which a cable hands its force to a neighbour."""
    return float(np.sqrt(case["EF"] / case["c"]))


def formula_rope(case: Case) -> analytic.Rope:
    return analytic.Rope(case["M"], case["EF"], case["c"])


def solver_rope(case: Case) -> discrete.Rope:
    return discrete.Rope.flat(case["M"], case["EF"], case["c"])
