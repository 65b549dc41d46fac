"""The sheets of an Excel workbook as tables."""

import warnings
import zipfile
from collections.abc import Callable, Iterator
from io import BytesIO
from typing import Any

from pwviz.errors import InputError
from pwviz.formats.tables.cells import MAX_CELLS, Row, Table, row_of
from pwviz.formats.tables.headings import is_total
from pwviz.formats.text import MAX_FILE_BYTES
from pwviz.progress import Cancelled


class Figure(str):
    """A cell that the workbook holds as a number, so that its point is never taken for a thousands separator."""


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def split_workbook(data: bytes, tick: Callable[[], None] = lambda: None) -> list[Table]:
    """The visible sheets that are not empty."""
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise InputError(f"unpacked, the workbook is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
        with warnings.catch_warnings(action="ignore"):
            tables = [table for table in _sheets(data, tick) if table.rows]
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception:
        # openpyxl passes on whatever the zip and XML readers raise.
        raise InputError("this is a damaged workbook or not an .xlsx one; save it as .xlsx or as CSV") from None
    if not tables:
        raise InputError("the workbook is empty")
    return tables


def _sheets(data: bytes, tick: Callable[[], None]) -> Iterator[Table]:
    import openpyxl

    results, formulas = (
        openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=each) for each in (True, False)
    )
    cells = 0
    for sheet in results.worksheets:
        if sheet.sheet_state != "visible":
            continue
        table, has_gaps = Table([], sheet=sheet.title), False
        for number, values in enumerate(_rows(sheet, values_only=True), start=1):
            tick()
            if (cells := cells + len(values)) > MAX_CELLS:
                raise InputError(f"the workbook has more than the limit of {MAX_CELLS:,} cells")
            has_gaps |= None in values
            if (row := _row(number, values)).cells and not row.cells[0].startswith("# "):
                table.rows.append(row)
        if has_gaps:
            _require_results(table, formulas[sheet.title], sheet)
        yield table


def _rows(sheet: Any, values_only: bool) -> Any:
    # Some programs write a wrong size.
    sheet.reset_dimensions()
    return sheet.iter_rows(values_only=values_only)


def _row(number: int, values: tuple[object, ...]) -> Row:
    row = row_of(number, ["" if value is None else str(value) for value in values])
    for column, value in enumerate(values):
        if isinstance(value, float):
            # Excel shows 15 digits; the rest is noise from its arithmetic.
            row.cells[column] = Figure(f"{value:.15g}")
    return row


def _require_results(table: Table, formulas: Any, results: Any) -> None:
    for written, shown in zip(_rows(formulas, False), _rows(results, False), strict=True):
        if is_total([str(cell.value or "") for cell in shown]):
            continue
        for formula, result in zip(written, shown, strict=True):
            if formula.data_type == "f" and result.value is None and result.data_type == "n":
                raise InputError(
                    f"sheet {table.sheet!r}, cell {formula.coordinate}: the formula has no saved result; "
                    "open the workbook in a spreadsheet and save it again"
                )
