"""A case file as an experiment for the harness."""

from dataclasses import dataclass

import numpy as np

import discrete
from verify._cases.build import blaming, build
from verify._cases.file import CaseFile
from verify._cases.schema import Quantity as Asked
from verify._cases.vary import Point
from verify._common import limits
from verify._common.extent import sections_of, shear_length, window
from verify._harness.compare import Settling, settling
from verify._harness.fields import rope_fields, stations_around
from verify._harness.model import Array, Case, Quantities, Quantity, Reference
from verify._harness.references import Solve, on_rope

_MOST_SECTIONS = 12


@dataclass(frozen=True)
class Trial:
    """A solved point of [vary], with the coordinates at which a formula is to be evaluated."""

    point: Point
    coordinates: dict[str, Array]
    reference: Reference
    ladder: Settling


def require_checkable(case: CaseFile, asked: Asked, point: Point) -> int:
    """The number of cables, once it is clear that this point can be checked."""
    with blaming(case, point):
        problem = build(case, point).problem
        with case.at("rope.cables"):
            if problem.rope.cables > limits.CHECK_CABLES:
                raise ValueError(f"a check may have {limits.CHECK_CABLES:,} cables at most")
        with case.at("check.quantity"):
            if asked == "gap" and not problem.breaks:
                raise ValueError("a gap needs a break")
    return problem.rope.cables


def trial(case: CaseFile, asked: Asked, point: Point) -> Trial:
    with blaming(case, point):
        problem, given, _, _ = build(case, point)
        discrete.Grid.graded(
            problem
        )  # refuses what has no solution before lengths are taken from it
        everywhere = _stations(problem)
        x = everywhere if given is None else np.unique(given)

        def measure(_: Case, solve: Solve) -> Quantities:
            solution = solve(problem, np.union1d(x, everywhere))
            mean = solution.total_force / problem.rope.cables
            # The whole fields come too: they show whether the grids settled.
            found = {f"whole {name}": q for name, q in rope_fields(solution, everywhere).items()}
            if asked == "gap":
                return found | {asked: Quantity(solution.gaps[0], "m")}
            if asked == "peak_force":
                return found | {asked: Quantity(solution.peak_force.value, "N", mean)}
            return found | {asked: rope_fields(solution, x)[asked]}

        reference = on_rope(measure, ladder=problem.softening is None)(point)
    # Slip is read just right of a break, and a formula with sign(x - l) must be too.
    at_break = np.isin(x, [cut.x for cut in problem.breaks])
    right = x + at_break * np.maximum(np.spacing(np.abs(x)), 1e-100)
    coordinates: dict[str, Array] = {
        "force": {"x": x[:, None], "i": np.arange(1.0, problem.rope.cables + 1)[None]},
        "slip": {"x": right[:, None], "j": np.arange(1.0, problem.rope.layers + 1)[None]},
    }.get(asked, {})
    return Trial(point, coordinates, reference, settling(reference))


def _stations(problem: discrete.Problem) -> Array:
    sections, (low, high) = sections_of(problem), window(problem)
    some = sections[:: -(-len(sections) // _MOST_SECTIONS)]
    length = shear_length(problem.rope)
    return stations_around(some, 0.1 * length, (1 + problem.rope.cables / 3) * length, low, high)
