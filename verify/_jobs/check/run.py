"""The study of a user's formula, by the same harness as the catalogue's."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from verify._cases.build import blaming
from verify._cases.file import CaseFile
from verify._cases.schema import COORDINATES
from verify._cases.vary import Point, sample
from verify._common.errors import InputError
from verify._common.parallel import Progress, run_all
from verify._formulas.evaluate import Array, Budget
from verify._formulas.names import require_known
from verify._formulas.parse import parse
from verify._harness.compare import Outcome, compare, comparisons
from verify._harness.judge import judge
from verify._harness.model import Check
from verify._harness.run import SEED
from verify._jobs.check.account import where_it_overflows
from verify._jobs.check.experiment import Trial, require_checkable, trial
from verify._jobs.check.formulas import Written, from_callable
from verify._jobs.check.repair import repairs
from verify._results.records import CheckResult, Verdict

Formula = str | Callable[..., Any] | None

_FRESH_CASES = 12
_WORTH_WORKERS = 300  # cables, summed over the cases; below it, starting them takes longer


def run_check(
    case: CaseFile,
    formula: Formula = None,
    *,
    only_case: int | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    if case.spec.check is None:
        raise InputError(f"{case.name}: check: this table is missing")
    asked = case.spec.check.quantity
    values, written = _formula(case, formula)
    numbered = list(enumerate(sample(case, case.spec.check.samples, SEED), start=1))
    if only_case is not None:
        if only_case > len(numbered):
            raise InputError(f"{case.name}: there is no case {only_case}, only {len(numbered)}")
        numbered = [numbered[only_case - 1]]
    points = [point for _, point in numbered]

    def solved(points: Sequence[Point], progress: Progress | None = None) -> list[Trial]:
        cables = sum(require_checkable(case, asked, point) for point in points)
        tasks: list[Callable[[], Trial]] = [partial(trial, case, asked, point) for point in points]
        return run_all(tasks, workers if cables > _WORTH_WORKERS else 1, progress)

    def outcome(values: Callable[[Trial], Array], number: int, found: Trial) -> Outcome:
        return compare(
            check,
            lambda _: {asked: values(found)},
            number,
            found.point,
            found.reference,
            found.ladder,
        )

    def holds(candidate: Written, found: Trial, budget: Budget) -> bool:
        predicted = candidate(found, budget)
        (quick,) = comparisons({asked: predicted}, found.reference.best)
        return quick.error() <= check.tolerance and (
            outcome(lambda _: predicted, 0, found).result.verdict == Verdict.CONFIRMED
        )

    @cache
    def fresh() -> list[Trial]:
        drawn = sample(case, _FRESH_CASES, SEED + 1, corners=False)
        return solved([point for point in drawn if point not in points])

    check = Check(
        id="formula",
        form="printed",
        title=f"{asked.replace('_', ' ')}, from {Path(case.name).name}",
        latex=written.latex(asked) if written else "",
        expected=None,
    )
    trials = solved(points, progress)
    outcomes = []
    for (number, point), found in zip(numbered, trials, strict=True):
        with blaming(case, point), case.at("check.formula") if written else nullcontext():
            outcomes.append(outcome(values, number, found))

    refuting = [
        found
        for found, o in zip(trials, outcomes, strict=True)
        if o.result.verdict == Verdict.REFUTED
    ]
    mended = []
    if refuting and written and only_case is None:
        # Corners hide many edits (2 cables, a factor of 1), so an inner point sifts better.
        mended = repairs(case, written, [refuting[-1], *trials], fresh, holds)
    if refuting and not mended:
        moving = [name for name in points[0] if len({point[name] for point in points}) > 1]
        check = replace(check, mapped_over={name: case.label(name) for name in moving[:10]})
    result = judge(check, outcomes)
    reason = result.reason + where_it_overflows(result)
    return result.model_copy(update={"repairs": mended, "reason": reason})


def _formula(case: CaseFile, given: Formula) -> tuple[Callable[[Trial], Array], Written | None]:
    assert case.spec.check is not None
    coordinates = COORDINATES[case.spec.check.quantity]
    if callable(given):
        return from_callable(given, case, coordinates), None
    with case.at("check.formula"):
        if given is not None:
            node = parse(given)
            require_known(node, case.let, {*case.spec.vary, *coordinates})
        elif case.spec.check.formula is None:
            raise ValueError("this is missing")
        else:
            node = case.spec.check.formula.node
    written = Written(node, case.let)
    return written.__call__, written
