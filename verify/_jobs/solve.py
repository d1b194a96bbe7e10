"""One rope from a case file."""

from collections.abc import Mapping
from pathlib import Path

import discrete
from verify._cases.build import Built, blaming, build
from verify._cases.damage import read_damage
from verify._cases.file import CaseSource, read_case
from verify._cases.vary import only_point
from verify._common.parallel import single_threaded
from verify._files.provenance import provenance, provenance_file
from verify._files.publish import publish, require_room
from verify._files.text import PathLike
from verify._results.rope import SolvedRope, stations_to_draw


def solve(
    case: CaseSource, breaks: PathLike | None = None, *, out: PathLike | None = None
) -> SolvedRope:
    """Solve a case to its tolerance; `breaks` is a damage list to add to the case's own breaks.

    With `out`, its tables and pictures are written to that folder.
    """
    if out is not None:
        require_room(Path(out), "solve", ["solution.json"])
    file = read_case(case)
    point, damage = only_point(file), [] if breaks is None else read_damage(Path(breaks))
    with blaming(file, point):
        built = build(file, point, damage)
        rope = single_threaded(lambda: solve_built(built))
    if out is not None:
        from verify._report.rope import rope_files

        inputs = [file.data if isinstance(case, Mapping) else Path(case).read_bytes()]
        arguments = ["solve", Path(file.name).name]
        if breaks is not None:
            inputs.append(Path(breaks).read_bytes())
            arguments += ["--breaks", Path(breaks).name]
        record = provenance_file(provenance(arguments, inputs))
        publish(Path(out), "solve", rope_files(rope) | record)
    return rope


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
