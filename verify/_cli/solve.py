"""`ropecheck solve`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from verify._cli.shared import AsJson, CaseFile, progress_bar

if TYPE_CHECKING:
    from verify._results.rope import SolvedRope

_GAPS_SHOWN = 10
_READINGS = {
    None: "",
    "shed": ", if partly damaged cables shed force to the others",
    "notch": ", if partly damaged cables keep their force and lose strength",
}


def solve(
    case_file: CaseFile,
    breaks: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="A damage list: CSV, TSV or xlsx.")
    ] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write tables and pictures here.")
    ] = None,
) -> None:
    """Solve one rope to its tolerance.

    Exits with 0, or with 3 if the tolerance was not reached.
    """
    from verify._jobs import solve as job
    from verify._results import rope as result

    with progress_bar("Solving"):
        rope = job.solve(case_file, breaks, out=out)
    summary = "\n".join(f"{label:16}{text}" for label, text in _summary(rope))
    print(json.dumps(result.as_json(rope)) if as_json else summary)
    if out and not as_json:
        print(f"Tables and pictures: {out}")
    if not rope.converged:
        print(f"ropecheck: the tolerance of {rope.tolerance:g} was not reached", file=sys.stderr)
        raise typer.Exit(3)


def _summary(rope: "SolvedRope") -> Iterator[tuple[str, str]]:
    force, slip, breaks = rope.peak_force, rope.peak_slip, rope.solution.problem.breaks
    yield "Peak force", f"{force.value / 1e3:.5g} kN in cable {force.number} at x = {force.x:g} m"
    if rope.concentration is not None:
        yield "Concentration", f"{rope.concentration:.5g}"
    if rope.safety_factor is not None:
        yield "Safety factor", f"{rope.safety_factor:.4g}{_READINGS[rope.safety_reading]}"
    yield "Largest slip", f"{1e3 * slip.value:.5g} mm in layer {slip.number} at x = {slip.x:g} m"
    widest = sorted(range(len(breaks)), key=lambda k: -abs(rope.gaps[k]))[:_GAPS_SHOWN]
    for k in sorted(widest):
        cut = breaks[k]
        yield "Gap", f"{1e3 * rope.gaps[k]:.5g} mm in cable {cut.cable} at x = {cut.x:g} m"
    if len(breaks) > len(widest):
        yield "", f"and {len(breaks) - len(widest)} smaller; --json and --out have them all"
    yield "Error estimate", f"{rope.error:.1e} (tolerance {rope.tolerance:g})"
    if listed := rope.damage_list:
        columns = ", ".join(
            role if role == heading else f"{role} ({heading!r})"
            for role, heading in listed.columns.items()
        )
        yield (
            "Damage list",
            f"{listed.breaks} break{'s' * (listed.breaks != 1)} read, from the columns {columns}",
        )
        yield "", f"ignored: {', '.join(map(repr, listed.ignored)) or 'no column'}"
    for warning in rope.warnings:
        yield "Warning", warning.message
