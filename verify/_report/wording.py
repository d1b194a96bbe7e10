"""Findings in words, for the terminal and the report alike."""

from verify._common.wording import digits_apart, figure, parameters, percent
from verify._results.records import CaseResult, CheckResult, Covered


def size_of(slip: CheckResult) -> str:
    return str(slip.verdict) if slip.real_rope_error is None else percent(slip.real_rope_error)


def case_of(check: CheckResult, number: int) -> CaseResult:
    return next(case for case in check.cases if case.number == number)


def counterexample(check: CheckResult) -> str:
    """What the formula and the solver give in the smallest case that refutes it."""
    assert check.counterexample is not None
    found = check.counterexample.difference
    digits = digits_apart(found.formula or 0.0, found.solver or 0.0, least=4)
    formula, solver = (
        "not finite" if value is None else f"{figure(value, digits)} {found.unit}".strip()
        for value in (found.formula, found.solver)
    )
    where = f" at {found.where}" if found.where else ""
    quantity = found.quantity.replace("_", " ")
    return f"{quantity}{where}: {formula} by the formula, {solver} by the solver"


def covered(span: Covered) -> str:
    parts = [
        f"{name} from {figure(low, 6)} to {figure(high, 6)}"
        for name, (low, high) in span.ranges.items()
    ]
    if span.stations:
        x = " to ".join(dict.fromkeys(f"{station:g}" for station in span.stations))
        parts.append(f"{span.columns} at x = {x} m")
    sentences = [", ".join(parts) or "one rope"]
    if span.never_varied:
        sentences.append(f"Never varied: {parameters(span.never_varied)}")
    if span.outside:
        sentences.append(
            f"It also holds in {span.outside} case{'s' * (span.outside > 1)} just outside that"
        )
    return ". ".join(sentences) + "."


def upshot(check: CheckResult) -> str:
    kinds = ", ".join(dict.fromkeys(warning.kind for warning in check.warnings))
    return "; ".join(filter(None, [check.repairs[0].edit if check.repairs else "", kinds]))
