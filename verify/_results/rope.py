"""One solved rope."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

import discrete
from verify._common import limits
from verify._common.extent import window
from verify._results.records import Caution

Array = NDArray[np.float64]

Reading = Literal["shed", "notch"]

_FEWEST_STATIONS = 120


class Listed(NamedTuple):
    """What was read from a damage list: the heading that served each role, and the other ones."""

    breaks: int
    columns: dict[str, str]
    ignored: list[str]


@dataclass(frozen=True)
class SolvedRope:
    """A solved case, in SI units. `force` and `slip` are [station, cable or layer].

    Peaks are over the whole rope, not only the stations. `concentration` is the peak force over
    the mean per cable, and `safety_factor` the least ratio of a cable's strength to its force;
    with partial damage, `safety_reading` says which reading of it gave the lower one.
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
    safety_reading: Reading | None = None
    warnings: list[Caution] = field(default_factory=list)
    damage_list: Listed | None = None

    @property
    def converged(self) -> bool:
        return self.error <= self.tolerance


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
        "safety_reading": rope.safety_reading,
        "damage_list": rope.damage_list and rope.damage_list._asdict(),
        "warnings": [warning.model_dump() for warning in rope.warnings],
        "error": rope.error,
        "tolerance": rope.tolerance,
    }


def concentration(solution: discrete.Solution) -> float | None:
    """The peak force over the mean per cable, if the rope carries a load."""
    peak, mean = solution.peak_force.value, solution.total_force / solution.problem.rope.cables
    # Between fixed ends the load is computed, so round-off must not pass for one.
    return peak / mean if mean > 1e-9 * abs(peak) else None


def stations_to_draw(solution: discrete.Solution) -> Array:
    """The solver's own grid is dense where the fields change fast."""
    (low, high), edges = window(solution.problem), solution.grid.edges
    grid = discrete.Grid([low, *edges[(low < edges) & (edges < high)], high])
    most = limits.FIELD_VALUES // (4 * solution.problem.rope.cables)
    while grid.cells < min(_FEWEST_STATIONS, most // 2):
        grid = grid.halved()
    return np.asarray(grid.edges)
