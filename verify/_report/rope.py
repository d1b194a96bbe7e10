"""The tables and pictures of one solved rope."""

import json

import numpy as np
import pandas as pd

from verify._report.files import figure_files
from verify._report.tables import csv
from verify._results.records import Figure, Panel, Series
from verify._results.rope import Array, SolvedRope, as_json, stations_to_draw
from verify._results.series import series, surface

_CURVES = 5


def rope_files(rope: SolvedRope) -> dict[str, str]:
    def by_station(field: Array, column: str, unit: str) -> str:
        frame = pd.DataFrame(field).rename(columns=lambda k: f"{column} {k + 1} ({unit})")
        frame.insert(0, "x (m)", rope.stations)
        return csv(frame)

    breaks = rope.solution.problem.breaks
    rows = [(cut.cable, cut.x, cut.loss, gap) for cut, gap in zip(breaks, rope.gaps, strict=True)]
    return {
        "solution.json": json.dumps(as_json(rope)) + "\n",
        "force.csv": by_station(rope.force, "cable", "N"),
        "slip.csv": by_station(rope.slip, "layer", "m"),
        "gaps.csv": csv(pd.DataFrame(rows, columns=["cable", "x (m)", "loss", "gap (m)"])),
    } | figure_files(_figures(rope))


def _figures(rope: SolvedRope) -> dict[str, Figure]:
    solution, peak = rope.solution, rope.peak_force
    x, breaks = stations_to_draw(solution), solution.problem.breaks
    force, cables = solution.force(x) / 1e3, np.arange(1, solution.problem.rope.cables + 1)
    marks = [series("peak", [peak.x], [peak.number], "points")]
    if breaks:
        marks.append(
            series("break", [cut.x for cut in breaks], [cut.cable for cut in breaks], "crosses")
        )
    painted = surface("force (kN)", x, cables, force.T, float(force.mean()))

    # Slip jumps at a break, so each station is read on both sides.
    twice = np.repeat(x, 2)
    slip = 1e3 * np.stack([solution.slip(x, "left"), solution.slip(x)], axis=1).reshape(
        len(twice), -1
    )
    across = series("force", cables, solution.force(peak.x)[0] / 1e3, "marked")
    profiles = [
        Panel(
            x_label="x (m)", y_label="force (kN)", series=_liveliest("cable", x, force, peak.number)
        ),
        Panel(
            x_label="x (m)",
            y_label="slip (mm)",
            series=_liveliest("layer", twice, slip, rope.peak_slip.number),
        ),
        Panel(
            title=f"at x = {peak.x:.4g} m", x_label="cable", y_label="force (kN)", series=[across]
        ),
    ]
    force_map = Panel(x_label="x (m)", y_label="cable", surface=painted, series=marks)
    return {
        "figures/force-map": Figure(caption="Force over cables and length.", panels=[force_map]),
        "figures/profiles": Figure(
            caption="The most disturbed cables and layers.", panels=profiles
        ),
    }


def _liveliest(column: str, x: Array, field: Array, always: int) -> list[Series]:
    ranked = np.argsort(-np.ptp(field, axis=0), kind="stable")[: _CURVES - 1] + 1
    return [series(f"{column} {n}", x, field[:, n - 1]) for n in sorted({always, *ranked.tolist()})]
