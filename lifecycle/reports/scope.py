"""Which axes and which time a report covers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, tzinfo
from functools import cached_property

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common import figures
from lifecycle.common.inputs import folded
from lifecycle.common.times import DAY, local_date, midnight
from lifecycle.fleet import selectors
from lifecycle.fleet.models import Axis, Machine, Site
from lifecycle.reports.options import Options, PeriodOptions
from sizing import InvalidInput


@dataclass(frozen=True)
class Days:
    first: date
    last: date

    def __str__(self) -> str:
        return _("%(first)s to %(last)s") % {"first": figures.day(self.first), "last": figures.day(self.last)}

    def at(self, site: Site) -> tuple[datetime, datetime]:
        return midnight(self.first, site.zone), midnight(self.last + DAY, site.zone)

    @property
    def months(self) -> list[date]:
        start = self.first.replace(day=1)
        count = (self.last.year - start.year) * 12 + self.last.month - start.month + 1
        return [start + relativedelta(months=index) for index in range(count)]


@dataclass
class Scope:
    sites: list[Site]
    areas: list[str]  # The spellings of the one that was asked for.
    now: datetime = field(default_factory=timezone.now)
    progress: Callable[[float], None] = lambda share: None

    def __str__(self) -> str:
        return " · ".join(filter(None, [", ".join(site.name for site in self.sites), *self.areas[:1]]))

    @property
    def simulated(self) -> bool:
        return any(site.simulated for site in self.sites)

    @property
    def zone(self) -> tzinfo:
        return self.sites[0].zone if self.sites else UTC

    @property
    def todays(self) -> list[date]:
        """Sites may be on either side of midnight."""
        return [local_date(self.now, site.zone) for site in self.sites] or [self.now.date()]

    @property
    def axes(self) -> QuerySet[Axis]:
        rows = Axis.objects.filter(site__in=self.sites)
        return rows.filter(machine__area__in=self.areas) if self.areas else rows

    @cached_property
    def axis_count(self) -> int:
        return self.axes.count()

    def id_chunks(self, size: int) -> Iterator[tuple[Site, list[int]]]:
        """A few axes of one site at a time. No query stays open in between."""
        done = 0
        for site in self.sites:
            own, after = self.axes.filter(site=site).order_by("pk").values_list("pk", flat=True), 0
            while ids := list(own.filter(pk__gt=after)[:size]):
                yield site, ids
                after, done = ids[-1], done + len(ids)
                self.progress(done / max(self.axis_count, done))

    def chunks(self, size: int) -> Iterator[list[Axis]]:
        return (axes_of(site, ids) for site, ids in self.id_chunks(size))

    def past_day(self, name: str, day: date | None) -> date:
        """The day that an option gives; by default, today."""
        if day and day > max(self.todays):
            raise InvalidInput({name: _("This is in the future.")})
        return day or max(self.todays)

    def days(self, options: PeriodOptions, default_first: date | None = None) -> Days:
        """It ends today at the latest. By default it takes in the twelve months before that of its end."""
        last = min(options.end or date.max, max(self.todays))
        first = options.start or default_first or last.replace(day=1) - relativedelta(years=1)
        if first > last:
            raise InvalidInput({"start": _("This is after the end of the period, or in the future.")})
        return Days(first, last)

    def area_name(self, site_code: str, area: str) -> str:
        name = area or _("No area")
        return f"{site_code}: {name}" if len(self.sites) > 1 else name


def axes_of(site: Site, ids: list[int]) -> list[Axis]:
    axes = list(Axis.objects.filter(pk__in=ids).select_related("machine").order_by("pk"))
    for axis in axes:
        axis.site = site
    return axes


def areas_at(sites: list[Site]) -> list[str]:
    names = Machine.objects.filter(site__in=sites).exclude(area="").values_list("area", flat=True)
    return sorted(names.distinct(), key=folded)


def scope_of(actor: Actor, options: Options) -> Scope:
    actor.require_anywhere(Right.VIEW)
    sites = [selectors.find_site(actor, options.site, Right.VIEW)] if options.site else list(selectors.sites(actor))
    areas = [area for area in areas_at(sites) if folded(area) == folded(options.area)] if options.area else []
    if options.area and not areas:
        raise InvalidInput({"area": _("No machine is in the area %(area)s.") % {"area": options.area}})
    return Scope(sites, areas)
