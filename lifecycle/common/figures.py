"""Numbers rounded to what they can claim, and dates, in the active language. For people to read, not for parsing."""

import math
from datetime import date, datetime

from django.utils.formats import date_format

from catalog.words import language, number


def significant(value: float, figures: int = 3) -> str:
    """12345.6 → 12,300 and 0.012345 → 0.0123."""
    if not value:
        return "0"
    decimals = figures - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{min(max(decimals, 0), 9)}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).translate(language().marks)


def distance(km: float) -> str:
    """Whole kilometres from 100 up: travel is counted, unlike a life."""
    return f"{number(km, ',.0f')} km" if km >= 100 else f"{significant(round(km, 6))} km"


def percent(share: float) -> str:
    """Rounded down, so that 99.6 % does not read as used up."""
    if 0.0001 <= share < 0.01:
        return "< 1 %"
    return f"{number(math.floor(round(share * 100, 6)), ',')} %"


def day(value: date) -> str:
    return _dated(value, "j M Y", "SHORT_DATE_FORMAT")


def day_of_month(value: date) -> str:
    return _dated(value, "j M", "n月j日" if language().code == "zh-hans" else "MONTH_DAY_FORMAT")


def day_and_time(local: datetime) -> str:
    return _dated(local, "j M Y, H:i", "SHORT_DATETIME_FORMAT")


def _dated(value: date, english: str, otherwise: str) -> str:
    """Django's English is American, where 03/04 reads as March."""
    return date_format(value, english if language().code == "en" else otherwise)
