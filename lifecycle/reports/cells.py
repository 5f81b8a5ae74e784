"""Values as people read them, the same on a page and in a PDF."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from catalog.words import language, number
from lifecycle.common import figures
from lifecycle.reports.content import Report, Total
from lifecycle.reports.tables import Column, Kind, Row
from sizing.lubrication import lubricant_in_words

UNKNOWN = "–"
FAR_YEARS = 50


def count(value: float) -> str:
    return number(value, ",.0f")


def counted(sentences: Mapping[str, Any], counts: Mapping[str, int]) -> list[str]:
    """The sentences whose count is above zero. Each is an ngettext_lazy on "count", with %(n)s for the number."""
    return [words % {"count": n, "n": count(n)} for key, words in sentences.items() if (n := counts.get(key))]


def day(value: date) -> str:
    far = value.year > timezone.now().year + FAR_YEARS
    return _("in over %(years)s years") % {"years": FAR_YEARS} if far else figures.day(value)


def month(value: date) -> str:
    return formats.date_format(value, "YEAR_MONTH_FORMAT" if language().code == "zh-hans" else "M Y")


FORMS: dict[Kind, Callable[[Any], str]] = {
    "lubricant": lubricant_in_words,
    "count": count,
    "number": figures.significant,
    "km": figures.distance,
    "share": figures.percent,
    "money": lambda value: number(value, ",.2f"),
    "date": day,
    "month": month,
    "moment": figures.day_and_time,
}


def shown(value: Any, column: Column) -> str:
    if column.kind != "text":
        return UNKNOWN if value is None else FORMS[column.kind](value)
    if column.words:
        return ", ".join(str(column.words.get(code, code)) for code in (value or "").split(", "))
    return value or ""


def shown_row(row: Row, columns: Sequence[Column]) -> list[str]:
    return [shown(row[column.name], column) for column in columns]


def shown_total(total: Total) -> str:
    return UNKNOWN if total.value is None else FORMS[total.kind](total.value)


def subtitle(report: Report) -> str:
    return " · ".join(filter(None, [str(report.scope), report.period]))


def made_at(report: Report) -> str:
    local = report.scope.now.astimezone(report.scope.zone)
    return _("Made %(time)s (%(zone)s).") % {"time": figures.day_and_time(local), "zone": report.scope.zone}


def simulated_note(report: Report) -> list[str]:
    return [_("Simulated data: the demo plant's machines, loads and readings are made up.")] * report.scope.simulated
