"""Loads readings, long (axis, at, value) or wide (a column an axis). A bad row costs the good ones nothing."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.fleet.models import Axis
from lifecycle.imports.fields import AT, AXIS, CLOCK, READINGS, SITE, UNIT
from lifecycle.imports.finder import Finder
from lifecycle.imports.headers import Column
from lifecycle.imports.local_times import LocalSeries
from lifecycle.imports.tables import Record, Table, look_alike
from lifecycle.imports.units import km_per
from lifecycle.telemetry.ingest import Row, SourceOrder, Tally, valid_rows
from lifecycle.telemetry.meters import meter_in_use
from lifecycle.telemetry.models import KM_PER_UNIT, Meter
from lifecycle.workflows.readings import no_meter, take_readings
from sizing import InvalidInput

CHUNK_ROWS = 20_000
CHUNK_AXES = 1000
VALUE = READINGS[2]


def prepare(actor: Actor, table: Table) -> None:
    """Without a column of tags, each header that names an axis is that axis's column."""
    find = Finder(actor, Right.SEND_READINGS, table.choices)
    is_wide = AXIS.name not in table.named
    spoken_for = {header.strip().casefold() for header in table.choices.columns}
    by_axis: dict[int, list[Column]] = defaultdict(list)
    for column in table.columns:
        if column.tag:
            try:
                find(column.tag)
            except InvalidInput as error:
                raise InvalidInput({"column": " ".join(error.problems.values())}) from None
        elif is_wide and column.field not in (AT, CLOCK, SITE) and column.header.casefold() not in spoken_for:
            _match_axis(column, find)
        if column.tag:
            by_axis[find(column.tag).pk].append(column)
    _take_row_of_units(table)
    for columns in by_axis.values():
        _keep_one(columns)
    for column in table.columns:
        if by_axis and column.field is UNIT:  # It could not say which axis it is about.
            column.field = None
    table.require(*([AT] if by_axis else [AXIS, AT, VALUE]))
    if unknown := [each.header for each in table.columns if (each.tag or each.field is VALUE) and _has_remark(each)]:
        note = _("These headers name no known unit of length, so their values are taken as they are: %(headers)s.")
        table.outcome.notes.append(note % {"headers": ", ".join(unknown)})


def _take_row_of_units(table: Table) -> None:
    """Historians put the units under the header. Unlike a row of readings, that one has no digit."""
    line, cells = table.header.below
    units = [str(cell).strip("[]() ") for cell in cells]
    if any(map(km_per, units)) and not re.search(r"\d", "".join(units)):
        table.header = replace(table.header, line=line)
        for column, unit in zip(table.columns, units, strict=False):
            column.note = column.note or unit


def _has_remark(column: Column) -> bool:
    return bool(column.note) and not km_per(column.note)


def _keep_one(columns: list[Column]) -> None:
    """Beside X1 or X1 [km], a column X1 (Quality) is something else."""
    kept = [column for column in columns if not _has_remark(column)] or columns
    if len(kept) > 1:
        raise look_alike(kept, kept[0].tag)
    for column in columns:
        column.tag = column.tag if column is kept[0] else ""


def _match_axis(column: Column, find: Finder) -> None:
    for tag in (column.header, column.stem):
        try:
            find(tag)
        except InvalidInput as error:
            if "site" in error.problems:
                raise
        else:
            column.field, column.tag, column.note = None, tag, "" if tag == column.header else column.note
            return


class Series:
    """One axis's part of the file."""

    def __init__(self, axis: Axis, table: Table) -> None:
        if (meter := meter_in_use(axis)) is None:
            raise InvalidInput({"": f"{axis.tag}: {no_meter()}"})
        self.meter, self.is_position = meter, meter.kind == Meter.Kind.POSITION
        self.times = LocalSeries(table.zone_of(AT.name, axis.site.zone), stamps_repeat=self.is_position)

    def row(self, line: int, at: datetime, value: float | None, unit: str, reset: bool) -> Row:
        """`unit` is the row's own, or what the header has in brackets."""
        if value and (km := km_per(unit)) and km != KM_PER_UNIT.get(self.meter.unit):
            if not self.meter.unit:
                raise InvalidInput({"": _("The column is a distance, but the meter counts cycles, strokes or hours.")})
            value = float(f"{value * km / KM_PER_UNIT[self.meter.unit]:.15g}")
        try:
            return Row(line, self.times.place(at, value), value, reset)
        except ValueError as error:
            raise InvalidInput({AT.name: str(error)}) from None


