"""Searching the single edits of a refuted formula for those that make it right."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from verify._cases.file import ROPE_TABLES, CaseFile
from verify._common import limits
from verify._formulas.edits import edits
from verify._formulas.evaluate import Budget
from verify._formulas.names import names_used, require_known
from verify._formulas.tree import ExpressionError, text_of, walk
from verify._jobs.check.experiment import Trial
from verify._jobs.check.formulas import Written
from verify._results.records import Repair

_MOST_OFFERED = 3
_EDIT_COST = 20_000  # of making and vetting an edit, in the operations of a `Budget`

Holds = Callable[[Written, Trial, Budget], bool]


class _Candidate(NamedTuple):
    kind: str
    words: str
    written: Written


def repairs(
    case: CaseFile,
    written: Written,
    trials: Sequence[Trial],
    fresh: Callable[[], Sequence[Trial]],
    holds: Holds,
) -> list[Repair]:
    """Edits that hold in all the trials and then in fresh ones, the simplest first.

    The first trial should be a cheap one that refutes the formula, since it sifts every edit.
    """
    known, budget = [*trials[0].point, *trials[0].coordinates], Budget(limits.REPAIR_OPERATIONS)

    def survives(candidate: Written, among: Sequence[Trial], budget: Budget) -> bool:
        try:
            require_known(candidate.formula, candidate.let, known)
            return all(holds(candidate, trial, budget) for trial in among)
        except ExpressionError:
            return False

    hits = []
    for candidate in _candidates(case, written, known):
        budget.left -= _EDIT_COST
        if budget.left < 0:
            break
        if survives(candidate.written, trials[:1], budget):
            hits.append(candidate)

    offered: dict[str, Repair] = {}

    def upheaval(candidate: _Candidate) -> int:
        return abs(_size(candidate.written) - _size(written))

    # A larger edit is mostly the least one in disguise, so the first size that holds ends it.
    for _, equally_simple in groupby(sorted(hits, key=upheaval), key=upheaval):
        for kind, words, mended in equally_simple:
            if kind not in offered and len(offered) < _MOST_OFFERED:
                old = all(survives(mended, [trial], Budget()) for trial in trials)
                if old and all(survives(mended, [trial], Budget()) for trial in fresh()):
                    offered[kind] = _as_text(case, written, mended, words)
        if offered:
            break
    return list(offered.values())


def _candidates(case: CaseFile, written: Written, known: list[str]) -> Iterator[_Candidate]:
    # A definition that the rope uses too cannot be changed without changing the solutions.
    of_rope = {
        n
        for _, value in case.values("vary", *ROPE_TABLES)
        for n in names_used(value.node, case.let)
    }
    trees = (written.formula, *written.let.values())
    indices = [node.parts[1].text for root in trees for node in walk(root) if node.kind == "series"]
    names = list(dict.fromkeys([*known, *indices, *written.let]))
    for kind, words, node in edits(written.formula, names):
        yield _Candidate(kind, words, Written(node, written.let))
    for name in (name for name in written.definitions() if name not in of_rope):
        for kind, words, node in edits(written.let[name], [n for n in names if n != name]):
            yield _Candidate(
                kind, f"in {name}: {words}", Written(written.formula, written.let | {name: node})
            )


def _size(written: Written) -> int:
    return sum(1 for root in (written.formula, *written.let.values()) for _ in walk(root))


def _as_text(case: CaseFile, before: Written, after: Written, words: str) -> Repair:
    let = {
        name: value.text if after.let[name] == before.let[name] else text_of(after.let[name])
        for name, value in case.spec.let.items()
    }
    return Repair(edit=words, formula=text_of(after.formula), let=let)
