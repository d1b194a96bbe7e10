"""The functions that an expression may call, with the number of arguments that each takes."""

from collections.abc import Callable
from typing import Any

import numpy as np

_OF_ONE = ("sqrt", "exp", "expm1", "log", "log1p", "log10", "abs", "sign", "floor", "ceil")
_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
_RECIPROCALS = {
    "csc": "sin",
    "sec": "cos",
    "cot": "tan",
    "csch": "sinh",
    "sech": "cosh",
    "coth": "tanh",
}


def _reciprocal(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda x: 1 / function(x)


FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    **{name: (getattr(np, name), 1) for name in (*_OF_ONE, *_TRIGONOMETRIC)},
    **{f"a{name}": (getattr(np, f"arc{name}"), 1) for name in _TRIGONOMETRIC},
    **{name: (_reciprocal(getattr(np, of)), 1) for name, of in _RECIPROCALS.items()},
    "ln": (np.log, 1),
    "min": (np.minimum, 2),
    "max": (np.maximum, 2),
    "mod": (np.mod, 2),
    "atan2": (np.arctan2, 2),
}

OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
}
