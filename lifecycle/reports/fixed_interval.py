"""Against the calendar: what a fixed interval would have done, given the travel that the axes really ran."""

from collections import Counter, defaultdict
from datetime import datetime, timedelta
from itertools import count, pairwise, takewhile
from typing import Any

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from lifecycle.common import figures
from lifecycle.common.times import TICK, in_utc
from lifecycle.condition.facts import load_facts
from lifecycle.fleet.history import load_histories
from lifecycle.reports import cells
from lifecycle.reports.content import AMBER, BLUE, RED, Chart, Report, Total, stacked
from lifecycle.reports.greasing import Greasing
from lifecycle.reports.options import CalendarOptions
from lifecycle.reports.scope import Days, Scope
from lifecycle.reports.tables import AREA, AXIS_ID, PLACE, SITE, Column, Table, place_of

SHORTEST_NEED = timedelta(hours=1)  # Bounds the work for an absurdly short interval.
CHARTED_AREAS = 8
SUMS = (
    Column("calendar_regreases", _("Regreases by the calendar"), "count"),
    Column("needed_regreases", _("Regreases needed"), "count"),
    Column("wasted_regreases", _("Regreases wasted"), "count"),
    Column("missed_regreases", _("Regreases missed"), "count"),
    Column("dry_km", _("Distance run dry"), "km"),
)
AXIS_COLUMNS = (
    *PLACE,
    Column("travel_km", _("Travel"), "km"),
    Column("estimated_km", kind="km"),
    *SUMS,
    Column("dry_intervals", _("Times run dry"), "count"),
    Column("highest_lubrication_used", _("Most of the interval used"), "share"),
    AXIS_ID,
)
AXES = Column("axes", _("Axes compared"), "count"), Column("dry_axes", _("Axes run dry"), "count")
NOTES = (
    _(
        "Both plans start each axis freshly greased at the start of the period, or at its installation. Logged "
        "services and replacements are left aside."
    ),
    _(
        "A regrease is needed each time that the interval is used up, by distance or time. Wasted regreases are those "
        "that the calendar does beyond that number."
    ),
    _("The calendar's intervals before an axis's travel is known are left out."),
    _("Dry means past the lubrication interval. It does not mean that a guide would have been damaged."),
)


def against_the_calendar(scope: Scope, options: CalendarOptions) -> Report:
    days, step = scope.days(options), relativedelta(**{options.interval_unit: options.interval})  # type: ignore
    rows, left_out = Table("axes", _("Axes, the driest first"), *AXIS_COLUMNS), 0
    areas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for axes in scope.chunks(100):
        for facts in load_facts(load_histories(axes), by_day=True):
            greasing, axis = Greasing(facts, scope.now), facts.history.axis
            start, end = _span(greasing, days)
            if start >= end:
                continue
            if axis.central_lubrication or not greasing.known_from or greasing.known_from >= end:
                left_out += 1
                continue
            row = place_of(axis) | _compared(greasing, start, end, step)
            rows.add(row, -row["highest_lubrication_used"])
            sums = {each.name: row[each.name] for each in (*SUMS, Column("estimated_km"))}
            areas[row["site"], row["area"]].update(sums, axes=1, dry_axes=int(row["dry_intervals"] > 0))
    by_area, whole = Table("areas", _("By area"), SITE, AREA, *AXES, *SUMS), sum(areas.values(), Counter())
    for (site, area), sums in sorted(areas.items()):
        by_area.add({"site": site, "area": area} | {name: round(value, 6) for name, value in sums.items()})
    totals = [Total(each.name, str(each.label), round(whole[each.name], 6), each.kind) for each in (*SUMS, *AXES)]
    totals.append(Total("left_out", str(_("Axes left out")), left_out))
    notes = list(map(str, NOTES))
    if left_out:
        notes.append(str(_("Axes on central lubrication, and those whose travel is not known, are left out.")))
    if whole["estimated_km"]:
        notes.append(
            _("Of the travel, %(distance)s is estimated.") % {"distance": figures.distance(whole["estimated_km"])}
        )
    period = f"{days} · {_every(options)}"
    return Report(scope, period, totals, _findings(whole), _charts(scope, areas), rows, [by_area], notes)


