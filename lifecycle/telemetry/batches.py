"""Reads the rows of an API batch and finds each one's axis."""

import json
import zlib
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, tzinfo
from functools import cache, lru_cache
from typing import Any

import msgspec

from lifecycle.common.inputs import folded
from lifecycle.common.times import in_utc, parse_time
from lifecycle.fleet.models import Axis, Site
from lifecycle.fleet.selectors import AxisRef, pick_axis
from lifecycle.telemetry.ingest import MAX_VALUE, Row, Tally
from sizing import InvalidInput
from sizing.errors import unknown_field

MAX_ROWS = 100_000
FIELDS = frozenset(("axis", "site", "at", "value", "reset"))
LOOKUP_SIZE = 5000
REMEMBERED_STAMPS = 10_000


class Sent(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    axis: str
    at: str
    value: float | None
    site: str | None = None
    reset: bool = False


def pack(body: bytes) -> bytes:
    """PostgreSQL would compress it too, but more slowly, and only after it was sent whole."""
    return zlib.compress(body, 1)


def unpack(stored: bytes | memoryview) -> bytes:
    """No JSON starts with zlib's x."""
    return zlib.decompress(stored) if stored[:1] == b"x" else bytes(stored)


def count_rows(body: bytes) -> int:
    """Refuses what is no batch. Its rows are judged later, each alone."""
    try:
        count = len(msgspec.json.decode(body, type=list[msgspec.Raw]))
    except (msgspec.MsgspecError, ValueError, RecursionError):
        count = len(_leniently(body))
    if count > MAX_ROWS:
        raise InvalidInput({"": f"A batch has at most {MAX_ROWS:,} readings, not {count:,}. Split it."})
    return count


def _leniently(body: bytes) -> list[Any]:
    """Also takes a byte-order mark. NaN, an endless number or a byte that is not UTF-8 must cost only its own row."""
    try:
        rows = json.loads(body.decode(json.detect_encoding(body), "replace"), parse_int=float)
    except (ValueError, RecursionError) as error:
        raise InvalidInput({"": f"The body is not JSON: {error}"}) from None
    if not isinstance(rows, list):
        raise InvalidInput(
            {"": 'Send a list of readings: [{"axis": "TAG", "at": "2026-01-31T14:05:00Z", "value": 12}]'}
        )
    return rows


def decode(body: bytes) -> Sequence[Sent | InvalidInput]:
    try:
        return msgspec.json.decode(body, type=list[Sent])
    except (msgspec.MsgspecError, ValueError, RecursionError):
        return [_checked(item) for item in _leniently(body)]


def _checked(item: Any) -> Sent | InvalidInput:
    if not isinstance(item, dict):
        return InvalidInput({"": "A reading is an object with axis, at and value."})
    if not FIELDS.issuperset(item):
        name = min(set(item) - FIELDS)
        return InvalidInput({name[:60]: unknown_field(name, FIELDS)})
    if missing := [name for name in ("axis", "at", "value") if name not in item]:
        return InvalidInput({missing[0]: "This field is required."})
    sent = Sent(**item)
    is_number = isinstance(sent.value, float) and abs(sent.value) <= MAX_VALUE
    for name, fits, cause in (
        ("axis", isinstance(sent.axis, str), "Must be the axis's tag, as text."),
        ("site", isinstance(sent.site, str | None), "Must be the site's code, as text."),
        ("value", is_number or sent.value is None, "Must be a finite number, of at most 2^64."),
        ("reset", isinstance(sent.reset, bool), "Must be true or false."),
        ("at", isinstance(sent.at, str), "Must be an ISO 8601 time, such as 2026-01-31T14:05:00Z."),
    ):
        if not fits:
            return InvalidInput({name: cause})
    return sent


@lru_cache(maxsize=4096)
def _storable(reason: str) -> str:
    """Quoted text may hold what a database cannot store, such as NUL. Rows with the same fault share one text."""
    return "".join(c if c.isprintable() else "?" for c in reason)


class Sorter:
    """Sorts the rows of one sender's batches by axis. It looks up each tag, and reads each time stamp, once."""

    def __init__(self, site_ids: list[int] | None) -> None:
        self.axes = Axis.objects.all() if site_ids is None else Axis.objects.filter(site_id__in=site_ids)
        self._by_key: dict[str, list[AxisRef]] = {}
        self._sites = cache(lambda site_id: Site.objects.get(pk=site_id))
        self._found: dict[str | tuple[str, str], tuple[int, tzinfo]] = {}
        self._moments: dict[str, datetime] = {}

    def sort(self, sent: Sequence[Sent | InvalidInput], first: int, tally: Tally) -> dict[int, list[Row]]:
        """Rows are numbered from `first`."""
        self._look_up({item.axis for item in sent if type(item) is Sent} - self._found.keys())
        rows, found, moments = defaultdict(list), self._found, self._moments
        for number, item in enumerate(sent, first):
            try:
                if isinstance(item, InvalidInput):
                    raise item
                key = item.axis if item.site is None else (item.axis, item.site)
                axis_id, zone = found.get(key) or found.setdefault(key, self._pick(item))
                at = moments.get(item.at) or self._moment(item.at, zone)
                rows[axis_id].append(Row(number, at, item.value, item.reset))
            except InvalidInput as error:
                tally.rejected.append((number, _storable(str(error))))
        return rows

    def _look_up(self, tags: set[str]) -> None:
        keys = list({folded(tag) for tag in tags if tag.isprintable()} - self._by_key.keys())
        self._by_key |= {key: [] for key in keys}
        for start in range(0, len(keys), LOOKUP_SIZE):
            some = self.axes.filter(tag_key__in=keys[start : start + LOOKUP_SIZE])
            for key, pk, site_id in some.values_list("tag_key", "pk", "site_id"):
                self._by_key[key].append(AxisRef(pk, self._sites(site_id)))

    def _pick(self, item: Sent) -> tuple[int, tzinfo]:
        axis = pick_axis(self._by_key.get(folded(item.axis), ()), item.axis[:200], item.site and item.site[:200])
        return axis.pk, axis.site.zone

    def _moment(self, text: str, zone: tzinfo) -> datetime:
        try:
            moment = parse_time(text)
        except ValueError as error:
            raise InvalidInput({"at": str(error)}) from None
        if moment.tzinfo and len(self._moments) < REMEMBERED_STAMPS:
            self._moments[text] = in_utc(moment, zone)
        return in_utc(moment, zone)
