"""Reads Influx line protocol: measurement,tag=value field=1.5,other=12i 1767225600000000000. Pure."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from lifecycle.connectors.payloads import EPOCH, YEAR_2200_S
from lifecycle.telemetry.shdr import BadLine

NS_PER = {"ns": 1, "n": 1, "us": 10**3, "u": 10**3, "ms": 10**6, "s": 10**9}
YEAR_1990_S = 631_152_000
MAX_LINE_CHARS = 2**18
# Possessive throughout, so that no input makes the matcher go back.
NAME = r"(?:[^\\ ,=\n]++|\\[^\n])++"
MEASUREMENT = r"(?:[^\\ ,\n]++|\\[^\n])++"
VALUE = r'"(?:[^"\\]++|\\[\s\S])*+"|[^ ,"\r\n]++'
SERIES = rf"{MEASUREMENT}(?:,{NAME}={MEASUREMENT})*+"
FIELDS = rf"{NAME}=(?:{VALUE})(?:,{NAME}=(?:{VALUE}))*+"
LINE = re.compile(rf"[ \t]*+({SERIES}) ++({FIELDS})(?: ++(-?[0-9]{{1,19}}))?[ \t\r]*+(?=\n)")
BLANK = re.compile(r"(?:[ \t\r]*+(?:#[^\n]*+)?\n)*+")
SELECTOR = re.compile(rf"({SERIES}) ({NAME})")
PAIR = re.compile(rf"({NAME})=({VALUE})")
TAG = re.compile(rf",({NAME})=({MEASUREMENT})")
HEAD = re.compile(MEASUREMENT)
NUMBER = re.compile(r"[+-]?[0-9]++[iu]|[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
ESCAPED = re.compile(r"\\([ ,=])")


class Point(NamedTuple):
    line: int
    series: str
    fields: dict[str, str]  # Names and values as written.
    at: datetime | None


def read(text: str, precision: str = "ns") -> Iterator[Point | BadLine]:
    text, start, line = text + "\n", 0, 1
    while True:
        blank = BLANK.match(text, start)
        assert blank
        line, start = line + text.count("\n", start, blank.end()), blank.end()
        if start == len(text):
            return
        match = LINE.match(text, start, start + MAX_LINE_CHARS)
        end = match.end() if match else text.index("\n", start)
        if match:
            yield _point(line, match, precision)
        else:
            yield BadLine(line, _("This is not line protocol: %(text)s") % {"text": text[start : min(end, start + 80)]})
        line, start = line + text.count("\n", start, end), end


def _point(line: int, match: re.Match[str], precision: str) -> Point | BadLine:
    at = None
    if match[3]:
        ns = int(match[3]) * NS_PER[precision]
        if not YEAR_1990_S <= ns // 10**9 < YEAR_2200_S:
            message = _("The time %(stamp)s is outside 1990 to 2200. Check the sender's clock and precision.")
            return BadLine(line, message % {"stamp": f"{match[3]} {precision}"})
        at = EPOCH + timedelta(microseconds=ns // 1000)
    return Point(line, match[1], dict(PAIR.findall(match[2])), at)


def split_series(series: str) -> tuple[str, dict[str, str]]:
    """The measurement and the tags, as written."""
    head = HEAD.match(series)
    assert head
    return head[0], dict(TAG.findall(series, head.end()))


def unescape(text: str) -> str:
    return ESCAPED.sub(r"\1", text)


def plain_value(text: str) -> str:
    """Without the quotes of a string, or the suffix of an integer."""
    return text.rstrip("iu") if NUMBER.fullmatch(text) else text.removeprefix('"').removesuffix('"')
