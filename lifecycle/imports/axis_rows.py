"""Between an axis's input and a flat row: what is exported imports back as itself."""

import copy
import itertools
import json
import re
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time
from functools import cache
from typing import Any

from django.db.models import QuerySet

from lifecycle.common.sheets import Cell, Sheet
from lifecycle.fleet.history import History, load_histories
from lifecycle.fleet.models import Axis
from lifecycle.imports.axis_fields import AXES
from lifecycle.workflows.axes import entered_data

CHUNK = 500
PLACES = {field.name: field.place for field in AXES if field.name not in ("area", "details")}


@cache
def _steps(path: str) -> tuple[str | int, ...]:
    return tuple(int(step) if step.isdigit() else step for step in re.findall(r"\w+", path))


def _take(data: Any, steps: tuple[str | int, ...]) -> Any:
    """Removes a value, and what that leaves empty. A list keeps its places."""
    step, *rest = steps
    if not data or (isinstance(step, str) and step not in data):
        return None
    value = _take(data[step], tuple(rest)) if rest else data.pop(step)
    if rest and isinstance(step, str) and data[step] in (None, {}, [{}]):
        del data[step]
    return value


def _put(data: Any, steps: tuple[str | int, ...], value: Any) -> None:
    for step, inner in itertools.pairwise(steps):
        if isinstance(step, str) and not data.get(step):
            data[step] = [{}] if isinstance(inner, int) else {}
        data = data[step]
    data[steps[-1]] = value


def flat(history: History) -> dict[str, Any]:
    """Whatever has no column of its own goes into `details`."""
    rest = copy.deepcopy(entered_data(history))
    if rest["guide_type"]:
        del rest["guide"]
    row = {name: _take(rest, _steps(place)) for name, place in PLACES.items()}
    for name in ("installed_at", "last_lubricated_at"):
        row[name] = row[name] and datetime.fromisoformat(row[name]).astimezone(history.axis.site.zone)
    row["area"] = history.axis.machine and history.axis.machine.area
    row["details"] = {name: value for name, value in rest.items() if value}
    return {name: value for name, value in row.items() if value not in (None, "", {})}


def nested(row: Mapping[str, Any]) -> dict[str, Any]:
    data = copy.deepcopy(row.get("details", {}))
    for name, place in PLACES.items():
        if name in row:
            _put(data, _steps(place), row[name])
    return data


def histories_of(axes: QuerySet[Axis]) -> Iterator[History]:
    ids = list(axes.values_list("pk", flat=True))
    for start in range(0, len(ids), CHUNK):
        chunk = ids[start : start + CHUNK]
        found = Axis.objects.select_related("site", "machine").prefetch_related("meters").in_bulk(chunk)
        yield from load_histories(found[pk] for pk in chunk if pk in found)


def axis_sheet(axes: QuerySet[Axis]) -> Sheet:
    names = [field.name for field in AXES]
    rows = map(flat, histories_of(axes.order_by("site_id", "tag_key")))
    return Sheet("axes", names, ([_cell(row.get(name)) for name in names] for row in rows))


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, datetime):
        if value.fold:  # The hour that daylight saving repeats needs its offset.
            return value.isoformat()
        local: date = value.date() if value.time() == time() else value.replace(tzinfo=None, microsecond=0)
        return local
    return value