def _span(greasing: Greasing, days: Days) -> tuple[datetime, datetime]:
    axis = greasing.facts.history.axis
    start, end = days.at(axis.site)
    return max(start, axis.installed_at), min(end, greasing.until)


def _compared(greasing: Greasing, start: datetime, end: datetime, step: relativedelta) -> dict[str, Any]:
    zone = greasing.facts.history.axis.site.zone
    dates = (in_utc(start.astimezone(zone) + step * number, zone) for number in count(1))
    regreases = list(takewhile(lambda at: at <= end, dates))
    # Unknown travel would pass for standstill, and each regrease in that time for waste.
    while regreases and greasing.known_from and regreases[0] <= greasing.known_from + TICK:
        start = regreases.pop(0)
    shares = {span: greasing.used(*span) for span in pairwise([start, *regreases, end])}
    dry = [span for span, used in shares.items() if used > 1]
    needed, at = 0, start
    while (at := max(greasing.due_at(at, max(at, greasing.known_from or at) + TICK), at + SHORTEST_NEED)) <= end:
        needed += 1
    return {
        "travel_km": greasing.km.between(start, end),
        "estimated_km": greasing.estimated_km.between(start, end),
        "calendar_regreases": len(regreases),
        "needed_regreases": needed,
        "wasted_regreases": max(len(regreases) - needed, 0),
        "missed_regreases": max(needed - len(regreases), 0),
        "dry_intervals": len(dry),
        "dry_km": round(sum(greasing.km.between(greasing.due_at(*span), span[1]) for span in dry), 6),
        "highest_lubrication_used": max(shares.values()),
    }


def _every(options: CalendarOptions) -> str:
    n = options.interval
    return {
        "days": ngettext("regreasing every %(n)s day", "regreasing every %(n)s days", n),
        "weeks": ngettext("regreasing every %(n)s week", "regreasing every %(n)s weeks", n),
        "months": ngettext("regreasing every %(n)s month", "regreasing every %(n)s months", n),
    }[options.interval_unit] % {"n": n}


def _findings(whole: Counter[str]) -> list[str]:
    words = {name: cells.count(whole[name]) for name in ("wasted_regreases", "calendar_regreases", "dry_axes", "axes")}
    wasted = _("Regreases that this calendar would have wasted: %(wasted_regreases)s of %(calendar_regreases)s.")
    dry = _("Axes that it would have run dry: %(dry_axes)s of %(axes)s.")
    return [wasted % words, dry % words] if whole["axes"] else []


def _charts(scope: Scope, areas: dict[tuple[str, str], Counter[str]]) -> list[Chart]:
    largest = sorted(areas, key=lambda key: (-areas[key]["axes"], key))
    groups = {scope.area_name(*key): areas[key].copy() for key in largest[:CHARTED_AREAS]}
    if rest := largest[CHARTED_AREAS:]:
        groups[str(_("Other areas"))] = sum((areas[key] for key in rest), Counter())
    for sums in groups.values():
        sums["useful"] = sums["calendar_regreases"] - sums["wasted_regreases"]
        sums["kept"] = sums["axes"] - sums["dry_axes"]
    regreases = (
        ("useful", _("Needed and done"), BLUE),
        ("wasted_regreases", _("Wasted"), AMBER),
        ("missed_regreases", _("Missed"), RED),
    )
    axes = ("kept", _("Kept greased"), BLUE), ("dry_axes", _("Run dry"), RED)
    return [
        stacked(_("Regreases by area"), _("Regreases"), groups, *regreases),
        stacked(_("Axes by area"), _("Axes"), groups, *axes),
    ]
