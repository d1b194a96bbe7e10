"""How the catalogue is written: one entry for each formula, with a check for each of its forms."""

from collections.abc import Callable, Iterable
from typing import Any, Self

from verify._harness.model import Case, Check, Experiment, Prediction
from verify._results.records import Coverage, Form, Verdict

Formula = Callable[[Case], Prediction]


class Entry:
    """Each method adds a check with the verdict that it is expected to get.

    After the formula come the functions of `analytic` that it calls; options are those of `Check`.
    """

    def __init__(self, id: str, title: str, experiment: Experiment | None = None) -> None:
        self.checks: list[Check] = []
        self._id, self._title, self._experiment = id, title, experiment

    def holds(self, latex: str, formula: Formula, *functions: Any, **options: Any) -> Self:
        return self._add("printed", Verdict.CONFIRMED, latex, formula, functions, options)

    def fails(self, latex: str, formula: Formula, *functions: Any, **options: Any) -> Self:
        return self._add("printed", Verdict.REFUTED, latex, formula, functions, options)

    def corrected(self, latex: str, formula: Formula, *functions: Any, **options: Any) -> Self:
        return self._add("corrected", Verdict.CONFIRMED, latex, formula, functions, options)

    def derived(self, latex: str, formula: Formula, *functions: Any, **options: Any) -> Self:
        return self._add("derived", Verdict.CONFIRMED, latex, formula, functions, options)

    def approximates(
        self, form: Form, latex: str, formula: Formula, *functions: Any, **options: Any
    ) -> Self:
        return self._add(form, Verdict.APPROXIMATE, latex, formula, functions, options)

    def unreadable(self, latex: str, reason: str) -> Self:
        return self._declare(Verdict.UNREADABLE, latex, reason)

    def untestable(self, latex: str, reason: str) -> Self:
        return self._declare(Verdict.UNTESTABLE, latex, reason)

    def _declare(self, verdict: Verdict, latex: str, reason: str) -> Self:
        self.checks.append(Check(self._id, "printed", self._title, latex, verdict, note=reason))
        return self

    def _add(
        self,
        form: Form,
        expected: Verdict,
        latex: str,
        formula: Formula,
        functions: tuple[Any, ...],
        options: dict[str, Any],
    ) -> Self:
        experiment = options.pop("experiment", self._experiment)
        named = (self._id, form, self._title, latex)
        self.checks.append(Check(*named, expected, experiment, formula, functions, **options))
        return self


def checks_of(entries: Iterable[Entry]) -> list[Check]:
    return [check for entry in entries for check in entry.checks]


def checked(item: str, subject: str, *ids: str) -> Coverage:
    return Coverage(item=item, subject=subject, checks=list(ids))


def defined(item: str, subject: str, reason: str) -> Coverage:
    return Coverage(item=item, subject=subject, status="definition", reason=reason)


def not_testable(item: str, subject: str, reason: str, *ids: str) -> Coverage:
    return Coverage(
        item=item, subject=subject, status="untestable", reason=reason, checks=list(ids)
    )
