"""Check a formula, solve or sweep a rope, and study the convergence of any numbers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify._check.api import CheckedFormula as CheckedFormula
    from verify._check.api import assert_confirmed as assert_confirmed
    from verify._check.api import check as check
    from verify._convergence import Convergence as Convergence
    from verify._convergence import convergence_study as convergence_study
    from verify._errors import InputError as InputError
    from verify._results import Repair as Repair
    from verify._results import Verdict as Verdict
    from verify._solve import SolvedRope as SolvedRope
    from verify._solve import solve as solve
    from verify._sweep import sweep as sweep

# Imported on first use, so that the command starts fast.
_HOMES = {
    "CheckedFormula": "verify._check.api",
    "Convergence": "verify._convergence",
    "InputError": "verify._errors",
    "Repair": "verify._results",
    "SolvedRope": "verify._solve",
    "Verdict": "verify._results",
    "assert_confirmed": "verify._check.api",
    "check": "verify._check.api",
    "convergence_study": "verify._convergence",
    "solve": "verify._solve",
    "sweep": "verify._sweep",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(_HOMES)
