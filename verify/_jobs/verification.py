"""The outcome of a run of many checks."""

from dataclasses import dataclass, field
from pathlib import Path

from verify._report.topics import surprises
from verify._results.records import Results, Verdict


@dataclass(frozen=True)
class Verification:
    """The verdicts of a run; `str()` gives what the command prints.

    `verdicts` are by id and form. `surprises` are the keys of those that were not expected, and
    `changes` say what differs from the baseline. `report` is its first page, if one was written.
    """

    verdicts: dict[tuple[str, str], Verdict]
    surprises: list[tuple[str, str]]
    changes: list[str]
    report: Path | None
    _summary: str = field(repr=False)
    _results: Results = field(repr=False)

    @property
    def passed(self) -> bool:
        return not self.surprises and not self.changes

    def __str__(self) -> str:
        return self._summary


def verification(
    results: Results,
    lines: list[str],
    against: Path | None,
    changes: list[str],
    out: Path | None,
    strict: bool = False,
) -> Verification:
    report, unexpected = out and out / "index.html", surprises(results)
    if against:
        lines = [*lines, f"Against {against}: {len(changes) or 'no'} changes"]
    lines = [*lines, *(f"  {change}" for change in changes), *[f"Report: {report}"] * bool(report)]
    return Verification(
        {(check.id, check.form): check.verdict for check in results.checks},
        [(c.id, c.form) for c in results.checks if c in unexpected or (strict and c.warnings)],
        changes,
        report,
        "\n".join(lines),
        results,
    )
