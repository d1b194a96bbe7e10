"""What a user is told about a formula."""

import textwrap
from typing import Any

import numpy as np

from verify._cases.file import CaseFile
from verify._common.wording import figure, parameters
from verify._report.wording import case_of, counterexample
from verify._results.records import CaseResult, CheckResult, Verdict

_BANDS = 4


def worst_case(found: CheckResult) -> CaseResult:
    deciding = [case for case in found.cases if case.verdict == found.verdict]
    return max(deciding, key=lambda case: np.inf if case.error is None else case.error)


def trends(found: CheckResult) -> dict[str, list[dict[str, Any]]]:
    """For a refuted formula: the median error in a few bands of each parameter."""
    measured = [case for case in found.cases if case.error is not None]
    bands: dict[str, list[dict[str, Any]]] = {}
    for name in measured[0].parameters if measured and found.verdict == Verdict.REFUTED else ():
        values = sorted({case.parameters[name] for case in measured})
        for part in (
            np.array_split(range(len(values)), min(_BANDS, len(values))) if values[1:] else ()
        ):
            low, high = values[part[0]], values[part[-1]]
            errors = [c.error or 0.0 for c in measured if low <= c.parameters[name] <= high]
            bands.setdefault(name, []).append(
                {"from": low, "to": high, "error": float(np.median(errors))}
            )
    return bands


def where_it_overflows(found: CheckResult) -> str:
    """The cases that are not finite, by the parameters that set them apart from the rest."""
    broken = [c.parameters for c in found.cases if c.verdict == Verdict.REFUTED and c.remark]
    if not broken:
        return ""
    spans = []
    for name in broken[0]:
        theirs, all_ = (
            [p[name] for p in some] for some in (broken, [c.parameters for c in found.cases])
        )
        if min(theirs) > min(all_):
            spans.append(f"{name} ≥ {figure(min(theirs))}")
        if max(theirs) < max(all_):
            spans.append(f"{name} ≤ {figure(max(theirs))}")
    only = f", and only with {', '.join(spans)}" if spans else ""
    return f" That happens with {parameters(broken[0]) or 'these values'}, for one{only}."


def account(case: CaseFile, found: CheckResult) -> str:
    lines = [textwrap.fill(f"{found.verdict.upper()}. {found.reason}", 96)]
    if found.verdict == Verdict.CONFIRMED and found.order:
        lines.append(f"Observed order of the three-point scheme: {found.order:.2f}")
    if found.verdict == Verdict.INCONCLUSIVE and worst_case(found).parameters:
        lines.append(f"For instance with {parameters(worst_case(found).parameters)}")
    if found.counterexample:
        smallest = parameters(case_of(found, found.counterexample.case).parameters)
        lines += [
            f"Smallest counter-example: {smallest or 'the one case'}",
            f"  {counterexample(found)}",
        ]
    for k, repair in enumerate(found.repairs):
        lines.append(f"{'Or' if k else 'Confirmed repair'}: {repair.edit}")
        changed = {n: text for n, text in repair.let.items() if text != case.spec.let[n].text}
        lines += [
            f'  {name} = "{text}"'
            for name, text in (changed or {"formula": repair.formula}).items()
        ]
    if found.verdict == Verdict.REFUTED and not found.repairs:
        lines += ["No single edit mends it."] if found.latex and len(found.cases) > 1 else []
        lines += ["The median error, by parameter:"] if trends(found) else []
        for name, bands in trends(found).items():
            cells = [
                f"{' to '.join(dict.fromkeys(figure(band[end]) for end in ('from', 'to')))}: "
                f"{band['error']:.2g}"
                for band in bands
            ]
            lines.append(f"  {name}  {' | '.join(cells)}")
    return "\n".join(lines)
