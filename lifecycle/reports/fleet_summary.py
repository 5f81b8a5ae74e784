"""The fleet's condition on one page: totals, what to do, and where to start."""

import heapq
from collections import Counter, defaultdict
from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext_lazy
from django_stubs_ext import StrOrPromise

from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.reports import cells
from lifecycle.reports.content import AMBER, BLUE, GREEN, RED, VIOLET, Chart, Total, stacked
from lifecycle.reports.scope import Scope
from lifecycle.reports.tables import AXIS_ID, PLACE, Column, Table

State, Kind, Level = AxisStatus.State, Alert.Kind, Alert.Level
STATE = Column("state", gettext_lazy("State"), width=0.9, words=dict(State.choices))
COLOURS = {State.OVERDUE: RED, State.DUE_SOON: AMBER, State.CHECK: VIOLET, State.OK: GREEN}
LIFE_BANDS = ("0–20 %", "20–40 %", "40–60 %", "60–80 %", "80–100 %", "100 % +")
URGENT_ROWS, CHARTED_AREAS = 10, 6
# For each alert: what to do, and the advice that counts it.
ACTIONS: dict[tuple[str, str], tuple[StrOrPromise, str]] = {
    (Kind.REGREASE, Level.DUE): (gettext_lazy("Regrease now"), "service_now"),
    (Kind.INSPECTION, Level.DUE): (gettext_lazy("Inspect now"), "service_now"),
    (Kind.END_OF_LIFE, Level.DUE): (gettext_lazy("Inspect or replace the guide"), "worn_out"),
    (Kind.REGREASE, Level.WARNING): (gettext_lazy("Regrease soon"), "service_soon"),
    (Kind.INSPECTION, Level.WARNING): (gettext_lazy("Inspect soon"), "service_soon"),
    (Kind.END_OF_LIFE, Level.WARNING): (gettext_lazy("Order a spare guide"), ""),
    (Kind.DESIGN_LIMIT, Level.WARNING): (gettext_lazy("Review the design"), "design"),
    (Kind.METER_STALE, Level.WARNING): (gettext_lazy("Reconnect the meter"), "meters"),
    (Kind.METER_FAULT, Level.WARNING): (gettext_lazy("Review the readings"), "meters"),
}
ADVICE = {
    "service_now": ngettext_lazy(
        "Service %(n)s axis now: it is past its lubrication interval.",
        "Service %(n)s axes now: they are past their lubrication interval.",
        "count",
    ),
    "worn_out": ngettext_lazy(
        "Inspect or replace %(n)s guide that is past its rating life.",
        "Inspect or replace %(n)s guides that are past their rating life.",
        "count",
    ),
    "service_soon": ngettext_lazy(
        "Put %(n)s axis on the next round: it is nearly due.",
        "Put %(n)s axes on the next round: they are nearly due.",
        "count",
    ),
    "ending": ngettext_lazy(
        "Budget for %(n)s guide that reaches its rating life within a year.",
        "Budget for %(n)s guides that reach their rating life within a year.",
        "count",
    ),
    "design": ngettext_lazy(
        "Have an engineer look at %(n)s axis that runs past a maker's limit.",
        "Have an engineer look at %(n)s axes that run past a maker's limit.",
        "count",
    ),
    "meters": ngettext_lazy(
        "Clear %(n)s meter alert, so that travel is measured again.",
        "Clear %(n)s meter alerts, so that travel is measured again.",
        "count",
    ),
}


class Summary:
    def __init__(self, scope: Scope, day: date) -> None:
        self.scope, self.in_a_year = scope, day + relativedelta(years=1)
        self.counts: Counter[str] = Counter()
        self.areas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.measured_km = self.estimated_km = 0.0
        self.worst: list[tuple[int, float, int, dict[str, Any]]] = []

    def add(self, row: dict[str, Any], alerts: list[tuple[str, str]]) -> None:
        self.measured_km += row["measured_km"]
        self.estimated_km += row["estimated_km"]
        self.counts.update(["axes", row["state"], *(ACTIONS[alert][1] for alert in alerts if alert in ACTIONS)])
        if row["state"] == State.RETIRED:
            return
        self.areas[row["site"], row["area"]][row["state"]] += 1
        used, ends_on = row["life_used"], row["end_of_life_on"]
        self.counts["unknown" if used is None else LIFE_BANDS[min(int(used * 5), 5)]] += 1
        self.counts["ending"] += bool(ends_on and used < 1 and ends_on <= self.in_a_year)
        if alerts:
            entry = (-list(COLOURS).index(row["state"]), row["urgency"], -row["axis_id"], row | {"alerts": alerts})
            self.worst = heapq.nlargest(URGENT_ROWS, [*self.worst, entry])

    def totals(self) -> list[Total]:
        return [
            *(Total(state.value, str(state.label), self.counts[state.value]) for state in COLOURS),
            Total("axes", _("Axes"), self.counts["axes"]),
            Total("retired", _("Of these retired"), self.counts[State.RETIRED.value]),
            Total("measured_km", _("Measured travel"), round(self.measured_km, 9), "km"),
            Total("estimated_km", _("Estimated travel"), round(self.estimated_km, 6), "km"),
        ]

    def findings(self) -> list[str]:
        return cells.counted(ADVICE, self.counts) or [_("Nothing is due.")] * bool(self.areas)

    def charts(self) -> list[Chart]:
        worst_first = sorted(self.areas, key=lambda key: ([-self.areas[key][state] for state in COLOURS], key))
        areas = {self.scope.area_name(*key): self.areas[key] for key in worst_first[:CHARTED_AREAS]}
        if rest := worst_first[CHARTED_AREAS:]:
            areas[_("Other areas")] = sum((self.areas[key] for key in rest), Counter())
        bands = {band: {"axes": self.counts[band]} for band in LIFE_BANDS}
        bands[_("Unknown")] = {"axes": self.counts["unknown"]}
        states = [(state.value, str(state.label), colour) for state, colour in COLOURS.items()]
        return [
            stacked(_("State by area"), _("Axes"), areas, *states),
            stacked(_("Rating life used"), _("Axes"), bands, ("axes", "", BLUE)),
        ]

    def urgent(self) -> Table:
        table = Table(
            "urgent",
            _("Start with these"),
            STATE,
            *PLACE,
            Column("action", _("What to do"), width=2.4),
            Column("lubrication_used", _("Interval used"), "share"),
            Column("life_used", _("Life used"), "share", 0.8),
            AXIS_ID,
        )
        for rank, (*_order, row) in enumerate(self.worst):
            actions = (str(words) for alert, (words, _advice) in ACTIONS.items() if alert in row["alerts"])
            table.add(row | {"action": " · ".join(actions)}, rank)
        return table
