"""Finds the header row among a file's first rows, and matches its columns to fields."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter

from lifecycle.imports.dates import is_moment
from lifecycle.imports.fields import AT, CLOCK, Field, squeezed
from lifecycle.imports.grids import Grid, refusal
from lifecycle.imports.questions import Choices, Question, Unsettled
from sizing import InvalidInput

SEARCHED_ROWS = 60
BRACKETS = re.compile(r"(.+?)\s*[(\[（【]([^()\[\]（）]*)[)\]）】]")


@dataclass
class Column:
    """`note` is what the header has in brackets. A column of one axis's readings has `tag` in place of `field`."""

    index: int
    header: str
    field: Field | None = None
    tag: str = ""
    note: str = ""

    @property
    def stem(self) -> str:
        parts = BRACKETS.fullmatch(self.header[:300])
        return parts[1] if parts else self.header


@dataclass(frozen=True)
class Header:
    grid: Grid
    line: int
    cells: list[Any]
    below: tuple[int, list[Any]]  # The next row, with its line.
    known: int  # Of its cells.
    score: tuple[int, ...]


def text_of(cell: Any) -> str:
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def find_header(grids: Sequence[Grid], fields: Sequence[Field], choices: Choices) -> Header:
    if choices.sheet and any(grid.sheet for grid in grids):
        names = ", ".join(grid.sheet for grid in grids)
        if not (grids := [grid for grid in grids if grid.sheet.casefold() == choices.sheet.casefold()]):
            raise InvalidInput({"sheet": _("The workbook's sheets are: %(names)s.") % {"names": names}})
    found = [header for grid in grids if (header := _best_row(grid, fields, choices))]
    if not found:
        raise refusal(_("The file has no table: no row has two columns or more."))
    best = max(found, key=lambda header: header.score)
    rivals = [each for each in found if each.grid.sheet and each.known >= min(best.known, 2)]
    if len(rivals) > 1:
        answers = {each.grid.sheet: each.grid.sheet for each in rivals}
        raise Unsettled(Question("sheet", _("Several sheets hold a table. Which one is to be loaded?"), answers))
    return best


def _best_row(grid: Grid, fields: Sequence[Field], choices: Choices) -> Header | None:
    """The row that heads times; then the one with the most known headers; then the first as wide as the table."""
    rows: list[tuple[int, list[Any]]] = []
    with closing(grid.rows()) as source:
        try:
            rows.extend(itertools.islice(source, SEARCHED_ROWS))
        except InvalidInput:  # Perhaps only under this delimiter. Reading the table itself will say.
            if not rows and grid.delimiter in ",":
                raise
    widths = Counter(len(cells) for _line, cells in rows)
    headers: list[Header] = []
    for index, (line, cells) in enumerate(rows):
        if len(cells) > 1 and all(cells != each.cells for each in headers):
            columns = [column for column in _matched(cells, fields) if column.field]
            next_line, below = rows[index + 1] if index + 1 < len(rows) else (line, [])
            dated = any(
                each.field is AT and is_moment(below[each.index]) for each in columns if each.index < len(below)
            )
            count = len({each.field for each in columns}) + sum(text_of(cell) in choices.columns for cell in cells)
            fits = sum(rows for width, rows in widths.items() if 1 < width <= len(cells))
            if count == 1 and not dated and fits * 2 < len(rows):
                count = 0  # "Site: North" above a wider table whose headers are all unknown.
            # A title such as "Date: 31.01.2026" has a known word too, but more rows fit under the real header.
            worded = all(isinstance(cell, str) and not re.fullmatch(r"[\d.,:/ -]{6,}", cell) for cell in cells)
            headers.append(Header(grid, line, cells, (next_line, below), count, (dated, count, fits, worded, -line)))
    return max(headers, key=lambda header: header.score, default=None)


def _matched(cells: Sequence[Any], fields: Sequence[Field]) -> list[Column]:
    columns = []
    for index, cell in enumerate(cells):
        header = text_of(cell)
        parts = BRACKETS.fullmatch(header[:300])
        column, whole, stem = Column(index, header, note=parts[2] if parts else ""), squeezed(header), ""
        if parts:
            stem = squeezed(parts[1])
        elif whole.endswith("utc"):
            stem, column.note = whole.removesuffix("utc"), "UTC"
        elif unit := re.fullmatch(r"(.+?)(?: in)?[ _](km|mm|m)", header[:300]):
            stem, column.note = squeezed(unit[1]), unit[2]
        column.field = next((each for each in fields if whole in each.headers), None) or next(
            (each for each in fields if stem in each.headers and not each.unit), None
        )
        columns.append(column)
    return columns


def match_columns(header: Header, fields: Sequence[Field], choices: Choices) -> list[Column]:
    columns, by_name = _matched(header.cells, fields), {field.name: field for field in fields}
    for column, repeat in _numbered(columns):
        column.header = column.header or get_column_letter(column.index + 1)
        column.header += f" ({repeat})" if repeat > 1 else ""
    _prefer_exact(columns)
    by_header = {column.header.casefold(): column for column in columns}
    for name, target in choices.columns.items():
        if (chosen := by_header.get(name.strip().casefold())) is None:
            raise InvalidInput({"column": _("The file has no column headed “%(header)s”.") % {"header": name}})
        if target and target not in by_name and choices.what != "readings":
            cause = _("“%(name)s” is not one of the fields: %(names)s.")
            raise InvalidInput({"column": cause % {"name": target, "names": ", ".join(by_name)}})
        chosen.field = by_name.get(target)
        chosen.tag = "" if chosen.field else target.removeprefix("axis:")
        chosen.note = "" if chosen.tag == chosen.header else chosen.note
        for other in columns:
            if other.field is chosen.field and other is not chosen and other.header not in choices.columns:
                other.field = None
    return columns


def _numbered(columns: list[Column]) -> list[tuple[Column, int]]:
    seen: Counter[str] = Counter()
    numbered = []
    for column in columns:
        seen[key := column.header.casefold()] += 1
        numbered.append((column, seen[key] if key else 1))
    return numbered


def _prefer_exact(columns: list[Column]) -> None:
    """Beside a date, Time is the time of day. Beside `value`, a column named Position is something else."""
    dated = [column for column in columns if column.field is AT]
    days = [column for column in dated if squeezed(column.header).startswith(("date", "datum", "日期"))]
    if len(dated) == 2 and len(days) == 1 and not any(squeezed(each.header) == AT.name for each in dated):
        next(column for column in dated if column is not days[0]).field = CLOCK
    if not dated:
        for column in columns:
            column.field = AT if column.field is CLOCK else column.field
    exact = {each.field for each in columns if each.field and squeezed(each.header) == squeezed(each.field.name)}
    for column in columns:
        field = column.field
        if field and field in exact and not squeezed(column.header).startswith(squeezed(field.name)):
            column.field = None
