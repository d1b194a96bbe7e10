"""`ropecheck verify`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from verify._cli.shared import OneCase, Workers, progress_bar
from verify._errors import InputError

if TYPE_CHECKING:
    from verify._results import Results


def verify(
    prefixes: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID-PREFIX]...", help="Only the checks whose ids start so."),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("reports"),
    no_figures: Annotated[bool, typer.Option("--no-figures", help="Draw no figures.")] = False,
    against: Annotated[
        Path | None, typer.Option(metavar="RESULTS.json", help="List what changed since this run.")
    ] = None,
    case: OneCase = None,
    seed: Annotated[int | None, typer.Option(min=0, help="Draw other cases.")] = None,
    workers: Workers = None,
) -> None:
    """Check the papers' formulas against the solver, and write the report.

    Exits with 0 if every verdict is as expected and nothing changed, and with 1 if not.
    """
    from verify._catalogue import select
    from verify._harness.run import SEED, jobs_of, run_papers
    from verify._provenance import provenance
    from verify._publish import publish, require_room
    from verify._regression import differences, read_results
    from verify._report.files import ENTRY_POINTS, report_files
    from verify._report.topics import surprises

    prefixes = prefixes or []
    if against and case:
        raise InputError("--against compares whole checks, so it does not go with --case")
    stored = read_results(against) if against else None
    if seed is None:
        stored_seed = stored.provenance.get("seed") if stored else None
        seed = stored_seed if isinstance(stored_seed, int) and stored_seed >= 0 else SEED
    papers = select(prefixes)
    jobs = jobs_of([check for paper in papers for check in paper.checks], seed)
    inputs = [([c.id for c in checks], values) for checks, n, values in jobs if case in (None, n)]
    if case and not inputs:
        raise InputError(f"none of these checks has a case {case}")

    complete = not prefixes and not case
    if not complete and _holds_complete_report(out):
        out = out / "partial"
    baseline_is_there = against and against.resolve() == (out / "results.json").resolve()
    also_ours = ["results.json"] if baseline_is_there else []
    require_room(out, "verify", ENTRY_POINTS, also_ours)

    with progress_bar("Solving") as progress:
        results = run_papers(papers, seed, only_case=case, workers=workers, progress=progress)
    options = ["--seed", str(seed), *(["--case", str(case)] if case else [])]
    recorded = provenance(
        ["verify", *prefixes, *options, *["--no-figures"] * no_figures], inputs, seed
    )
    results = results.model_copy(update={"provenance": recorded | {"complete": complete}})
    with progress_bar("Drawing") as progress:
        files = report_files(results, not no_figures, workers, progress)
    publish(out, "verify", files, also_ours)

    _summarise(results, one_case=case is not None)
    changes = differences(stored, results, prefixes) if stored else []
    if stored:
        print(f"Against {against}: {len(changes) or 'no'} changes", *changes, sep="\n  ")
    print(f"Report: {out / 'index.html'}")
    raise typer.Exit(1 if changes or surprises(results) else 0)


def _holds_complete_report(folder: Path) -> bool:
    from verify._regression import read_results

    try:
        return bool(read_results(folder / "results.json").provenance.get("complete"))
    except InputError:
        return False


def _summarise(results: "Results", one_case: bool) -> None:
    from verify._report.topics import chapters, counts, surprises
    from verify._wording import figure, parameters

    for check in results.checks if one_case else ():
        (found,) = check.cases
        print(f"{check.id} ({check.form}): {found.verdict}, error {figure(found.error)}")
        print(f"  {parameters(found.parameters)}")
    found_counts = ", ".join(f"{count} {verdict}" for verdict, count in counts(results))
    print(f"{len(results.checks)} checks: {found_counts}")
    slips = [topic.id for chapter in chapters(results) for topic in chapter.slips]
    if slips:
        listed = f"Do not use as printed: {', '.join(slips)}"
        print(textwrap.fill(listed, 96, subsequent_indent="  ", break_on_hyphens=False))
    for check in surprises(results):
        print(
            f"NOT AS EXPECTED: {check.id} ({check.form}) is {check.verdict}, not {check.expected}"
        )
        print(f"  {check.reason}")
    if not surprises(results) and not one_case:
        print("Every verdict is as expected.")
