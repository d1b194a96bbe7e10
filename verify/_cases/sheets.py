"""A CSV, TSV or xlsx file as rows of cells, in each way that it could be meant."""

import csv
import io
import warnings
import zipfile
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from verify._common import limits
from verify._common.errors import InputError
from verify._files.text import decoded, read_bytes

Cell = str | float


class Sheet(NamedTuple):
    """A worksheet, or a text file split at one `delimiter`. Rows come with their numbers."""

    title: str
    delimiter: str
    rows: list[tuple[int, list[Cell]]]
    fault: str = ""


def read_sheets(path: Path) -> list[Sheet]:
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{path}: this is an old .xls or a protected workbook; save it as .xlsx or CSV"
        )
    if content.startswith(b"PK\x03\x04"):
        sheets = _worksheets(content, path)
    else:
        text = decoded(content, str(path))
        sheets = [_split(text, delimiter) for delimiter in "\t;,|"]
    if any(len(sheet.rows) > limits.TABLE_ROWS for sheet in sheets):
        raise InputError(f"{path}: a table may have {limits.TABLE_ROWS:,} rows at most")
    return sheets


def _split(text: str, delimiter: str) -> Sheet:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[tuple[int, list[Cell]]] = []
    start = 1
    try:
        for cells in islice(reader, limits.TABLE_ROWS + 1):
            # A quote left open would swallow the rows after it without a word.
            if any(
                delimiter in line and line.strip()[:1].isdigit()
                for c in cells
                for line in c.split("\n")[1:]
            ):
                return Sheet("", delimiter, rows, f"row {start}: a quote seems to be left open")
            rows.append((start, [cell.strip() for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        return Sheet("", delimiter, rows, f"row {start}: {error}")
    return Sheet("", delimiter, rows)


def _worksheets(content: bytes, path: Path) -> list[Sheet]:
    import openpyxl

    def cells(stored_values: bool) -> dict[str, list[Any]]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored_values)
        found = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # the stored ones may be wrong
            rows = islice(sheet.iter_rows(), limits.TABLE_ROWS + 1)
            found[sheet.title] = [row[: limits.TABLE_COLUMNS] for row in rows]
        return found

    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > limits.UNPACKED_BYTES:
            raise ValueError(f"it may unpack to {limits.UNPACKED_BYTES:,} bytes at most")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = cells(stored_values=True), cells(stored_values=False)
        return [
            Sheet(
                title,
                "",
                [
                    (n, list(map(_cell, *pair)))
                    for n, pair in enumerate(zip(rows, formulas[title], strict=True), 1)
                ],
            )
            for title, rows in values.items()
        ]
    except Exception as error:  # a damaged workbook can fail in any layer of the library
        raise InputError(f"{path}: cannot read this as an xlsx workbook: {error}") from error


def _cell(cell: Any, source: Any) -> Cell:
    value = cell.value
    if value is None:
        return "a formula with no stored value" if source.data_type == "f" else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return " ".join(str(value).split())
    # What is shown as 50% is stored as 0.5, whatever the header says.
    shown_as_percent = "%" in cell.number_format.replace('"%"', "").replace("\\%", "")
    return f"{100 * value:.14e}%" if shown_as_percent else float(value)
