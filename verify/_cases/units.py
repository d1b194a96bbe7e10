"""Units to SI."""

import re
from functools import cache
from typing import Any, Literal

Dimension = Literal["number", "length", "force", "modulus", "area", "force per length"]

SI_UNITS: dict[Dimension, str] = {
    "number": "",
    "length": "m",
    "force": "N",
    "modulus": "Pa",
    "area": "m^2",
    "force per length": "N/m",
}
_CYRILLIC = {
    "м": "m",
    "мм": "mm",
    "см": "cm",
    "км": "km",
    "Н": "N",
    "кН": "kN",
    "МН": "MN",
    "МПа": "MPa",
}
# Pint reads arithmetic too; it is given only products of plain units with small powers.
_FACTOR = r"(?:[A-Za-z_µμ]{1,20}|°|%)(?:(?:\^|\*\*)-?[1-4]|[²³])?"
_UNIT = re.compile(rf"{_FACTOR}(?: ?[*/·] ?{_FACTOR}){{0,3}}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def unit_size(unit: str) -> tuple[float, Dimension]:
    """One of this unit in SI, and what it measures."""
    spelt = _CYRILLIC.get(unit, unit)
    if not _UNIT.fullmatch(spelt):
        raise ValueError(f"{unit[:40]!r} is not a unit")
    try:
        one = _registry().Quantity(1.0, spelt.replace("·", "*").replace("°", "degree"))
        sizes = {
            kind: one.to(si).magnitude
            for kind, si in SI_UNITS.items()
            if one.is_compatible_with(si)
        }
    except Exception as error:  # Pint's errors have no common base
        raise ValueError(f"{unit!r} is not a unit") from error
    for kind, size in sizes.items():
        return float(size), kind
    raise ValueError(f"{unit!r} is not a unit of length, force, modulus or angle")


def in_si(value: float, unit: str, wanted: Dimension | None) -> float:
    size, found = unit_size(unit)
    require_dimension(repr(unit), found, wanted)
    # Rounded, so that 300 cm is exactly the 3 m at which a rope ends.
    return value if size == 1 else float(f"{value * size:.15g}")


def require_dimension(subject: str, found: Dimension, wanted: Dimension | None) -> None:
    if wanted not in (None, found):
        example = f", in {SI_UNITS[wanted]} say" if wanted and SI_UNITS[wanted] else ""
        raise ValueError(f"{subject} is a {found}, but a {wanted} is needed{example}")
