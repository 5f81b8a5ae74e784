"""Reads the rows of an API batch and finds each one's axis."""

import json
from collections import defaultdict
from typing import Any

from lifecycle.common.inputs import folded
from lifecycle.common.times import in_utc, parse_time
from lifecycle.fleet.models import Axis
from lifecycle.fleet.selectors import pick_axis
from lifecycle.telemetry.ingest import MAX_VALUE, Row, Tally
from sizing import InvalidInput
from sizing.errors import unknown_field

MAX_ROWS = 100_000
FIELDS = frozenset(("axis", "site", "at", "value", "reset"))
LOOKUP_SIZE = 5000


def decode(body: bytes) -> list[Any]:
    try:
        rows = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise InvalidInput({"": f"The body is not JSON: {error}"}) from None
    if not isinstance(rows, list):
        raise InvalidInput(
            {"": 'Send a list of readings: [{"axis": "TAG", "at": "2026-01-31T14:05:00Z", "value": 12}]'}
        )
    if len(rows) > MAX_ROWS:
        raise InvalidInput({"": f"A batch has at most {MAX_ROWS:,} readings, not {len(rows):,}. Split it."})
    return rows


class AxisFinder:
    """Finds axes by tag within the sender's sites, with one query for many tags."""

    def __init__(self, tags: set[str], site_ids: list[int] | None) -> None:
        keys = list({folded(tag) for tag in tags if tag.isprintable()})
        axes = Axis.objects.select_related("site")
        axes = axes if site_ids is None else axes.filter(site_id__in=site_ids)
        self._by_key: dict[str, list[Axis]] = defaultdict(list)
        self._found: dict[tuple[str, str | None], Axis] = {}
        for start in range(0, len(keys), LOOKUP_SIZE):
            for axis in axes.filter(tag_key__in=keys[start : start + LOOKUP_SIZE]):
                self._by_key[axis.tag_key].append(axis)

    def __call__(self, tag: str, site: str | None) -> Axis:
        if (tag, site) not in self._found:
            self._found[tag, site] = pick_axis(self._by_key[folded(tag)], tag[:200], site and site[:200])
        return self._found[tag, site]


def rows_by_axis(sent: list[Any], site_ids: list[int] | None, tally: Tally) -> dict[int, list[Row]]:
    tags = {item["axis"] for item in sent if isinstance(item, dict) and isinstance(item.get("axis"), str)}
    find = AxisFinder(tags, site_ids)
    rows = defaultdict(list)
    for number, item in enumerate(sent, 1):
        try:
            _check_shape(item)
            axis = find(item["axis"], item.get("site"))
            rows[axis.pk].append(_row(number, item, axis))
        except InvalidInput as error:
            # Quoted text may hold what a database cannot store, such as NUL.
            tally.rejected.append((number, "".join(c if c.isprintable() else "?" for c in str(error))))
    return rows


def _check_shape(item: Any) -> None:
    if not isinstance(item, dict):
        raise InvalidInput({"": "A reading is an object with axis, at and value."})
    if not FIELDS.issuperset(item):
        name = min(set(item) - FIELDS)
        raise InvalidInput({name[:60]: unknown_field(name, FIELDS)})
    for name in ("axis", "at", "value"):
        if name not in item:
            raise InvalidInput({name: "This field is required."})
    if not isinstance(item["axis"], str):
        raise InvalidInput({"axis": "Must be the axis's tag, as text."})
    if not isinstance(item.get("site"), str | None):
        raise InvalidInput({"site": "Must be the site's code, as text."})


def _row(number: int, item: dict[str, Any], axis: Axis) -> Row:
    value, reset = item["value"], item.get("reset", False)
    if value is not None and (type(value) not in (int, float) or not abs(value) <= MAX_VALUE):
        raise InvalidInput({"value": "Must be a finite number, of at most 2^64."})
    if not isinstance(reset, bool):
        raise InvalidInput({"reset": "Must be true or false."})
    try:
        at = in_utc(parse_time(item["at"]), axis.site.zone)
    except ValueError as error:
        raise InvalidInput({"at": str(error)}) from None
    return Row(number, at, None if value is None else float(value), reset)
