"""Writes tables as CSV and XLSX, row by row. Text stays text, also where it looks like a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, NamedTuple

import xlsxwriter
from django.utils import formats

Cell = str | float | date | None  # A datetime is written as its own clock shows it.
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
FORMULA = re.compile(r"'*[=+\-@\t\r]")


class Sheet(NamedTuple):
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Cell]]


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
        return text.replace(".", ",") if decimal_comma else text
    return f"{cell:%Y-%m-%d %H:%M:%S}" if isinstance(cell, datetime) else cell


def write_xlsx(file: IO[bytes], *sheets: Sheet) -> None:
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        heading, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        day, moment = (book.add_format({"num_format": code}) for code in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm"))
        for sheet in sheets:
            page, number = book.add_worksheet(sheet.name[:31]), 0
            page.freeze_panes(1, 0)
            for column, header in enumerate(sheet.headers):
                page.set_column(column, column, max(len(header) + 4, 18))
                page.write_string(0, column, header, heading)
            for number, row in enumerate(sheet.rows, 1):
                for column, cell in enumerate(row):
                    if isinstance(cell, str):
                        if cell:
                            page.write_string(number, column, cell, as_text)
                    elif isinstance(cell, date):
                        page.write_datetime(number, column, cell, moment if isinstance(cell, datetime) else day)
                    elif cell is not None:
                        page.write_number(number, column, cell)
            page.autofilter(0, 0, number, len(sheet.headers) - 1)
