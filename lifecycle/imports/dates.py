"""Dates and times as people, spreadsheets and historians write them."""

# ruff: noqa: DTZ001  A wall-clock time gets its zone later, from the row's site.
import re
import unicodedata
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from lifecycle.fleet.sites import time_zones

ORDERS = ("dmy", "mdy")
EXCEL_START, UNIX_START = datetime(1899, 12, 30), datetime(1970, 1, 1, tzinfo=UTC)
EXCEL_DAYS = (18_264, 109_575)  # 1950 to 2200.
UNIX_SECONDS = (631_152_000, 4_102_444_800)  # 1990 to 2100, so that the size tells seconds from ms, µs and ns.
MONTH_NAMES = (
    "january januar", "february februar", "march märz maerz mrz", "april", "may mai", "june juni", "july juli",
    "august", "september sept", "october oktober", "november", "december dezember",
)  # fmt: skip
MONTHS = {form: at for at, names in enumerate(MONTH_NAMES, 1) for name in names.split() for form in (name, name[:3])}
ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
CLOCK = re.compile(
    r"(?:^|[ t,_]+)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<part>\d{1,9}))?)?"
    r" ?(?P<half>[ap])?(?(half)\.? ?m\.?)(?: uhr)? ?(?P<zone>[a-z]{1,4})?(?P<offset>[+-]\d{1,2}(?::?\d\d)?)?$",
    re.ASCII,
)
NAMED_OFFSET = re.compile(r"(?P<zone>utc|gmt)(?P<offset>[+-](?:0?\d|1[0-4])(?::?[0-5]\d)?)?", re.ASCII)
CHINESE_CLOCK = re.compile(r"(\d{1,2})[时点](\d\d)分(?:(\d\d)秒)?")
CHINESE_HALF = re.compile(r"([上下])午 ?([\d:.]+)$|([\d:.]+) ?([上下])午$")
WEEKDAY = re.compile(r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?|[a-z]+tag|mittwoch),? ")
YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.]|年)(\d{1,2})(?:[-/.]|月)(\d{1,2})日?", re.ASCII)
YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)", re.ASCII)
DAY_THEN_NAME = re.compile(r"(?P<day>\d{1,2})[-./ ]*(?P<name>[a-zä]+)[-./, ]+(?P<year>\d{4}|\d\d)", re.ASCII)
NAME_THEN_DAY = re.compile(r"(?P<name>[a-zä]+)[-./ ]+(?P<day>\d{1,2})[-/, ]+(?P<year>\d{4})", re.ASCII)
PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[ t_]?(\d\d)(\d\d)(\d\d)?)?", re.ASCII)
SERIAL = re.compile(r"\d{5,19}(?:[.,]\d{1,20})?", re.ASCII)


def read_moment(cell: object, order: str) -> datetime:
    """Naive where the cell names no zone. `order` settles 06/02/2026; a date with dots has its day first."""
    try:
        moment = cell if isinstance(cell, datetime) else _from_text(_text_of(cell), order)
    except (ValueError, OverflowError, KeyError):
        cause = _("“%(text)s” is not a date such as 2026-01-31 14:05.")
        raise ValueError(cause % {"text": str(cell)[:40]}) from None
    if not 1950 <= moment.year <= 2200:
        raise ValueError(_("The year %(year)s is outside 1950 to 2200.") % {"year": moment.year})
    return moment


def in_either_order(cell: object) -> datetime:
    """For a column in which no cell depends on the order."""
    try:
        return read_moment(cell, ORDERS[0])
    except ValueError:
        return read_moment(cell, ORDERS[1])


def is_moment(cell: object) -> bool:
    try:
        in_either_order(cell)
    except ValueError:
        return False
    return True


def read_clock(cell: object, day: datetime) -> datetime:
    """A time of day from a column of its own."""
    if isinstance(cell, datetime | time):
        return datetime.combine(day, cell.time() if isinstance(cell, datetime) else cell)
    if isinstance(cell, float | int) and 0 <= cell < 1:
        return datetime.combine(day, time()) + timedelta(seconds=round(cell * 86400))
    try:
        if clock := CLOCK.fullmatch(_tidied(str(cell))):
            return _with_clock(datetime.combine(day, time()), clock)
    except (ValueError, KeyError):
        pass
    raise ValueError(_("“%(text)s” is not a time of day such as 14:05.") % {"text": str(cell)[:40]})


