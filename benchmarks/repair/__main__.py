"""Plants seeded single slips in right formulas, and counts those refuted and those repaired."""

import argparse
import random
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import joblib
import numpy as np

import verify
from benchmarks.repair.formulas import FORMULAS
from benchmarks.repair.slips import slipped
from verify._cases.file import read_case
from verify._cases.vary import sample
from verify._formulas.evaluate import evaluate

Case = dict[str, Any]


def with_text(case: Case, formula: str, let: dict[str, str]) -> Case:
    return case | {"let": let, "check": case["check"] | {"formula": formula}}


def values(case: Case) -> np.ndarray:
    """At points that no check uses, to tell without the solver whether two formulas agree."""
    file = read_case(case)
    assert file.spec.check and file.spec.check.formula
    where = {
        "x": np.array([[-0.2 * ("left" not in case)], [0.1], [0.45]]),
        "i": np.array([[1, 2]]),
        "j": 1,
    }
    found = [
        evaluate(file.spec.check.formula.node, point | where, file.let)
        for point in sample(file, 30, seed=7)
    ]
    return np.array([np.broadcast_to(value, (3, 2)) for value in found])


def same(one: Case, other: Case) -> bool:
    right = values(one)
    return bool(np.all(np.abs(values(other) - right) <= 1e-9 * np.abs(right).max()))


def planted(name: str, count: int) -> Iterator[tuple[str, str, Case]]:
    case, rng, seen = FORMULAS[name], random.Random(name), set()
    texts = {"formula": case["check"]["formula"], **case["let"]}
    while len(seen) < count:
        (key,) = rng.choices(list(texts), [len(text) for text in texts.values()])
        slip = slipped(texts[key], list(case["vary"]), rng)
        if slip is None or slip[1] in seen or slip[1] == texts[key]:
            continue
        changed = texts | {key: slip[1]}
        wrong = with_text(case, changed.pop("formula"), changed)
        try:
            values(wrong)
        except ValueError:  # not a formula at all: `check` refuses it as bad input
            continue
        seen.add(slip[1])
        yield slip[0], f"{key} = {slip[1]}", wrong


def outcome(name: str, wrong: Case) -> str:
    right, result = FORMULAS[name], verify.check(wrong)
    if same(right, wrong):
        return "same value" if result.verdict == "confirmed" else "WRONG VERDICT"
    if result.verdict != "refuted":
        return "WRONG VERDICT"
    if not all(
        same(right, with_text(right, repair.formula, repair.let)) for repair in result.repairs
    ):
        return "WRONG REPAIR"
    return "repaired" if result.repairs else "only refuted"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", type=int, default=12, help="slips in each formula")
    slips = [(name, *slip) for name in FORMULAS for slip in planted(name, parser.parse_args().each)]
    for case in FORMULAS.values():
        verify.assert_confirmed(case)
    found = joblib.Parallel(-1)(joblib.delayed(outcome)(name, wrong) for name, _, _, wrong in slips)
    for (name, kind, text, _), result in zip(slips, found, strict=True):
        if result not in ("repaired", "same value"):
            print(f"{result}: {name}, {kind}: {text}")
    print(f"{len(slips)} slips in {len(FORMULAS)} formulas:", dict(Counter(found)))
    print("kinds:", dict(Counter(kind for _, kind, _, _ in slips)))
    changed = len(found) - found.count("same value")
    wrong = any(result.isupper() for result in found)
    return 1 if wrong or found.count("repaired") < 0.9 * changed else 0


if __name__ == "__main__":
    sys.exit(main())
