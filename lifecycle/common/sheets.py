"""Writes tables as CSV and XLSX, row by row. Text stays text, also where it looks like a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any, NamedTuple

import xlsxwriter
from django.utils import formats
from django.utils.translation import gettext as _

from sizing import InvalidInput

Cell = str | float | date | None  # A datetime is written as its own clock shows it.
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MAX_XLSX_ROWS = 2**20 - 1
FORMULA = re.compile(r"'*[=+\-@\t\r]")


class Sheet(NamedTuple):
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    number_formats: Mapping[str, str] = {}  # Excel's codes, by header.


def guarded(text: str) -> str:
    """A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe comes first."""
    return "'" + text if FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and FORMULA.match(text) else text


def write_csv(file: IO[bytes], sheet: Sheet, *, decimal_comma: bool | None = None) -> None:
    """Semicolons go with decimal commas, as Excel expects. By default, the active language decides."""
    if decimal_comma is None:
        decimal_comma = formats.get_format("DECIMAL_SEPARATOR") == ","
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    writer.writerow(map(guarded, sheet.headers))
    writer.writerows([_csv_cell(cell, decimal_comma) for cell in row] for row in sheet.rows)
    text.detach()


def _csv_cell(cell: Cell, decimal_comma: bool) -> object:
    if isinstance(cell, str):
        return guarded(cell)
    if isinstance(cell, float):
        text = format(Decimal(repr(cell)), "f").removesuffix(".0")
        if decimal_comma:  # 1,2340 cannot be taken for a thousand, as 1,234 can.
            return text.replace(".", ",") + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text))
        return text
    return f"{cell:%Y-%m-%d %H:%M:%S}" if isinstance(cell, datetime) else cell


def write_xlsx(file: IO[bytes], *sheets: Sheet) -> None:
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        for sheet in sheets:
            _write_sheet(book, sheet)


def _write_sheet(book: Any, sheet: Sheet) -> None:
    heading = book.add_format({"bold": True})
    as_text, day, moment = (book.add_format({"num_format": code}) for code in ("@", "yyyy-mm-dd", "yyyy-mm-dd hh:mm"))
    own = {
        sheet.headers.index(name): book.add_format({"num_format": code}) for name, code in sheet.number_formats.items()
    }
    page, number = book.add_worksheet(sheet.name[:31]), 0
    page.freeze_panes(1, 0)
    widths = [max(len(header) + 4, 10) for header in sheet.headers]
    for column, header in enumerate(sheet.headers):
        _write_text(page, 0, column, header, heading)
    for number, row in enumerate(sheet.rows, 1):
        if number > MAX_XLSX_ROWS:
            raise InvalidInput({"": _("This has more rows than Excel can hold. Take CSV, or a smaller part.")})
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                if cell:
                    _write_text(page, number, column, cell, as_text)
                    widths[column] = max(widths[column], len(cell) + 2)
            elif isinstance(cell, date):
                usual = moment if isinstance(cell, datetime) else day
                page.write_datetime(number, column, cell, own.get(column, usual))
                widths[column] = max(widths[column], 17)
            elif cell is not None:
                page.write_number(number, column, cell, own.get(column))
    for column, width in enumerate(widths):
        page.set_column(column, column, min(width, 60))
    page.autofilter(0, 0, number, len(sheet.headers) - 1)


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would put this into the file as its own markup.
        page.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        page.write_string(row, column, text, style)
