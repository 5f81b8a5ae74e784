"""A file as records: named, typed values with their line."""

import itertools
import json
from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from lifecycle.fleet.sites import time_zones
from lifecycle.imports import survey
from lifecycle.imports.dates import in_either_order, read_clock, read_moment, zone_in
from lifecycle.imports.fields import AT, CLOCK, Field, plain_spaces, squeezed
from lifecycle.imports.grids import refusal
from lifecycle.imports.headers import Column, Header, text_of
from lifecycle.imports.numbers import read_number
from lifecycle.imports.outcome import ColumnReport, Outcome, in_words
from lifecycle.imports.questions import Choices
from lifecycle.jobs.running import Progress
from sizing import InvalidInput

MAX_ROWS = {"axes": 20_000, "services": 200_000, "readings": 20_000_000}
SURVEY_SHARE = 0.2  # Of the progress bar.
UNAVAILABLE = "unavailable"
TAGS = ("tag", "axis")  # Kept as written: a stored tag may have a no-break space.
Record = dict[str, Any]


class Table:
    def __init__(
        self, name: str, header: Header, columns: list[Column], choices: Choices, outcome: Outcome, progress: Progress
    ) -> None:
        self.name, self.header, self.columns = name, header, columns
        self.choices, self.outcome, self.progress = choices, outcome, progress
        self.conventions: dict[int, str] = {}
        self.has_remarks = False
        if choices.time_zone and choices.time_zone not in time_zones():
            raise InvalidInput({"time_zone": _("Must be the name of a time zone, such as Europe/Berlin or UTC.")})

    @property
    def named(self) -> dict[str, Column]:
        return {column.field.name: column for column in self.columns if column.field}

    def survey(self, *, sample: bool = False) -> None:
        """Fills in the outcome's columns and questions."""
        found = survey.gather(itertools.islice(self._rows(0, SURVEY_SHARE), 100 if sample else None), self.columns)
        self.conventions, self.outcome.questions = survey.settle(found, self.choices, self.header.grid.delimiter)
        for column in self.columns:
            evidence = found[column.index]
            unsettled = evidence.doubt and not self.conventions[column.index]
            examples = [
                (text_of(cell)[:60], "?" if unsettled else self._shown(column, cell)) for cell in evidence.examples
            ]
            target = column.field.name if column.field else ""
            self.outcome.columns.append(ColumnReport(column.header, target, column.tag, examples))
        if sample:
            self.outcome.questions = []

    def require(self, *fields: Field) -> None:
        for field in {column.field for column in self.columns if column.field}:
            if len(twins := [column for column in self.columns if column.field is field]) > 1:
                raise look_alike(twins, field.name)
        if missing := [f"{field.name} ({field.label})" for field in fields if field.name not in self.named]:
            cause = _("No column was found for: %(fields)s.") % {"fields": ", ".join(missing)}
            raise InvalidInput({"column": cause})

    def zone_of(self, name: str, site_zone: tzinfo) -> tzinfo:
        """For times that name none."""
        if self.choices.time_zone:
            return ZoneInfo(self.choices.time_zone)
        notes = [self.named[each].note for each in (name, CLOCK.name) if each in self.named]
        return next(filter(None, map(zone_in, notes)), site_zone)

    def _rows(self, start: float, end: float) -> Iterator[tuple[int, list[Any]]]:
        grid, count, limit = self.header.grid, 0, MAX_ROWS[self.choices.what]
        for line, cells in grid.rows():
            if grid.sheet and line > self.header.line and len(cells) > len(self.columns):
                self.has_remarks = True  # No cell of a workbook can have slipped, unlike one of a CSV.
                del cells[len(self.columns) :]
                if all(cell == "" for cell in cells):
                    continue
            if line > self.header.line and cells != self.header.cells:  # Joined files repeat their header.
                if (count := count + 1) > limit:
                    raise refusal(_("Such a file has at most %(limit)s rows. Split it.") % {"limit": f"{limit:,}"})
                if count % 200 == 0:
                    self.progress(start + (end - start) * grid.share_read(line))
                yield line, cells
        if not count:
            raise refusal(_("The table has no rows under its header in line %(line)s.") % {"line": self.header.line})

    def records(self, until_share: float = 1.0) -> Iterator[tuple[int, Record, list[Any]]]:
        """Each row's filled fields, and its cells. A row with a cell that cannot be read is rejected instead."""
        named = self.named
        for line, cells in self._rows(SURVEY_SHARE, until_share):
            if len(cells) > len(self.columns):
                cause = _("It has more cells than the header. Does a number or a text hold the separator?")
                self.outcome.reject(line, cause)
                continue
            record, causes = {}, []
            for name, column in named.items():
                if column.index < len(cells) and (cell := cells[column.index]) != "":
                    try:
                        record[name] = self.read(column, cell)
                    except ValueError as error:
                        causes.append(f"{column.header}: {error}")
            if CLOCK.name in record and AT.name in record:
                try:
                    record[AT.name] = read_clock(record[CLOCK.name], record[AT.name])
                except ValueError as error:
                    causes.append(f"{named[CLOCK.name].header}: {error}")
            record.pop(CLOCK.name, None)
            if causes:
                self.outcome.reject(line, " ".join(causes))
            else:
                yield line, record, cells

    def read(self, column: Column, cell: Any) -> Any:
        field, convention = column.field, self.conventions[column.index]
        if field is None or field.kind == "number":
            if self.choices.what == "readings" and isinstance(cell, str) and cell.lower() == UNAVAILABLE:
                return None
            return read_number(cell, convention)
        if field.kind == "time":
            return read_moment(cell, convention) if convention else in_either_order(cell)
        return cell if field.kind == "clock" else READERS[field.kind](field, cell)

    def reject(self, line: int, error: InvalidInput) -> None:
        """Words a service's refusal with the file's own headers."""
        headers = {column.field.place: column.header for column in self.columns if column.field}
        causes = [f"{headers.get(path, path)}: {cause}" if path else cause for path, cause in error.problems.items()]
        self.outcome.reject(line, " ".join(causes))

    def _shown(self, column: Column, cell: Any) -> str:
        if not (column.field or column.tag):
            return ""
        try:
            value = self.read(column, cell)
        except ValueError:
            return "✗"
        return in_words(value)


def look_alike(columns: list[Column], label: str) -> InvalidInput:
    cause = _("The columns %(headers)s both look like “%(label)s”. Choose one.")
    return InvalidInput({"column": cause % {"headers": " / ".join(each.header for each in columns), "label": label}})


def read_text(field: Field, cell: Any) -> object:
    if isinstance(cell, datetime | time | timedelta) and field.name != "voided_at":
        raise ValueError(_("The spreadsheet made a date of this text. Format the column as text, and type it again."))
    if field.name in TAGS:
        return text_of(cell)
    text = plain_spaces(text_of(cell))
    if not field.words:
        return text
    if (key := squeezed(text)) and key in field.meanings:
        return field.meanings[key]
    allowed = ", ".join(str(word).lower() for word in field.words)
    raise ValueError(_("“%(text)s” is not one of: %(allowed)s.") % {"text": text[:40], "allowed": allowed})


def _json(field: Field, cell: Any) -> object:
    try:
        if isinstance(value := json.loads(str(cell)), dict):
            return value
    except (ValueError, RecursionError):
        pass
    raise ValueError(_("This cell was changed or cut short. Export the axes again."))


READERS: dict[str, Callable[[Field, Any], object]] = {"text": read_text, "json": _json}
