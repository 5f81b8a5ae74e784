"""Services and distance run overdue, summed by month and area."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from lifecycle.common import figures
from lifecycle.common.times import local_date, midnight
from lifecycle.reports import cells
from lifecycle.reports.content import AMBER, GREEN, RED, Chart, Total, stacked
from lifecycle.reports.greasing import Greasing
from lifecycle.reports.intervals import Interval
from lifecycle.reports.scope import Days, Scope
from lifecycle.reports.tables import AREA, SITE, Column, Table, place_of

MONTH = Column("month", gettext_lazy("Month"), "month")
SUMS = (
    Column("regreases", gettext_lazy("Regreases"), "count"),
    Column("inspections", gettext_lazy("Inspections"), "count"),
    Column("replacements", gettext_lazy("Replacements"), "count"),
    Column("voided", gettext_lazy("Voided"), "count"),
    Column("on_time", gettext_lazy("On time"), "count"),
    Column("late", gettext_lazy("Late"), "count"),
    Column("on_time_share", gettext_lazy("Share on time"), "share"),
    Column("overdue_km", gettext_lazy("Run overdue"), "km"),
    Column("overdue_estimated_km", kind="km"),
)
COUNTED_AS = {"regrease": "regreases", "inspection": "inspections", "replacement": "replacements"}
CHARTED_MONTHS = 36
Key = tuple[date, str, str]  # Month, site and area.


class Compliance:
    def __init__(self, scope: Scope, days: Days) -> None:
        self.scope, self.days, self.still_overdue = scope, days, 0
        self.sums: dict[Key, dict[str, float]] = defaultdict(lambda: defaultdict(int))

    def add_record(self, row: dict[str, Any]) -> None:
        sums = self.sums[row["at"].date().replace(day=1), row["site"], row["area"]]
        if row["verdict"]:
            sums[row["verdict"]] += 1
        if row["verdict"] != "voided":
            sums[COUNTED_AS[row["kind"]]] += 1

    def add_overdue(self, greasing: Greasing, interval: Interval) -> dict[str, float]:
        """Books what was run overdue within the period, and returns it."""
        axis, own = greasing.facts.history.axis, {"overdue_km": 0.0, "overdue_estimated_km": 0.0}
        zone, place = axis.site.zone, place_of(axis)
        at = max(interval.due_at or interval.end, self.days.at(axis.site)[0])
        while at < interval.end:
            month = local_date(at, zone).replace(day=1)
            until = min(midnight(month + relativedelta(months=1), zone), interval.end)
            for name, travel in zip(own, (greasing.km, greasing.estimated_km), strict=True):
                own[name] += travel.between(at, until)
                self.sums[month, place["site"], place["area"]][name] += travel.between(at, until)
            at = until
        return {name: round(km, 6) for name, km in own.items()}

    def by(self, group: Callable[[Key], Any]) -> dict[Any, dict[str, Any]]:
        parts = defaultdict(list)
        for key in sorted(self.sums):
            parts[group(key)].append(self.sums[key])
        return {key: _summed(each) for key, each in parts.items()}

    @property
    def whole(self) -> dict[str, Any]:
        return _summed(list(self.sums.values()))

    def totals(self) -> list[Total]:
        whole = self.whole
        shown = [Total(each.name, str(each.label), whole[each.name], each.kind) for each in SUMS if each.label]
        return shown[4:] + shown[:4]

    def findings(self) -> list[str]:
        whole, found = self.whole, []
        if whole["on_time_share"] is not None:
            words = _("Lubrication services done on time: %(on_time)s of %(all)s.")
            found.append(
                words % {"on_time": cells.count(whole["on_time"]), "all": cells.count(whole["on_time"] + whole["late"])}
            )
        if n := self.still_overdue:
            words = ngettext(
                "%(n)s axis was still overdue at the end of the period. It is not in the share on time.",
                "%(n)s axes were still overdue at the end of the period. They are not in the share on time.",
                n,
            )
            found.append(words % {"n": cells.count(n)})
        if whole["overdue_km"]:
            area, sums = max(self.by(lambda key: key[1:]).items(), key=lambda item: item[1]["overdue_km"])
            words = _("The area that ran furthest overdue is %(area)s, with %(distance)s.")
            found.append(
                words % {"area": self.scope.area_name(*area), "distance": figures.distance(sums["overdue_km"])}
            )
        return found

    def notes(self) -> list[str]:
        km = self.whole["overdue_estimated_km"]
        return [
            _("Of the distance run overdue, %(distance)s is estimated.") % {"distance": figures.distance(km)}
        ] * bool(km)

    def charts(self) -> list[Chart]:
        sums = self.by(lambda key: key[0])
        months = {cells.month(month): sums.get(month, {}) for month in self.days.months[-CHARTED_MONTHS:]}
        verdicts = ("on_time", _("On time"), GREEN), ("late", _("Late"), RED)
        return [
            stacked(_("Lubrication services by month"), _("Services"), months, *verdicts),
            stacked(_("Distance run overdue by month"), "km", months, ("overdue_km", "", AMBER)),
        ]

    def tables(self) -> list[Table]:
        months, areas = Table("months", _("By month"), MONTH, *SUMS), Table("areas", _("By area"), SITE, AREA, *SUMS)
        both = Table("months_and_areas", _("By month and area"), MONTH, SITE, AREA, *SUMS)
        for month, sums in self.by(lambda key: key[0]).items():
            months.add({"month": month} | sums)
        for (site, area), sums in sorted(self.by(lambda key: key[1:]).items()):
            areas.add({"site": site, "area": area} | sums)
        for (month, site, area), sums in self.by(lambda key: key).items():
            both.add({"month": month, "site": site, "area": area} | sums, month.toordinal())
        return [months, areas, both]


def _summed(parts: list[dict[str, float]]) -> dict[str, Any]:
    sums = {each.name: round(sum(part.get(each.name, 0) for part in parts), 6) for each in SUMS}
    judged = sums["on_time"] + sums["late"]
    return sums | {"on_time_share": round(sums["on_time"] / judged, 9) if judged else None}
