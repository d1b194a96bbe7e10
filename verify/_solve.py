"""One rope from a case file."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import discrete
from verify import _limits
from verify._cases.build import Built, blaming, build
from verify._cases.damage import read_damage
from verify._cases.file import CaseSource, read_case
from verify._cases.vary import only_point
from verify._harness.fields import window
from verify._harness.model import Array
from verify._parallel import single_threaded

_FEWEST_STATIONS = 120


@dataclass(frozen=True)
class SolvedRope:
    """A solved case, in SI units. `force` and `slip` are [station, cable or layer].

    Peaks are over the whole rope, not only the stations. `concentration` is the peak force over
    the mean per cable, and `safety_factor` the least ratio of a cable's strength to its force.
    `error` is the estimated error of forces, slips and gaps, relative to their disturbance.
    """

    stations: Array
    force: Array
    slip: Array
    gaps: Array
    peak_force: discrete.Peak
    peak_slip: discrete.Peak
    concentration: float | None
    safety_factor: float | None
    error: float
    tolerance: float
    solution: discrete.Solution = field(repr=False)

    @property
    def converged(self) -> bool:
        return self.error <= self.tolerance


def solve(case: CaseSource, breaks: str | os.PathLike[str] | None = None) -> SolvedRope:
    """Solve a case to its tolerance; `breaks` is a damage list to add to the case's own breaks."""
    file = read_case(case)
    point, damage = only_point(file), [] if breaks is None else read_damage(Path(breaks))
    with blaming(file, point):
        built = build(file, point, damage)
        return single_threaded(lambda: solve_built(built))


def solve_built(built: Built) -> SolvedRope:
    solution = discrete.solve(built.problem, built.tolerance)
    assert solution.error is not None
    x = stations_to_draw(solution) if built.stations is None else built.stations
    peak, mean = solution.peak_force, solution.total_force / built.problem.rope.cables
    # Between fixed ends the load is computed, so round-off must not pass for one.
    loaded = mean > 1e-9 * abs(peak.value)
    used = 0.0 if built.strength is None else solution.peak_utilisation(built.strength).value
    return SolvedRope(
        stations=x,
        force=solution.force(x),
        slip=solution.slip(x),
        gaps=solution.gaps,
        peak_force=peak,
        peak_slip=solution.peak_slip,
        concentration=peak.value / mean if loaded else None,
        safety_factor=1 / used if used > 0 else None,
        error=solution.error,
        tolerance=built.tolerance,
        solution=solution,
    )


def as_json(rope: SolvedRope) -> dict[str, Any]:
    force, slip = rope.peak_force, rope.peak_slip
    return {
        "stations": rope.stations.tolist(),
        "force": rope.force.tolist(),
        "slip": rope.slip.tolist(),
        "gaps": rope.gaps.tolist(),
        "peak": {
            "force": force.value,
            "cable": force.number,
            "x": force.x,
            "concentration": rope.concentration,
        },
        "largest_slip": {"slip": slip.value, "layer": slip.number, "x": slip.x},
        "safety_factor": rope.safety_factor,
        "error": rope.error,
        "tolerance": rope.tolerance,
    }


def stations_to_draw(solution: discrete.Solution) -> Array:
    """The solver's own grid is dense where the fields change fast."""
    (low, high), edges = window(solution.problem), solution.grid.edges
    grid = discrete.Grid([low, *edges[(low < edges) & (edges < high)], high])
    most = _limits.FIELD_VALUES // (4 * solution.problem.rope.cables)
    while grid.cells < min(_FEWEST_STATIONS, most // 2):
        grid = grid.halved()
    return np.asarray(grid.edges)
