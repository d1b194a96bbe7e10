"""The value of a tree, over whole arrays at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from verify._common import limits
from verify._formulas.functions import FUNCTIONS, OPERATORS
from verify._formulas.tree import ExpressionError, Node

Array = NDArray[np.float64]
Definitions = Mapping[str, Node]

_CALL_COST = 1_000  # in array elements, which take about a nanosecond each


@dataclass
class Budget:
    """Arithmetic operations that may still be spent."""

    left: float = limits.OPERATIONS

    def spend(self, *shapes: tuple[int, ...]) -> None:
        size = math.prod(map(math.prod, shapes))
        if size > _CALL_COST:
            size = math.prod(np.broadcast_shapes(*shapes))
        self.left -= size + _CALL_COST
        if size > limits.ARRAY_VALUES or self.left < 0:
            raise ExpressionError(
                f"the sums are too long: the limits are {limits.ARRAY_VALUES:,} values at once "
                f"and "
                f"{limits.OPERATIONS:,} operations in all"
            )


def evaluate(
    node: Node, values: Mapping[str, ArrayLike], let: Definitions, budget: Budget | None = None
) -> Array:
    """A definition is evaluated where it is used, so it sees the indices of the sums around it.

    What overflows or is undefined comes back as an infinity or a NaN.
    """
    scope = {"pi": np.asarray(np.pi)} | {k: np.asarray(v, dtype=float) for k, v in values.items()}
    # Overflow is left to a caller who listens for it.
    with np.errstate(all="ignore", over="call" if np.geterr()["over"] == "call" else "ignore"):
        return np.asarray(_value(node, scope, let, budget or Budget()))


def _value(node: Node, scope: dict[str, Array], let: Definitions, budget: Budget) -> Array:
    if node.kind == "number":
        return np.asarray(float(node.text))
    if node.kind == "name":
        return (
            scope[node.text] if node.text in scope else _value(let[node.text], scope, let, budget)
        )
    if node.kind == "series":
        return _series(node, scope, let, budget)
    arguments = [_value(part, scope, let, budget) for part in node.parts]
    budget.spend(*(argument.shape for argument in arguments))
    if node.kind == "negation":
        return -arguments[0]
    function = OPERATORS[node.text] if node.kind == "operation" else FUNCTIONS[node.text][0]
    return np.asarray(function(*arguments))


def _series(node: Node, scope: dict[str, Array], let: Definitions, budget: Budget) -> Array:
    """The index runs along a new first axis; limits that are arrays mask it."""
    term, index, *bounds = node.parts
    low, high = (_whole(node.text, _value(limit, scope, let, budget)) for limit in bounds)
    terms = high.max() - low.min() + 1
    if terms > limits.SUM_TERMS:
        raise ExpressionError(
            f"a {node.text} may have {limits.SUM_TERMS:,} terms at most, not {terms:g}"
        )
    empty = np.asarray(0.0 if node.text == "Sum" else 1.0)
    if terms < 1:
        return empty
    axes = max(value.ndim for value in scope.values())
    if axes >= 16:
        raise ExpressionError("sums are nested too deeply")
    steps = (low.min() + np.arange(terms)).reshape(-1, *[1] * axes)
    values = _value(term, scope | {index.text: steps}, let, budget)
    budget.spend(steps.shape, low.shape, high.shape, values.shape)
    values = np.where((low <= steps) & (steps <= high), values, empty)
    return np.asarray(values.sum(axis=0) if node.text == "Sum" else values.prod(axis=0))


def _whole(kind: str, limit: Array) -> Array:
    whole = np.round(limit)
    for wrong in limit[~(np.abs(limit - whole) <= 1e-9)]:
        raise ExpressionError(f"the limits of a {kind} must be whole numbers, not {wrong:g}")
    return np.asarray(whole)