def zone_in(note: str) -> tzinfo | None:
    """What a header says in brackets: UTC, UTC+08:00 or Asia/Shanghai. CET often just means local time there."""
    if "/" in note and note.strip() in time_zones():
        return ZoneInfo(note.strip())
    found = NAMED_OFFSET.fullmatch(_tidied(note).replace(" ", "").replace("\u2212", "-"))
    return _zone(found) if found else None


def readings_of(text: str) -> dict[str, datetime]:
    """The text's meaning under each order that it fits. Empty where the order plays no part."""
    if text[:4].isdigit() or ("/" not in text[:16] and "-" not in text[:3]):
        return {}
    found = {}
    for order in ORDERS:
        try:
            found[order] = read_moment(text, order)
        except ValueError:
            continue
    return found


def _text_of(cell: object) -> str:
    return f"{Decimal(repr(cell)):f}".removesuffix(".0") if type(cell) in (int, float) else str(cell)


def _tidied(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[:80]).lower()
    return " ".join((text if text.isascii() else _western_clock(text)).split())


def _western_clock(text: str) -> str:
    """Chinese Excel writes 14时05分, 下午 2:05 and 2:05 下午."""
    text = CHINESE_CLOCK.sub(lambda found: ":".join(filter(None, found.groups())), text.replace("日", "日 "))
    return CHINESE_HALF.sub(lambda found: f" {found[2] or found[3]} {'am' if '上' in found[0] else 'pm'}", text)


def _from_text(text: str, order: str) -> datetime:
    if text[4:5] == "-" and len(text) > 9 and text[7] == "-" and text[10:11] in "T " and text[13:14] in ":":
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    text = WEEKDAY.sub("", _tidied(text))
    if packed := PACKED.fullmatch(text):
        try:
            return datetime(*(int(part or 0) for part in packed.groups()))  # type: ignore[arg-type]
        except ValueError:
            pass
    if SERIAL.fullmatch(text):
        return _from_serial(Decimal(text.replace(",", ".")))
    if re.fullmatch(r"\d{8}t[\d.z+-]+", text):
        return datetime.fromisoformat(text.upper())
    clock = CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, order)
    return _with_clock(day, clock) if clock else day


def _from_serial(number: Decimal) -> datetime:
    if EXCEL_DAYS[0] <= number < EXCEL_DAYS[1]:
        return EXCEL_START + timedelta(seconds=round(number * 86400))
    for per_second in (1, 10**3, 10**6, 10**9):
        if UNIX_SECONDS[0] <= number / per_second < UNIX_SECONDS[1]:
            return UNIX_START + timedelta(microseconds=int(number * 10**6 / per_second))
    raise ValueError


def _day(text: str, order: str) -> datetime:
    if found := YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, found.groups())
    elif found := YEAR_LAST.fullmatch(text):
        day, month, year = map(int, found.group(1, 3, 4))
        if order == "mdy" and found[2] != ".":
            day, month = month, day
    elif found := DAY_THEN_NAME.fullmatch(text) or NAME_THEN_DAY.fullmatch(text):
        day, month, year = int(found["day"]), MONTHS[found["name"]], int(found["year"])
    else:
        raise ValueError
    return datetime(year + (0 if year > 99 else 2000 if year < 69 else 1900), month, day)


def _with_clock(day: datetime, clock: re.Match[str]) -> datetime:
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    elif (hour, minute, second) == (24, 0, 0):
        day, hour = day + timedelta(days=1), 0
    microsecond = int((clock["part"] or "").ljust(6, "0")[:6])
    return day.replace(hour=hour, minute=minute, second=second, microsecond=microsecond, tzinfo=_zone(clock))


def _zone(clock: re.Match[str]) -> tzinfo | None:
    hours = ZONE_HOURS[clock["zone"]] if clock["zone"] else None
    if not (offset := clock["offset"]):
        return None if hours is None else timezone(timedelta(hours=hours))
    digits = offset[1:].replace(":", "")
    whole, minutes = (digits, "0") if len(digits) < 3 else (digits[:-2], digits[-2:])
    return timezone(int(offset[0] + "1") * timedelta(hours=int(whole), minutes=int(minutes)))
