"""Fleet condition: a row for each axis, now or as it stood at the end of a day."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import reduce
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from lifecycle.common import figures
from lifecycle.common.times import DAY, TICK, midnight
from lifecycle.condition.assessment import assess
from lifecycle.condition.concerns import concerns
from lifecycle.condition.facts import Facts, load_facts
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.condition.refresh import status_row
from lifecycle.fleet.history import load_histories
from lifecycle.fleet.models import Site
from lifecycle.reports.content import Report
from lifecycle.reports.fleet_summary import STATE, Summary
from lifecycle.reports.options import FleetOptions
from lifecycle.reports.past import facts_at
from lifecycle.reports.scope import Scope, axes_of
from lifecycle.reports.tables import AXIS_ID, PLACE, Column, Table

Values = dict[str, Any]
Alerts = list[tuple[str, str]]  # Kind and level.
STALE_AFTER = timedelta(hours=1)  # Time enough for the workers to catch up after midnight.
ALERT_WORDS = {
    f"{kind} ({level})": format_lazy("{} ({})", kind_label, level_label)
    for kind, kind_label in Alert.Kind.choices
    for level, level_label in Alert.Level.choices
}
FROM_STATUS = (
    Column("measured_km", _("Measured travel"), "km"),
    Column("estimated_km", _("Estimated travel"), "km"),
    Column("km_per_day", kind="number"),
    Column("life_km", kind="km"),
    Column("life_used", _("Life used"), "share", 0.7),
    Column("end_of_life_on", _("End of life"), "date", 1.25),
    Column("km_since_lubrication", kind="km"),
    Column("interval_km", kind="km"),
    Column("interval_months", kind="number"),
    Column("lubrication_used", _("Interval used"), "share", 0.8),
    Column("lubrication_due_on", _("Regrease due"), "date", 1.1),
)
COLUMNS = (
    STATE,  # First, so that a reader which ignores the CSV's byte-order mark still finds `tag`.
    *PLACE,
    Column("description"),
    Column("designation", _("Designation"), width=2.3),
    Column("installed_at", kind="moment"),
    *FROM_STATUS,
    Column("lubricated_at", kind="moment"),
    Column("open_alerts", _("Open alerts"), width=1.7, words=ALERT_WORDS),
    AXIS_ID,
)
PATHS = {  # From the status to each value.
    **{name: name for name in ("axis_id", "state", "urgency", "lubricated_at", *(each.name for each in FROM_STATUS))},
    **{name: f"axis__{name}" for name in ("tag", "description", "installed_at")},
    **{"designation": "guide_name", "area": "axis__machine__area", "machine": "axis__machine__name"},
}


def fleet_condition(scope: Scope, options: FleetOptions) -> Report:
    day = scope.past_day("as_of", options.as_of)
    rows, summary = Table("axes", _("All axes"), *COLUMNS), Summary(scope, day)
    for site, values, alerts in _statuses(scope, day):
        row = _row(site, values, alerts)
        rows.add(row)
        summary.add(row, alerts)
    notes = [
        _("Travel is that of the guide now fitted. It is estimated where no meter measured it."),
        _("The rating life is not a failure date: at least 90 of 100 such guides are expected to exceed it."),
    ]
    period = _("On %(day)s")
    if day < max(scope.todays):
        period = _("As it stood at the end of %(day)s")
        notes.append(_("What happened by that day counts, even if it was entered later. Voided entries do not."))
    return Report(
        scope,
        period % {"day": figures.day(day)},
        summary.totals(),
        summary.findings(),
        summary.charts(),
        rows,
        notes=list(map(str, notes)),
        shortlist=summary.urgent(),
    )


def _statuses(scope: Scope, day: date) -> Iterator[tuple[Site, Values, Alerts]]:
    for site, ids in scope.id_chunks(250):
        moment = midnight(day + DAY, site.zone) - TICK
        if moment >= scope.now:
            found = _present(site, ids, scope.now)
        else:
            found = _assessed(facts_at(axes_of(site, ids), moment), moment)
        yield from ((site, values, alerts) for values, alerts in found)


def _present(site: Site, ids: list[int], now: datetime) -> Iterator[tuple[Values, Alerts]]:
    """The stored statuses stand still while no worker runs, as when only the command is used."""
    behind = AxisStatus.objects.filter(pk__in=ids, next_change_at__lt=now - STALE_AFTER)
    stale = list(behind.values_list("pk", flat=True))
    yield from _stored(list({*ids} - {*stale}))
    if stale:
        yield from _assessed(load_facts(load_histories(axes_of(site, stale)), by_day=True), now)


def _stored(ids: list[int]) -> Iterator[tuple[Values, Alerts]]:
    """Plain values: model instances would double the time of a large export."""
    alerts, still_open = defaultdict(list), Alert.objects.filter(axis__in=ids, closed_at=None)
    for axis_id, kind, level in still_open.values_list("axis_id", "kind", "level"):
        alerts[axis_id].append((kind, level))
    rows = AxisStatus.objects.filter(pk__in=ids).values_list(*PATHS.values())
    for values in (dict(zip(PATHS, row, strict=True)) for row in rows):
        yield values, alerts[values["axis_id"]]


def _assessed(all_facts: list[Facts], moment: datetime) -> Iterator[tuple[Values, Alerts]]:
    for facts in all_facts:
        found = concerns(assessment := assess(facts, moment))
        status = status_row(assessment, found)
        values = {name: reduce(_follow, path.split("__"), status) for name, path in PATHS.items()}
        yield values, [(each.kind, each.level) for each in found]


def _follow(parent: Any, name: str) -> Any:
    return parent and getattr(parent, name)


def _row(site: Site, values: Values, alerts: Alerts) -> Values:
    if values["state"] == AxisStatus.State.RETIRED:
        values |= {"end_of_life_on": None, "lubrication_due_on": None}
    values |= {name: values[name] and values[name].astimezone(site.zone) for name in ("installed_at", "lubricated_at")}
    values |= {name: values[name] and float(f"{values[name]:.12g}") for name in ("km_per_day", "life_km")}
    values |= {name: str(values[name] or "") for name in ("state", "area", "machine")}
    return values | {"site": site.code, "open_alerts": ", ".join(f"{kind} ({level})" for kind, level in sorted(alerts))}
