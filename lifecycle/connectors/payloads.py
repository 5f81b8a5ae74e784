"""Reads a value, and maybe its time, from a message. Pure."""

import json
import re
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any

from django.utils import formats
from django.utils.translation import gettext as _

from lifecycle.common.times import in_utc, parse_time
from lifecycle.connectors.errors import SourceError
from lifecycle.telemetry.ingest import MAX_VALUE
from lifecycle.telemetry.shdr import NUMBER

MAX_BYTES = 2**20
MAX_NUMBER_CHARS = 400
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
YEAR_2200_S = 7_258_118_400
AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
STEP = re.compile(r"""\.([^.\[\]*]+)|\[(\d{1,9})\]|\['([^']+)'\]|\["([^"]+)"\]""")


def path_steps(path: str) -> list[str]:
    """$.axes[0].km, axes.0.km and $['axes'][0]['km'] are one path."""
    path = path[1:] if path == "$" or path.startswith(("$.", "$[")) else path
    path = f".{path}" if path and path[0] not in ".[" else path
    if STEP.sub("", path):
        raise SourceError(_("Write a path such as travel.km or $.axes[0].km."))
    return [match[match.lastindex or 0] for match in STEP.finditer(path)]


def number(value: object) -> float | None:
    """None where the source says that it has no value."""
    if isinstance(value, str):
        text = value.strip()
        if text.upper() in ("UNAVAILABLE", "NULL"):
            return None
        if len(text) <= MAX_NUMBER_CHARS and NUMBER.fullmatch(text) and not AMBIGUOUS.fullmatch(text):
            value = float(text.replace(",", "."))
    if value is None:
        return None
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= MAX_VALUE:
        return float(value)
    raise SourceError(_("%(value)s is not a usable number.") % {"value": repr(value)[:60]})


def moment(value: object, zone: tzinfo) -> datetime:
    """ISO 8601, or seconds, milli-, micro- or nanoseconds since 1970: from 1990 to 2200 their ranges don't overlap."""
    try:
        if isinstance(value, str) and not NUMBER.fullmatch(value[:MAX_NUMBER_CHARS]):
            return in_utc(parse_time(value), zone)
        count = number(value) or 0
        for per_s in (1, 10**3, 10**6, 10**9):
            if 0 < count < YEAR_2200_S * per_s:
                return EPOCH + timedelta(seconds=count / per_s)
    except ValueError:
        pass
    raise SourceError(_("%(value)s is neither an ISO 8601 time nor an epoch stamp.") % {"value": repr(value)[:60]})


def read(payload: bytes, value_path: str, time_path: str, zone: tzinfo) -> tuple[datetime | None, float | None]:
    if len(payload) > MAX_BYTES:
        raise SourceError(_("The message is larger than 1 MB."))
    text = payload.decode("utf-8-sig", "replace").strip(" \t\r\n\0")
    if not value_path:
        if text.startswith(("{", "[")):
            raise SourceError(_("The message is JSON: %(text)s. Give the path of the value.") % {"text": text[:120]})
        return None, number(text.strip('"'))
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        raise SourceError(_("The message is not JSON: %(text)s") % {"text": text[:60]}) from None
    return moment(_at(document, time_path), zone) if time_path else None, number(_at(document, value_path))


def _at(document: Any, path: str) -> object:
    for step in path_steps(path):
        try:
            document = document[int(step)] if isinstance(document, list) else document[step]
        except (LookupError, TypeError, ValueError):
            raise SourceError(_("The message has nothing at %(path)s.") % {"path": path}) from None
    if isinstance(document, dict | list):
        raise SourceError(_("The message has several values at %(path)s. Name one of them.") % {"path": path})
    return document


def shown(value: float | None) -> str:
    return _("unavailable") if value is None else formats.localize(value)
