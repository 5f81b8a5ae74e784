"""What a report holds. It is worked out once, and page, API and files only present it, so their totals agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django_stubs_ext import StrOrPromise as Words

from lifecycle.reports.scope import Scope
from lifecycle.reports.tables import SITE, Column, Kind, Table

BLUE, GREY, AMBER, RED, GREEN, VIOLET = "#1f5f8b", "#a9b4bd", "#c98200", "#b3261e", "#2c7a4b", "#5b4a9e"


class Total(NamedTuple):
    name: str
    label: str
    value: float | None
    kind: Kind = "count"


class Series(NamedTuple):
    """`style` is bars, line, dashes, circle or square. A series without a name stays out of the legend."""

    name: str
    colour: str
    y: Sequence[float]
    x: Sequence[float] = ()
    style: str = "bars"


class Chart(NamedTuple):
    """Stacked bars over `categories`, or a plot whose ticks, each (place, label), also give its range."""

    title: str
    y_title: str
    series: Sequence[Series]
    categories: Sequence[str] = ()
    x_title: str = ""
    x_ticks: Sequence[tuple[float, str]] = ()
    y_ticks: Sequence[tuple[float, str]] = ()


def stacked(
    title: Words, y_title: Words, groups: Mapping[str, Mapping[Any, float]], *series: tuple[str, Words, str]
) -> Chart:
    """A bar for each group. A series is (its key in the groups, name, colour)."""
    bars = [Series(str(name), colour, [group.get(key, 0) for group in groups.values()]) for key, name, colour in series]
    return Chart(str(title), str(y_title), bars, list(groups))


@dataclass
class Report:
    """`findings` say what to do or conclude, and `notes` what the figures rest on. `rows` is the main table."""

    scope: Scope
    period: str
    totals: list[Total]
    findings: list[str]
    charts: list[Chart]
    rows: Table
    overviews: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    shortlist: Table | None = None  # The first few of the rows, for people. Spreadsheets do not repeat them.
    title: str = ""

    @property
    def shown_tables(self) -> list[Table]:
        return [table for table in (self.shortlist, *self.overviews, self.rows) if table]

    def shown_columns(self, table: Table) -> list[Column]:
        return [each for each in table.columns if each.label and (each is not SITE or len(self.scope.sites) > 1)]
