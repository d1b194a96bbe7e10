"""A damage list: a table with the columns cable, x and perhaps loss."""

import math
import re
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from verify._cases.numerals import decimal_mark, number_and_unit
from verify._cases.sheets import Cell, Sheet, read_sheets
from verify._cases.units import Dimension, in_si
from verify._common.errors import InputError

_DIMENSIONS: dict[str, Dimension] = {"cable": "number", "x": "length", "loss": "number"}
# The second x is Cyrillic. A unit stands in brackets, or after a space, a comma, / or _.
_HEADING = re.compile(
    r"(cable|x|х|loss)(?:\s*[(\[]\s*(.*?)\s*[)\]]|(?:[\s,/_]+(?:in\s+)?|(?=[%#]))(.+))?"
)
_NO_UNIT = ("", "-", "–", "#", "№", "no", "no.", "nr", "nr.", "number", "fraction")
_HEADER_WITHIN = 100


class Damage(NamedTuple):
    place: str
    cable: float
    x: float
    loss: float


class _Column(NamedTuple):
    name: str
    position: int
    unit: str


def read_damage(path: Path) -> list[Damage]:
    sheets = read_sheets(path)
    headed = [(sheet, at) for sheet in sheets if (at := _header_row(sheet)) is not None]
    if not headed:
        raise InputError(f"{path}: no row is a header that names the columns `cable` and `x`")
    if len(headed) > 1 and not headed[0][0].delimiter:
        titles = " and ".join(repr(sheet.title) for sheet, _ in headed[:2])
        raise InputError(f"{path}: the sheets {titles} both hold a damage list; keep one")
    sheet, at = headed[0]
    file = f"{path}: sheet {sheet.title!r}, " if sheet.title else f"{path}: "
    if sheet.fault:
        raise InputError(file + sheet.fault)

    (number, header), rows = sheet.rows[at], sheet.rows[at + 1 :]
    try:
        columns = _checked_columns(header)
    except ValueError as error:
        raise InputError(f"{file}row {number}: {error}") from error
    named = max(k for k, cell in enumerate(header) if cell != "") + 1
    picked = [
        (number, cells, [cells[c.position] if c.position < len(cells) else "" for c in columns])
        for number, cells in rows
    ]
    texts = [cell for _, _, ours in picked for cell in ours if isinstance(cell, str)]
    mark = decimal_mark(texts, sheet.delimiter)

    damage = []
    for number, cells, ours in picked:
        place = f"{file}row {number}, "
        if sheet.delimiter == "," and any(cells[named:]):
            raise InputError(
                f"{file}row {number}: there are more cells than headings; if the commas are "
                "decimal ones, save the table with semicolons between its cells"
            )
        if any(cell != "" for cell in ours):
            values = {
                c.name: _value(cell, c, mark, place) for c, cell in zip(columns, ours, strict=True)
            }
            damage.append(Damage(place, values["cable"], values["x"], values.get("loss", 1.0)))
    return damage


def _header_row(sheet: Sheet) -> int | None:
    for at, (_, cells) in enumerate(sheet.rows[:_HEADER_WITHIN]):
        if {"cable", "x"} <= {column.name for column in _columns(cells)}:
            return at
    return None


def _columns(header: list[Cell]) -> list[_Column]:
    columns = []
    for position, cell in enumerate(header):
        if match := _HEADING.fullmatch(
            " ".join(str(cell)[:80].lower().split()).removeprefix("#").strip()
        ):
            name, bracketed, bare = match[1].replace("х", "x"), match[2], match[3]
            unit = bracketed or bare or ""
            unit = "" if unit in _NO_UNIT or (name == "cable" and bracketed) else unit
            # "x mm" is the column x; "cable type" is another column.
            if not (bare and unit) or (name != "cable" and _measures(unit, name)):
                columns.append(_Column(name, position, unit))
    return columns


def _measures(unit: str, name: str) -> bool:
    try:
        return in_si(1.0, unit, _DIMENSIONS[name]) > 0
    except ValueError:
        return False


def _checked_columns(header: list[Cell]) -> list[_Column]:
    columns = _columns(header)
    names = [column.name for column in columns]
    for column in columns:
        if names.count(column.name) > 1:
            raise ValueError(f"two columns are named {column.name!r}")
        if column.unit:
            in_si(1.0, column.unit, _DIMENSIONS[column.name])
    for cell in header if "loss" not in names else ():
        first_word = re.split(r"[\W_]+", str(cell)[:80].lower())[0]
        if first_word.startswith("loss") or get_close_matches(first_word, ["loss"], cutoff=0.85):
            raise ValueError(
                f"if the column {cell!r} is the loss, name it `loss`; if not, rename it"
            )
    return columns


def _value(cell: Cell, column: _Column, mark: str, place: str) -> float:
    try:
        if cell == "":
            if column.name == "loss":
                return 1.0
            raise ValueError("the cell is empty")
        size, unit = number_and_unit(cell, mark) if isinstance(cell, str) else (cell, "")
        if unit and column.name == "cable":
            raise ValueError(f"{cell!r} is not the number of one cable")
        if unit := unit.lower() or column.unit:
            size = in_si(size, unit, _DIMENSIONS[column.name])
        if not math.isfinite(size):
            raise ValueError("the number is not finite")
    except ValueError as error:
        raise InputError(f"{place}{column.name}: {error}") from error
    return size
