"""Convergence studies, verdicts on formulas, and case files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify._convergence import Convergence as Convergence
    from verify._convergence import convergence_study as convergence_study
    from verify._errors import InputError as InputError

# Imported on first use, so that the command starts fast.
_HOMES = {
    "Convergence": "verify._convergence",
    "InputError": "verify._errors",
    "convergence_study": "verify._convergence",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(_HOMES)
