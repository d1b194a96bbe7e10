"""Checking a formula from Python."""

from dataclasses import dataclass, field
from typing import Any

from verify._cases.file import CaseSource, read_case
from verify._jobs.check.account import account, trends, worst_case
from verify._jobs.check.run import Formula, run_check
from verify._results.records import CheckResult, Repair, Verdict


@dataclass(frozen=True)
class CheckedFormula:
    """The verdict on a formula; `str()` gives the account that `ropecheck check` prints.

    `error` is the largest difference from the solver, relative to the disturbance, among the
    cases in which it is finite. `worst` holds the parameters of the worst case, and `order` the
    observed order of the three-point scheme.
    """

    verdict: Verdict
    error: float | None
    worst: dict[str, float]
    order: float | None
    repairs: list[Repair]
    _account: str = field(repr=False)

    def __str__(self) -> str:
        return self._account


def check(case: CaseSource, formula: Formula = None) -> CheckedFormula:
    """Hold a formula to the solver over samples of the case's [vary].

    `formula` takes the place of the case's own. It is an expression, or any callable whose
    parameters are names of [vary] and [let], and `i` and `x` (or `j` and `x`) for a field.
    Only an expression can be repaired.
    """
    file = read_case(case)
    found = run_check(file, formula)
    worst = worst_case(found).parameters
    return CheckedFormula(
        found.verdict, found.error, worst, found.order, found.repairs, account(file, found)
    )


def assert_confirmed(case: CaseSource, formula: Formula = None) -> None:
    """For a test suite: fail, with the whole account, unless the formula is confirmed."""
    __tracebackhide__ = True
    result = check(case, formula)
    if result.verdict != Verdict.CONFIRMED:
        raise AssertionError(str(result))


def as_json(found: CheckResult) -> dict[str, Any]:
    plain = found.model_dump(
        mode="json", include={"verdict", "error", "order", "reason", "repairs"}
    )
    return plain | {"worst": worst_case(found).parameters, "trends": trends(found)}
