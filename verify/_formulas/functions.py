"""The functions that an expression may call, in doubles, with the number of their arguments."""

from collections.abc import Callable
from typing import Any

import numpy as np

Function = Callable[..., Any]

_OF_ONE = ("sqrt", "exp", "expm1", "log", "log1p", "log10", "abs", "sign", "floor", "ceil")
_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
RECIPROCALS = {
    "csc": "sin",
    "sec": "cos",
    "cot": "tan",
    "csch": "sinh",
    "sech": "cosh",
    "coth": "tanh",
}
PERIODIC = ("sin", "cos", "tan", "cot", "sec", "csc")


def _reciprocal(function: Function) -> Function:
    return lambda x: 1 / function(x)


def _special(name: str) -> Function:
    def function(*arguments: Any) -> Any:
        import scipy.special

        return getattr(scipy.special, name)(*arguments)

    return function


_gamma = _special("gamma")


def _double_factorial(n: Any) -> Any:
    continued = 2 ** (n / 2) * _gamma(n / 2 + 1) * np.where(n % 2, np.sqrt(2 / np.pi), 1)
    return np.where(n % 1 == 0, continued, np.nan)


_ELEMENTARY: dict[str, tuple[Function, int]] = {
    **{name: (getattr(np, name), 1) for name in (*_OF_ONE, *_TRIGONOMETRIC)},
    **{f"a{name}": (getattr(np, f"arc{name}"), 1) for name in _TRIGONOMETRIC},
    **{name: (_reciprocal(getattr(np, of)), 1) for name, of in RECIPROCALS.items()},
    "min": (np.minimum, 2),
    "max": (np.maximum, 2),
    "mod": (np.mod, 2),
    "atan2": (np.arctan2, 2),
}
_SPECIAL: dict[str, tuple[Function, int]] = {
    "cbrt": (np.cbrt, 1),
    "gamma": (_gamma, 1),
    "factorial": (lambda n: _gamma(n + 1), 1),
    "factorial2": (_double_factorial, 1),
    "binomial": (_special("binom"), 2),
    "erf": (_special("erf"), 1),
    "erfc": (_special("erfc"), 1),
    **{f"bessel{kind}": (_special(f"{kind}v"), 2) for kind in "jyik"},
}
SPELLINGS = {
    "ln": "log",
    "lg": "log10",
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "cth": "coth",
    "tg": "tan",
    "ctg": "cot",
    "cosec": "csc",
    "sgn": "sign",
    "arctg": "atan",
    "arsh": "asinh",
    "arch": "acosh",
    "arth": "atanh",
    **{f"arc{name}": f"a{name}" for name in _TRIGONOMETRIC},
    **{f"ar{name}": f"a{name}" for name in _TRIGONOMETRIC[3:]},
}

FUNCTIONS = _ELEMENTARY | _SPECIAL
FUNCTIONS |= {spelling: FUNCTIONS[name] for spelling, name in SPELLINGS.items()}

# These names stay functions before a bracket, even in a file that defines them too.
RESERVED = {*_ELEMENTARY, "ln"}

OPERATORS: dict[str, Function] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negative": np.negative,
}
