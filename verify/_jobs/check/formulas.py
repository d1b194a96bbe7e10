"""A user's formula, as text or as a Python callable, to its values in a trial."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from verify._cases.file import CaseFile
from verify._common.errors import InputError
from verify._formulas import tree
from verify._formulas.evaluate import Array, Budget, evaluate
from verify._formulas.names import names_used, require_known
from verify._formulas.parse import suggestion
from verify._formulas.tree import ExpressionError, Node
from verify._formulas.typeset import latex_of
from verify._jobs.check.experiment import Trial


class Written(NamedTuple):
    formula: Node
    let: dict[str, Node]

    def __call__(self, trial: Trial, budget: Budget | None = None) -> Array:
        return evaluate(self.formula, {**trial.point, **trial.coordinates}, self.let, budget)

    def definitions(self) -> list[str]:
        return [name for name in names_used(self.formula, self.let) if name in self.let]

    def latex(self, quantity: str) -> str:
        lines = [
            (quantity.replace("_", ""), self.formula),
            *((n, self.let[n]) for n in self.definitions()),
        ]
        return r",\quad ".join(
            f"{latex_of(tree.name(name))}={latex_of(node)}" for name, node in lines
        )


def from_callable(
    function: Callable[..., Any], case: CaseFile, coordinates: tuple[str, ...]
) -> Callable[[Trial], Array]:
    """Each parameter is passed by its name, and a field is asked for one point at a time."""
    offered = [
        *case.spec.vary,
        *filter(lambda name: _is_constant(case, name), case.let),
        *coordinates,
    ]
    parameters = inspect.signature(function).parameters.values()
    named = [p for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
    for p in (p for p in named if p.default is p.empty and p.name not in offered):
        hint = suggestion(p.name, offered) or f"; it may take {', '.join(offered)}"
        raise InputError(f"{case.name}: the formula's parameter {p.name!r} is unknown{hint}")
    takes_all = any(p.kind == p.VAR_KEYWORD for p in parameters)
    wanted = offered if takes_all else [p.name for p in named if p.name in offered]
    by_position = [p.name for p in named if p.kind == p.POSITIONAL_ONLY and p.name in offered]

    def value(known: dict[str, Any]) -> float:
        by_name = {name: known[name] for name in wanted if name not in by_position}
        try:
            result = function(*(known[name] for name in by_position), **by_name)
        except ArithmeticError:
            return np.nan
        except ValueError as error:
            if "math domain" not in str(error) and "expected a" not in str(error):
                raise
            return np.nan
        if np.size(result) != 1 or np.asarray(result).dtype.kind not in "iufcO" or result is None:
            raise InputError(f"{case.name}: the formula must return one number, not {result!r:.60}")
        return np.nan if np.iscomplexobj(result) else float(np.asarray(result).item())

    def values(trial: Trial) -> Array:
        known: dict[str, Any] = dict(trial.point)
        known |= {
            n: float(evaluate(case.let[n], trial.point, case.let)) for n in wanted if n in case.let
        }
        if not coordinates:
            return np.asarray(value(known))
        index, columns = coordinates[0], trial.coordinates[coordinates[0]].ravel()
        stations = trial.coordinates["x"].ravel().tolist()
        return np.array(
            [[value(known | {index: int(n), "x": x}) for n in columns] for x in stations]
        )

    return values


def _is_constant(case: CaseFile, name: str) -> bool:
    """Whether a definition has one value in each case, and so needs no index."""
    try:
        require_known(case.let[name], case.let, case.spec.vary)
    except ExpressionError:
        return False
    return True
