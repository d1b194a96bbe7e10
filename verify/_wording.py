"""Numbers and findings in words, for the terminal and the report alike."""

from collections.abc import Mapping
from typing import Any

from verify._results import CaseResult, CheckResult


def figure(value: Any, digits: int = 3) -> str:
    if value is None:
        return "–"
    if isinstance(value, list):
        return f"[{', '.join(figure(item, digits) for item in value)}]"
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)


def percent(error: float | None) -> str:
    """An error relative to the disturbance."""
    if error is None:
        return "–"
    if error >= 10:
        return f"{error:.0e}×" if error >= 1e4 else f"{error:.0f}×"
    return (
        f"{float(f'{100 * error:.2g}'):g}\N{NO-BREAK SPACE}%" if error >= 1e-4 else f"{error:.1e}"
    )


def size_of(slip: CheckResult) -> str:
    return str(slip.verdict) if slip.real_rope_error is None else percent(slip.real_rope_error)


def parameters(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {figure(value, 6)}" for name, value in values.items())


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
