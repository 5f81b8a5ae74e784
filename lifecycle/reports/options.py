"""What each report can be asked for. Dates are the site's, and both ends of a period belong to it."""

from datetime import date, datetime
from typing import Annotated, Literal

from django.utils.translation import gettext as _
from pydantic import BeforeValidator, Field
from pydantic.dataclasses import dataclass

from lifecycle.common.inputs import Line
from sizing.request import STRICT


def _day(text: object) -> date:
    try:
        day = text if isinstance(text, date) and not isinstance(text, datetime) else date.fromisoformat(str(text))
    except ValueError:
        raise ValueError(_("Must be a date, such as 2026-01-31.")) from None
    if day.year < 1950:
        raise ValueError(_("Must be in 1950 or later."))
    return day


def _whole(text: object) -> object:
    if isinstance(text, str) and not (text.strip().isdecimal() and len(text) < 10):
        raise ValueError(_("Must be a whole number."))
    return int(text) if isinstance(text, str) else text


Day = Annotated[date, BeforeValidator(_day)]


@dataclass(frozen=True, config=STRICT)
class Options:
    site: Line | None = None
    area: Line | None = None


@dataclass(frozen=True, config=STRICT)
class FleetOptions(Options):
    as_of: Day | None = None


@dataclass(frozen=True, config=STRICT)
class PeriodOptions(Options):
    start: Day | None = None
    end: Day | None = None


@dataclass(frozen=True, config=STRICT)
class ForecastOptions(Options):
    months: Annotated[int, Field(ge=1, le=24), BeforeValidator(_whole)] = 12


@dataclass(frozen=True, config=STRICT)
class CalendarOptions(PeriodOptions):
    interval: Annotated[int, Field(ge=1, le=999), BeforeValidator(_whole)] = 3
    interval_unit: Literal["days", "weeks", "months"] = "months"


@dataclass(frozen=True, config=STRICT)
class FieldLifeOptions(PeriodOptions):
    failures: Literal["all", "fatigue"] = "all"
