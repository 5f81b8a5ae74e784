"""Reads an SHDR log, as MTConnect adapters write it: time|key|value|key|value…"""

import re
from collections.abc import Collection, Iterator
from datetime import UTC, datetime
from typing import IO, NamedTuple

from catalog.words import say
from lifecycle.common.times import in_utc, parse_time
from lifecycle.telemetry.logtext import PADDING, Progress, open_text
from sizing import InvalidInput

MAX_LINE_CHARS = 2**20
CONDITION_LEVELS = ("NORMAL", "WARNING", "FAULT")
NUMBER = re.compile(r"[+-]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][+-]?\d{1,3})?", re.ASCII)
PIPE = re.compile(r"(?<!\\)\|")
MULTILINE = "--multiline--"
STAMPED = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:[\d:.,+Z@ -]+\|(?![-+\d.,\s]*+(\||$))[^|]++\|", re.ASCII)
COMMAND = re.compile(r"\* ?(\w+: |PONG )")
COMMON_VALUES = ("AVAILABLE", "UNAVAILABLE", "")
HEADINGS = {"at", "time", "timestamp", "date", "axis", "value", "zeit", "zeitstempel", "datum", "achse", "wert"}


class Observation(NamedTuple):
    line: int
    key: str
    at: datetime
    value: float | None  # None: UNAVAILABLE


class BadLine(NamedTuple):
    line: int
    reason: str


def read(
    file: IO[bytes], keys: Collection[str], device: str = "", progress: Progress | None = None
) -> Iterator[Observation | BadLine]:
    """The observations of the wanted keys, in the file's order. A key may carry the device's name: Mazak01:Xabs."""
    wanted = {name.casefold(): key for key in keys for name in (f"{device}:{key}", key)}
    stamp, closing = "", ""
    for number, line in _lines(open_text(file, progress)):
        if closing:
            closing = "" if line.startswith(closing) else closing
        elif line and not line.startswith("*"):
            fields = [field.strip() for field in (PIPE.split(line) if "\\" in line else line.split("|"))]
            if fields[0].casefold() not in wanted and (not fields[0] or fields[0][0].isdigit()):
                stamp = fields.pop(0) or stamp  # A line without a time keeps that of the line before.
            if fields and fields[0].startswith("@"):
                closing = fields[-1] if fields[-1].startswith(MULTILINE) else ""
                opened = number
            else:
                yield from (observation(number, stamp, key, text) for key, text in _pairs(fields, wanted))
    if closing:
        cause = say(
            "The asset that starts here never ends with {end}, so no later line was read.", end=repr(closing[:40])
        )
        yield BadLine(opened, cause)


def looks_like_shdr(head: str) -> bool:
    """A table has a header, or a value after the time. SHDR has a key there, from its first line with a pipe."""
    lines = [line.strip(PADDING) for line in head.splitlines()]
    piped = [line for line in lines if "|" in line and not line.startswith("*")]
    if not piped:
        return bool(lines) and COMMAND.match(lines[0]) is not None
    stamped = [bool(STAMPED.match(line)) for line in piped]
    if stamped[0] or COMMAND.match(lines[0]):
        return True
    # A log may begin in the middle of a line, or without a time. Unlike a header, such a line has a value.
    cells = [cell.strip() for cell in piped[0].split("|")]
    has_value = any(NUMBER.fullmatch(cell) or cell in COMMON_VALUES for cell in cells)
    return has_value and not HEADINGS.intersection(map(str.casefold, cells)) and any(stamped)


def _lines(text: IO[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_CHARS + 1), ""), 1):
        if len(line) > MAX_LINE_CHARS:
            cause = say(
                "Line {line} is over {limit:,} characters long. Is this an SHDR log?",
                line=str(number),
                limit=MAX_LINE_CHARS,
            )
            raise InvalidInput({f"line {number}": cause})
        yield number, line.strip(PADDING)


def _pairs(fields: list[str], wanted: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Without the device's model, a message's or time series' extra fields can only be stepped over."""
    index = 0
    while index < len(fields):
        key, value, after = (*fields[index : index + 3], "", "")[:3]
        if key.casefold() in wanted:
            yield wanted[key.casefold()], value
            index += 2
        elif value.upper() in CONDITION_LEVELS and len(fields) - index >= 6 and not _resumes(fields, index):
            index += 6
        elif value.casefold() in wanted and (NUMBER.fullmatch(after) or after.upper() == "UNAVAILABLE"):
            index += 1
        else:
            index += 2


def _resumes(fields: list[str], index: int) -> bool:
    """Tells an event whose value is NORMAL from a condition, whose qualifier is empty, HIGH or LOW."""
    return fields[index + 4].upper() not in ("", "HIGH", "LOW")


def observation(line: int, stamp: str, key: str, text: str) -> Observation | BadLine:
    if not stamp:
        return BadLine(line, say("{key} has no time, and no line before it has one.", key=key))
    try:
        at = in_utc(parse_time(stamp.partition("@")[0]), UTC)
    except ValueError as error:
        return BadLine(line, str(error))
    text = text.strip('"')
    if text.upper() == "UNAVAILABLE":
        return Observation(line, key, at, None)
    if NUMBER.fullmatch(text):
        return Observation(line, key, at, float(text.replace(",", ".")))
    if text.upper() in CONDITION_LEVELS:
        return BadLine(line, say("{key} is an alarm condition, not a measurement. Choose another source key.", key=key))
    return BadLine(line, say("The value of {key} is not a number: {text}.", key=key, text=repr(text[:40])))
