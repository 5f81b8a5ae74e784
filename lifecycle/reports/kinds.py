"""The reports by name, and the one way to ask for any of them."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from lifecycle.accounts.actors import Actor
from lifecycle.reports import options
from lifecycle.reports.content import Report
from lifecycle.reports.field_life import field_life
from lifecycle.reports.fixed_interval import against_the_calendar
from lifecycle.reports.fleet import fleet_condition
from lifecycle.reports.forecast import forecast
from lifecycle.reports.scope import Scope, scope_of
from lifecycle.reports.services import service_history
from sizing.errors import parse

# Above these numbers of axes, a page hands the work to a job. The second is for reports that read daily travel.
LARGE, LARGE_BY_DAY = 2000, 300


@dataclass(frozen=True)
class Kind:
    name: str
    title: StrOrPromise
    purpose: StrOrPromise
    options: type[options.Options]
    build: Callable[[Scope, Any], Report]

    @property
    def option_names(self) -> list[str]:
        return [field.name for field in fields(self.options)]


KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            "fleet",
            _("Fleet condition"),
            _("Each axis's travel, life and lubrication, today or on a past date, and what to do first."),
            options.FleetOptions,
            fleet_condition,
        ),
        Kind(
            "services",
            _("Service history and compliance"),
            _("Who did what and when, the share done on time, and the distance run overdue."),
            options.PeriodOptions,
            service_history,
        ),
        Kind(
            "forecast",
            _("Forecast"),
            _("Coming regreases, lubricant and replacements, with order-by dates and costs."),
            options.ForecastOptions,
            forecast,
        ),
        Kind(
            "calendar",
            _("Against the calendar"),
            _("What a fixed regreasing interval would have wasted, and which axes it would have run dry."),
            options.CalendarOptions,
            against_the_calendar,
        ),
        Kind(
            "field-life",
            _("Field life against rated life"),
            _("How long guides really last here, and which axes keep failing."),
            options.FieldLifeOptions,
            field_life,
        ),
    )
}


class Order:
    """A report that someone may have, checked but not yet worked out."""

    def __init__(self, actor: Actor, name: str, data: object) -> None:
        self.kind = KINDS[name]
        self.options = parse(self.kind.options, data)
        self.scope = scope_of(actor, self.options)
        self.day = self.scope.past_day("as_of", getattr(self.options, "as_of", None))
        if isinstance(self.options, options.PeriodOptions):
            self.day = self.scope.days(self.options).last

    @property
    def is_large(self) -> bool:
        is_past_fleet = self.kind.name == "fleet" and self.day < max(self.scope.todays)
        by_day = is_past_fleet or self.kind.name in ("services", "calendar")
        return self.scope.axis_count > (LARGE_BY_DAY if by_day else LARGE)

    def file_name(self, extension: str, table: str | None = None) -> str:
        return "-".join(filter(None, ["guidelife", self.kind.name, table, self.day.isoformat()])) + f".{extension}"

    def build(self, progress: Callable[[float], None] | None = None) -> Report:
        self.scope.progress = progress or self.scope.progress
        report = self.kind.build(self.scope, self.options)
        report.title = str(self.kind.title)
        return report
