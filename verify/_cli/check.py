"""`ropecheck check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from verify._cli.shared import AsJson, CaseFile, OneCase, Workers, progress_bar


def check(
    case_file: CaseFile,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report here.")] = None,
    case: OneCase = None,
    workers: Workers = None,
) -> None:
    """Check the formula of a case file against the solver, and try to mend it.

    Exits with 0 if it is confirmed, 1 if it is refuted, and 3 if the check is inconclusive.
    """
    from verify._cases.file import read_case
    from verify._files.provenance import provenance
    from verify._files.publish import publish, require_room
    from verify._harness.run import SEED
    from verify._jobs.check import api
    from verify._jobs.check.account import account
    from verify._jobs.check.run import run_check
    from verify._results.records import Results, Verdict

    file = read_case(case_file)
    if out:
        from verify._report.files import ENTRY_POINTS, report_files

        require_room(out, "check", ENTRY_POINTS)
    with progress_bar("Solving", logged=False) as progress:
        found = run_check(file, only_case=case, workers=workers, progress=progress)
    if out:
        record = provenance(
            ["check", case_file.name, *(["--case", str(case)] if case else [])], file.data, SEED
        )
        publish(out, "check", report_files(Results(provenance=record, checks=[found]), workers=1))
    print(json.dumps(api.as_json(found)) if as_json else account(file, found))
    if out and not as_json:
        print(f"Report: {out / 'index.html'}")
    raise typer.Exit({Verdict.CONFIRMED: 0, Verdict.REFUTED: 1}.get(found.verdict, 3))
