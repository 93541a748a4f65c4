"""New Excel workbooks, and the limits on all workbooks."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from types import ModuleType
from typing import Any, BinaryIO, TypeAlias

from noncentral._cli.messages import excerpt

# Excel's own limits.
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
# Ours: openpyxl takes about a minute over this many.
MOST_CELLS = 5_000_000

# XML cannot hold this character. In a sheet's text it stands for a line break within a cell, so
# that a line's number is its row's.
LINE_BREAK = "\v"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_UNDECODED = re.compile("[\ud800-\udfff]")

Cell: TypeAlias = str | float


class Refusal(ValueError):
    """One of our own messages, as against the errors that a damaged workbook raises."""


def require_openpyxl() -> ModuleType:
    try:
        import openpyxl
    except ImportError:
        raise ImportError(
            "an .xlsx workbook needs openpyxl: pip install openpyxl, or the extra noncentral[excel]"
        ) from None
    return openpyxl


def check_size(rows: int, columns: int) -> None:
    """Refuse a sheet that is past a limit."""
    _check("rows", rows, MOST_ROWS)
    _check("columns", columns, MOST_COLUMNS)
    check_cells(rows * columns)


def check_cells(count: int) -> None:
    _check("cells", count, MOST_CELLS)


def _check(unit: str, size: int, limit: int) -> None:
    if size > limit:
        raise Refusal(f"a sheet is past the limit of {limit:,} {unit}: use CSV")


def write_workbook(stream: BinaryIO, rows: Iterable[Sequence[Cell]]) -> None:
    """One sheet, in which no text is a formula and each number has all its digits."""
    openpyxl = require_openpyxl()
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("results")

    def typed(value: Cell) -> Any:
        if value == "" or (isinstance(value, float) and math.isnan(value)):
            return None
        # Given a float, openpyxl would round it to 16 digits.
        cell = openpyxl.cell.WriteOnlyCell(sheet, _checked(str(value)))
        cell.data_type = "s" if isinstance(value, str) or math.isinf(value) else "n"
        return cell

    # A zip file needs a stream that can seek, and saving also removes openpyxl's temporary file.
    packed = io.BytesIO()
    try:
        for row in rows:
            sheet.append(list(map(typed, row)))
    finally:
        book.save(packed)
    stream.write(packed.getvalue())


def _checked(text: str) -> str:
    if _UNDECODED.search(text):
        raise ValueError(f"{excerpt(text)} is not UTF-8: for a workbook, give --encoding")
    if len(text) > _LONGEST_TEXT or _NOT_IN_XML.search(text):
        raise ValueError(
            f"a workbook cannot hold {excerpt(text)}: a cell has at most {_LONGEST_TEXT:,} "
            "characters, and no control characters"
        )
    return text
