"""Finds the linear axes in an MTConnect agent's model of its devices."""

from typing import IO, NamedTuple, TypedDict

from django.utils.translation import gettext as _

from lifecycle.connectors.errors import SourceError
from lifecycle.telemetry.mtconnect import Element, walk, whole_number

UNITS = {"MILLIMETER": "mm", "INCH": "in", "METER": "m", "MICROMETER": "um"}
COORDINATES = {"MACHINE": "machine", "WORLD": "machine", "BASE": "machine", "WORK": "work", "OBJECT": "work"}
PREFERRED = ("machine", "", "work")
SUB_TYPES = ("ACTUAL", "", "COMMANDED")  # The others are targets, which the axis need not reach.
MAX_ITEMS = 2000
MAX_KEY_CHARS = 500


class Item(TypedDict):
    key: str
    device: str
    axis: str
    axis_id: str
    name: str
    unit: str
    coordinates: str
    commanded: bool


class Probe(NamedTuple):
    buffer_size: int | None
    items: list[Item]  # The best of each axis first.


def read_probe(file: IO[bytes]) -> Probe:
    header: dict[str, str] = {}
    systems: dict[str, str] = {}
    found: list[tuple[Element, Element, Element]] = []

    def visit(path: list[Element], text: str) -> None:
        if path[0].name != "MTConnectDevices":
            raise SourceError(_("The answer to probe is no MTConnect device model. Is this an MTConnect agent?"))
        name, own = path[-1].name, path[-1].attributes
        if name == "Header":
            header.update(own)
        elif name == "CoordinateSystem":
            systems[own.get("id", "")] = own.get("type", "")
        elif name == "DataItem" and len(path) > 5 and path[-3].name == "Linear" and _is_position(path[-1]):
            found.append((path[2], path[-3], path[-1]))

    walk(file, visit)
    items = [item for each in found[:MAX_ITEMS] if len((item := _item(*each, systems))["key"]) <= MAX_KEY_CHARS]
    items.sort(key=lambda item: (item["device"], item["axis"], PREFERRED.index(item["coordinates"]), item["commanded"]))
    return Probe(whole_number(header.get("bufferSize", "")), items)


def _unit(item: Element) -> str:
    """The agent converts from `nativeUnits` to `units`."""
    return UNITS.get(item.attributes.get("units") or item.attributes.get("nativeUnits") or "MILLIMETER", "")


def _is_position(item: Element) -> bool:
    own = item.attributes
    is_sample = own.get("category") == "SAMPLE" and own.get("representation", "VALUE") == "VALUE"
    return is_sample and own.get("type") == "POSITION" and own.get("subType", "") in SUB_TYPES and bool(_unit(item))


def _item(device: Element, axis: Element, item: Element, systems: dict[str, str]) -> Item:
    own, device_name = item.attributes, device.attributes.get("name", "")
    system = own.get("coordinateSystem") or systems.get(own.get("coordinateSystemIdRef", "?"), "")
    return {
        "key": f"{device_name}:{own.get('id', '')}",
        "device": device_name,
        "axis": (axis.attributes.get("name") or axis.attributes.get("id", ""))[:200],
        "axis_id": axis.attributes.get("id", "")[:200],
        "name": (own.get("name") or own.get("id", ""))[:200],
        "unit": _unit(item),
        "coordinates": COORDINATES.get(system, ""),
        "commanded": own.get("subType") == "COMMANDED",
    }
