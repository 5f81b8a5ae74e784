"""Loads service history. A bad row costs the good ones nothing, and work that is logged already is skipped."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.times import in_utc
from lifecycle.fleet.history import History, load_histories, load_history, lock_axes
from lifecycle.imports.fields import AT, AXIS, QUANTITY_UNIT
from lifecycle.imports.finder import Finder
from lifecycle.imports.headers import Column
from lifecycle.imports.tables import Record, Table, read_text
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.maintenance.records import ServiceInput, add_record
from lifecycle.workflows.settling import settle
from sizing import InvalidInput
from sizing.errors import parse

CHUNK_ROWS = 300


class Work(NamedTuple):
    axis_id: int
    at: datetime
    line: int
    entered: ServiceInput


def prepare(actor: Actor, table: Table) -> None:
    table.require(AXIS, AT)
    if "kind" not in table.named:
        table.outcome.notes.append(_("No column gives the kind of work, so each row is taken as a regrease."))


def load(actor: Actor, table: Table, write: bool) -> None:
    find, work = Finder(actor, Right.SERVICE, table.choices), []
    counts: Counter[str] = Counter({_("new"): 0, _("logged already"): 0})
    for line, record, _cells in table.records(until_share=0.3):
        try:
            if record.pop("voided_at", None):
                counts[_("voided, so skipped")] += 1
            else:
                work.append(_work(table, find, line, record))
        except InvalidInput as error:
            table.reject(line, error)
    work.sort()  # A replacement builds on the one before it.
    for start in range(0, len(work), CHUNK_ROWS):
        table.progress(0.3 + 0.7 * start / len(work))
        with transaction.atomic():
            _log(actor, table, work[start : start + CHUNK_ROWS], counts)
            transaction.set_rollback(not write)
    table.outcome.counts = list(counts.items())


def _work(table: Table, find: Finder, line: int, record: Record) -> Work:
    needed = [name for name in (AXIS.name, AT.name, "kind") if name in table.named and name not in record]
    if needed:
        raise InvalidInput(dict.fromkeys(needed, _("This cell is empty.")))
    axis = find(record[AXIS.name], record.get("site"))
    record = {"kind": "regrease"} | record | {"at": in_utc(record["at"], table.zone_of(AT.name, axis.site.zone))}
    if "quantity" in record and "quantity_unit" not in record and (unit := _unit_in_header(table.named["quantity"])):
        record["quantity_unit"] = unit
    if record["kind"] != ServiceRecord.Kind.REPLACEMENT:
        record.pop("designation", None)  # Many logs repeat it in each row.
    return Work(axis.pk, record["at"], line, parse(ServiceInput, record))


def _unit_in_header(column: Column) -> object:
    try:
        return column.note and read_text(QUANTITY_UNIT, column.note)
    except ValueError as error:
        raise InvalidInput({"quantity": str(error)}) from None


def _log(actor: Actor, table: Table, work: list[Work], counts: Counter[str]) -> None:
    histories = {each.axis.pk: each for each in load_histories(lock_axes({each.axis_id for each in work}))}
    newest = ServiceRecord.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
    for axis_id, _at, line, entered in work:
        try:
            with transaction.atomic():
                record = add_record(actor, histories[axis_id], entered)
                if record.new_guide_id:
                    histories[axis_id] = _after_replacement(histories[axis_id])
        except InvalidInput as error:
            table.reject(line, error)
        else:
            counts[_("new") if record.pk > newest else _("logged already")] += 1
            newest = max(newest, record.pk)
    settle(list(histories))


def _after_replacement(history: History) -> History:
    settle([history.axis.pk])  # Refuses a guide that does not go with the duty.
    return load_history(history.axis)