def _rows(actor: Actor, table: Table) -> Iterator[tuple[Series, Row]]:
    find, wide = Finder(actor, Right.SEND_READINGS, table.choices), [each for each in table.columns if each.tag]
    known: dict[int, Series] = {}

    def row(line: int, record: Record, tag: str, value: float | None, column: Column) -> tuple[Series, Row]:
        axis = find(tag, record.get(SITE.name))
        series = known[axis.pk] = known.get(axis.pk) or Series(axis, table)
        unit = record[UNIT.name] if km_per(record.get(UNIT.name, "")) else column.note
        return series, series.row(line, record[AT.name], value, unit, record.get("reset", False))

    for line, record, cells in table.records():
        if missing := [name for name in ([AT.name] if wide else [AXIS.name, AT.name]) if name not in record]:
            table.reject(line, InvalidInput(dict.fromkeys(missing, _("This cell is empty."))))
            continue
        for column in wide or [table.named[VALUE.name]]:
            try:
                if not wide:
                    yield row(line, record, record[AXIS.name], record.get(VALUE.name), column)
                elif column.index < len(cells) and cells[column.index] != "":
                    yield row(line, record, column.tag, table.read(column, cells[column.index]), column)
            except InvalidInput as error:
                table.reject(line, error)
            except ValueError as error:
                table.outcome.reject(line, f"{column.header}: {error}")


def _chunks(rows: Iterator[tuple[Series, Row]]) -> Iterator[dict[Series, list[Row]]]:
    chunk: dict[Series, list[Row]] = defaultdict(list)
    for count, (series, row) in enumerate(rows, 1):
        chunk[series].append(row)
        if count % CHUNK_ROWS == 0 or len(chunk) >= CHUNK_AXES:
            yield chunk
            chunk = defaultdict(list)
    if chunk:
        yield chunk


def load(actor: Actor, table: Table, write: bool) -> None:
    """Each chunk is committed as it is read. Loading again skips what is stored, so a broken run can be repeated."""
    tally, outcome, axis_ids = Tally(), table.outcome, set[int]()
    orders: dict[int, SourceOrder] = {}
    for chunk in _chunks(_rows(actor, table)):
        axis_ids.update(series.meter.axis_id for series in chunk)
        if write:
            _store(actor, table, chunk, tally, orders)
        else:
            now = timezone.now()
            tally.accepted += sum(len(valid_rows(each.meter, rows, now, tally)) for each, rows in chunk.items())
        for line, cause in tally.rejected:
            outcome.reject(line, cause)
        tally.rejected.clear()
    if write:
        outcome.counts = [(_("accepted"), tally.accepted), (_("duplicate"), tally.duplicate), (_("held"), tally.held)]
    else:
        outcome.counts = [(_("readings"), tally.accepted), (_("axes"), len(axis_ids))]


@transaction.atomic
def _store(
    actor: Actor, table: Table, chunk: dict[Series, list[Row]], tally: Tally, orders: dict[int, SourceOrder]
) -> None:
    for series, rows in chunk.items():
        if series.is_position and _newest_first(rows):
            rows.reverse()
            orders.pop(series.meter.pk, None)
    stored = tally.accepted + tally.held
    take_readings({series.meter.axis_id: rows for series, rows in chunk.items()}, tally, orders)
    if tally.accepted + tally.held > stored:
        for site in {series.meter.axis.site for series in chunk}:
            audit.record(actor, "readings.imported", site, site.pk, file=table.name)


def _newest_first(rows: list[Row]) -> bool:
    stamps = [row.at for row in rows if row.value is not None]
    falls = Counter(later < earlier for earlier, later in itertools.pairwise(stamps) if later != earlier)
    return falls[True] > 9 * falls[False]
