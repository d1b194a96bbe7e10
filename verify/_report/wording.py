"""Findings in words, for the terminal and the report alike."""

from verify._common.wording import figure, percent
from verify._results.records import CaseResult, CheckResult


def size_of(slip: CheckResult) -> str:
    return str(slip.verdict) if slip.real_rope_error is None else percent(slip.real_rope_error)


def case_of(check: CheckResult, number: int) -> CaseResult:
    return next(case for case in check.cases if case.number == number)


def counterexample(check: CheckResult) -> str:
    """What the formula and the solver give in the smallest case that refutes it."""
    assert check.counterexample is not None
    found = check.counterexample.difference
    digits = 4
    while digits < 10 and figure(found.formula, digits) == figure(found.solver, digits):
        digits += 1
    formula, solver = (
        "not finite" if value is None else f"{figure(value, digits)} {found.unit}".strip()
        for value in (found.formula, found.solver)
    )
    where = f" at {found.where}" if found.where else ""
    quantity = found.quantity.replace("_", " ")
    return f"{quantity}{where}: {formula} by the formula, {solver} by the solver"
