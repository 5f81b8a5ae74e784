"""Mapping what a source has to our axes."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import ONE_LINE, Line, Name
from lifecycle.connectors.errors import SourceError
from lifecycle.connectors.kinds import driver
from lifecycle.connectors.lineprotocol import SELECTOR
from lifecycle.connectors.models import Link, Source
from lifecycle.connectors.payloads import path_steps
from lifecycle.connectors.sources import restart
from lifecycle.fleet.history import load_history, lock_axes
from lifecycle.fleet.models import Axis
from lifecycle.fleet.selectors import find_axis
from lifecycle.telemetry.meters import DEFAULT_UNITS, meter_in_use
from lifecycle.workflows.axes import change_axis, entered_data, merged
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

MAX_LINKS = 1000


@dataclass(frozen=True, config=STRICT)
class LinkInput:
    """Without a kind or unit, the axis's meter keeps its own."""

    axis: Name
    key: Annotated[str, Field(min_length=1, max_length=500, pattern=ONE_LINE)]
    value_path: Line = ""
    time_path: Line = ""
    kind: Literal["odometer", "cycles", "strokes", "hours", "distance", "position"] | None = None
    unit: Literal["um", "mm", "m", "km", "in"] | None = None


@transaction.atomic
def add_link(actor: Actor, source: Source, data: object) -> Link:
    actor.require(Right.ADMINISTER, source.site_id)
    entered = parse(LinkInput, data)
    restart(source)
    axis = lock_axes([find_axis(actor, entered.axis, source.site.code).pk])[0]
    if axis.retired_at:
        raise InvalidInput({"axis": _("This axis is retired.")})
    if other := Link.objects.filter(axis=axis).first():
        message = _("%(axis)s already gets its readings from %(source)s. Remove that mapping first.")
        raise InvalidInput({"axis": message % {"axis": axis.tag, "source": other.source.name}})
    if source.links.count() >= MAX_LINKS:
        raise InvalidInput({"axis": _("A source feeds at most 1,000 axes. Add another source.")})
    _check(source, entered)
    kind = _fit_meter(actor, source, axis, entered)
    place = {"key": entered.key, "value_path": entered.value_path, "time_path": entered.time_path}
    link = source.links.create(axis=axis, meter_kind=kind, **place)
    audit.record(actor, "source.mapped", source, source.site_id, axis=axis.tag, **place)
    return link


@transaction.atomic
def add_links(actor: Actor, source: Source, rows: Mapping[str, object]) -> None:
    """All or none. What is wrong with a row is reported under its name."""
    problems = {}
    for name, data in rows.items():
        try:
            add_link(actor, source, data)
        except InvalidInput as error:
            problems[name] = " ".join(error.problems.values())
    if problems or not rows:
        raise InvalidInput(problems or {"": _("Enter the tag of at least one axis.")})


@transaction.atomic
def remove_link(actor: Actor, link: Link) -> None:
    actor.require(Right.ADMINISTER, link.source.site_id)
    restart(link.source)
    audit.record(actor, "source.unmapped", link.source, link.source.site_id, axis=link.axis.tag, key=link.key)
    link.delete()


def _check(source: Source, entered: LinkInput) -> None:
    name = "key"
    try:
        if source.kind == Source.Kind.OPCUA:
            driver(source.kind).node_id(entered.key)
        elif source.kind == Source.Kind.INFLUX and not SELECTOR.fullmatch(entered.key):
            raise SourceError(_("Write the measurement, any tags, a space and the field: modbus,name=press x_km"))
        elif source.kind == Source.Kind.MQTT and {"+", "#"} & set(entered.key):
            raise SourceError(_("Name one topic, without + or #: a meter counts one axis."))
        for name in ("value_path", "time_path"):
            path_steps(getattr(entered, name))
    except SourceError as error:
        raise InvalidInput({name: str(error)}) from None
    if entered.time_path and not entered.value_path:
        raise InvalidInput({"value_path": _("A message with a time needs the path of its value too.")})


def _fit_meter(actor: Actor, source: Source, axis: Axis, entered: LinkInput) -> str:
    """Creates or adjusts the axis's meter, and returns its kind."""
    meter = meter_in_use(axis)
    wanted: dict[str, Any] = {"kind": entered.kind or (meter and meter.kind), "unit": entered.unit}
    if source.kind == Source.Kind.MTCONNECT:
        item = next((each for each in source.offers if each["key"] == entered.key), None)
        if item is None:
            raise InvalidInput({"key": _("The agent has not offered this item. Test the connection again.")})
        wanted = {"kind": "position", "unit": item["unit"], "source_key": (meter and meter.source_key) or item["name"]}
    kind: str = wanted["kind"]
    if not kind:
        raise InvalidInput({"kind": _("This axis has no meter yet. Say what the value is.")})
    if kind == "distance" and source.kind == Source.Kind.OPCUA:
        raise InvalidInput({"kind": _("OPC UA reports only changes, and would miss two equal distances in a row.")})
    kept = meter if meter and meter.kind == kind else None
    wanted["unit"] = (wanted["unit"] or (kept and kept.unit)) if kind in DEFAULT_UNITS else None
    if kind in DEFAULT_UNITS and not wanted["unit"]:
        raise InvalidInput({"unit": _("Choose the unit of the value.")})
    if kept and kept.latest_at and kept.unit != (wanted["unit"] or ""):
        message = _("The meter of %(axis)s has readings in %(unit)s, which another unit would change.")
        raise InvalidInput({"unit": message % {"axis": axis.tag, "unit": kept.unit_label}})
    try:
        change_axis(actor, axis, merged(entered_data(load_history(axis)), {"meter": wanted}))
    except InvalidInput as error:
        raise InvalidInput({"kind": " ".join(error.problems.values())}) from None
    return kind
