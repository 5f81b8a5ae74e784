"""Service history and compliance: who did what and when, and whether it was in time."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from lifecycle.common import figures, summary
from lifecycle.condition.facts import load_facts
from lifecycle.fleet.history import load_histories
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.reports.compliance import Compliance
from lifecycle.reports.content import Report
from lifecycle.reports.greasing import Greasing
from lifecycle.reports.intervals import Interval, intervals, lubricates
from lifecycle.reports.options import PeriodOptions
from lifecycle.reports.scope import Days, Scope
from lifecycle.reports.tables import AXIS_ID, PLACE, Column, Table, place_of
from sizing.lubrication import lubricant_in_words

VERDICTS = {"on_time": _("On time"), "late": _("Late"), "voided": _("Voided")}
OVERDUE = (Column("overdue_km", _("Run overdue"), "km", 0.9), Column("overdue_estimated_km", kind="km"))
AS_RECORDED = ("lubricant", "quantity", "quantity_unit", "condition", "cause", "failure_mode", "notes", "recorded_by")
RECORD_COLUMNS = (
    Column("at", _("Done"), "moment", 1.5),
    *PLACE,
    Column("kind", _("Work"), width=1.1, words=dict(ServiceRecord.Kind.choices)),
    Column("done_by", _("By"), width=1.1),
    Column("verdict", _("Verdict"), width=0.75, words=VERDICTS),
    Column("lubrication_used", _("Interval used"), "share", 0.75),
    Column("km_since_lubrication", kind="km"),
    Column("due_at", kind="moment"),
    *OVERDUE,
    *(Column(name) for name in AS_RECORDED),
    Column("recorded_at", _("Recorded"), "moment", 1.5),
    Column("voided_at", kind="moment"),
    Column("voided_by"),
    Column("void_reason"),
    Column("details", _("Details"), width=3, in_data=False),
    Column("id", _("No."), "count", 0.6),
    AXIS_ID,
)
UNSERVICED_COLUMNS = (*PLACE, Column("due_at", _("Due since"), "moment"), *OVERDUE, AXIS_ID)
NOTES = (
    _(
        "A regrease is on time at up to 100 % of its interval, by distance or time. A first fill is on time on the "
        "day of fitting. With central lubrication, inspections count in the same way."
    ),
    _(
        "Distance run overdue is counted in the month in which it was run, whether or not the service has been done "
        "since."
    ),
    _("Voided entries are listed and count for nothing. Times are each site's own."),
)


def service_history(scope: Scope, options: PeriodOptions) -> Report:
    days = scope.days(options)
    tally = Compliance(scope, days)
    rows = Table("services", _("Service records"), *RECORD_COLUMNS)
    unserviced = Table("unserviced", _("Overdue, and not serviced by the end of the period"), *UNSERVICED_COLUMNS)
    for greasing, records in _axes(scope, days):
        axis = greasing.facts.history.axis
        (start, end), judged = days.at(axis.site), {}
        for interval in intervals(greasing, records, min(end, greasing.until)):
            if interval.end < start:
                continue
            row = _verdict(greasing, interval) | tally.add_overdue(greasing, interval)
            if interval.record:
                judged[interval.record.pk] = row
            elif interval.due_at:
                unserviced.add(place_of(axis) | row, interval.due_at.timestamp())
                tally.still_overdue += not (axis.retired_at and axis.retired_at < end)
        for record in records:
            if record.at >= start:
                rows.add(row := _recorded(record, axis) | judged.get(record.pk, {}), -record.at.timestamp())
                tally.add_record(row)
    notes = [*map(str, NOTES), *tally.notes()]
    return Report(
        scope, str(days), tally.totals(), tally.findings(), tally.charts(), rows, [*tally.tables(), unserviced], notes
    )


def _axes(scope: Scope, days: Days) -> Iterator[tuple[Greasing, list[ServiceRecord]]]:
    """Each axis with its records up to the end of the period."""
    for axes in scope.chunks(100):
        ends, records = {axis.pk: days.at(axis.site)[1] for axis in axes}, defaultdict(list)
        for record in ServiceRecord.objects.filter(axis_id__in=ends).order_by("at", "pk"):
            if record.at < ends[record.axis_id]:
                records[record.axis_id].append(record)
        instants = {axis.pk: [each.at for each in records[axis.pk]] + [axis.retired_at or scope.now] for axis in axes}
        for facts in load_facts(load_histories(axes), by_day=True, exact_at=instants):
            yield Greasing(facts, scope.now), records[facts.history.axis.pk]


def _verdict(greasing: Greasing, interval: Interval) -> dict[str, Any]:
    axis = greasing.facts.history.axis
    judged = interval.record and lubricates(interval.record, axis)
    return {
        "verdict": ("late" if interval.due_at else "on_time") if judged else "",
        "lubrication_used": interval.used,
        "km_since_lubrication": greasing.km.between(interval.start, interval.end),
        "due_at": interval.due_at and interval.due_at.astimezone(axis.site.zone).replace(microsecond=0),
    }


def _recorded(record: ServiceRecord, axis: Axis) -> dict[str, Any]:
    row = place_of(axis) | {
        name: getattr(record, name) for name in (*AS_RECORDED, "id", "kind", "voided_by", "void_reason")
    }
    for name in ("at", "recorded_at", "voided_at"):
        row[name] = getattr(record, name) and getattr(record, name).astimezone(axis.site.zone)
    unit = summary.UNITS.get(record.quantity_unit, "")
    details = [
        lubricant_in_words(record.lubricant),
        record.quantity
        and _("%(quantity)s %(unit)s a carriage") % {"quantity": figures.significant(record.quantity), "unit": unit},
        record.get_condition_display(),
        record.get_cause_display(),
        record.get_failure_mode_display(),
        record.notes,
        record.worker != record.recorded_by and _("Recorded by %(name)s") % {"name": record.recorded_by},
    ]
    if record.voided_at:
        void = {"time": figures.day_and_time(row["voided_at"]), "name": record.voided_by, "reason": record.void_reason}
        details.insert(0, _("Voided %(time)s by %(name)s: %(reason)s") % void)
    verdict = "voided" if record.voided_at else ""
    return row | {
        "done_by": record.worker,
        "verdict": verdict,
        "details": " · ".join(str(each) for each in details if each),
    }
