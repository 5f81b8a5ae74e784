"""The forms of a live source."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from lifecycle.connectors.models import Source
from lifecycle.connectors.probe import Item
from lifecycle.fleet.models import Site
from lifecycle.telemetry.models import Meter
from lifecycle.web.forms.base import Choice, Flag, PathForm, Text
from lifecycle.web.forms.sites import site_field

MAX_FILE_BYTES = 2**18
USER_INFO = re.compile(r"^(\s*+[\w.]++://)?.*@", re.DOTALL)
FIELDS = {
    "mtconnect": ("address", "username", "password", "ca_certificate"),
    "mqtt": ("address", "username", "password", "ca_certificate", "client_id"),
    "opcua": ("address", "security", "username", "password", "certificate_login", "certificate", "private_key"),
    "influx": (),
}
EXAMPLES = {
    "mtconnect": "http://10.0.0.5:5000",
    "mqtt": "mqtts://broker.example:8883",
    "opcua": "opc.tcp://10.0.0.7:4840",
}


class Upload(forms.FileField):
    def __init__(self, label: str, help_text: str) -> None:
        super().__init__(label=label, help_text=help_text, required=False)

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        file = super().clean(data)
        if file and file.size > MAX_FILE_BYTES:
            raise forms.ValidationError(_("This file is too large for a certificate or key."))
        return file.read() if file else None


class AddressText(Text):
    def prepare_value(self, value: Any) -> Any:
        """A password typed into the address is not shown again with the refusal."""
        return value and USER_INFO.sub(r"\1", value)


class SourceForm(PathForm):
    def __init__(self, data: Any, *, kind: str, sites: Sequence[Site], source: Source | None, **more: Any) -> None:
        super().__init__(data, **more)
        self.kind = kind
        self.fields["name"] = Text(_("Name"), _("The machine, line or gateway."), required=True)
        if source is None:
            self.fields["site"] = site_field(sites)
        available = _connection_fields(kind, source)
        self.fields |= {name: available[name] for name in FIELDS[kind]}
        if source and source.ca_certificate:
            self.fields["forget_ca"] = Flag(_("Remove the stored CA certificate"))
        if source and source.is_followed:
            self.fields["enabled"] = Flag(_("Follow this source"), _("Clear it to pause the source."))

    def document(self) -> dict[str, Any]:
        return super().document() | {"kind": self.kind}


def _connection_fields(kind: str, source: Source | None) -> dict[str, forms.Field]:
    stored = _("One is stored. Leave this empty to keep it.") if source and source.sealed_password else ""
    address_help = {
        "mtconnect": _("The agent's address, as in a browser."),
        "mqtt": _("mqtts:// uses TLS. With mqtt://, the password crosses the network unprotected."),
    }
    user_box = forms.TextInput({"autocomplete": "off"})  # A browser would fill in the admin's own sign-in.
    password_box = forms.PasswordInput({"autocomplete": "new-password"})
    security = {"encrypt": _("Sign and encrypt"), "sign": _("Sign"), "none": _("None: the server is not verified")}
    return {
        "address": AddressText(_("Address"), address_help.get(kind, ""), hint=EXAMPLES.get(kind, ""), required=True),
        "security": Choice(_("Security"), security),
        "username": Text(_("User name"), _("If the server asks for one."), widget=user_box),
        "password": Text(_("Password"), stored, strip=False, widget=password_box),
        "ca_certificate": Upload(_("CA certificate"), _("For TLS, where your plant issues its own certificates.")),
        "client_id": Text(_("Client id"), _("If empty, one is made. No other client may use it.")),
        "certificate_login": Flag(_("Sign in with the certificate instead")),
        "certificate": Upload(_("Own certificate"), _("Only if your plant issues one. Otherwise Guidelife makes it.")),
        "private_key": Upload(_("Its private key"), _("PEM or DER, without a passphrase.")),
    }


def _axis_field(label: str, *, required: bool) -> Text:
    box = forms.TextInput({"list": "axes", "autocomplete": "off"})
    return Text(label, hint=_("Tag"), required=required, widget=box)


class LinkForm(PathForm):
    def __init__(self, data: Any, *, source: Source, **more: Any) -> None:
        super().__init__(data, **more)
        label, example, help_text = {
            "mqtt": (_("Topic"), "plant/press1/x/travel", ""),
            "opcua": (_("Node id"), "ns=2;s=Axis1.Travel", _("As your OPC UA browser or PLC project shows it.")),
            "influx": (_("Series and field"), "modbus,name=press x_km", _("Pick one that has arrived, or type it.")),
        }[source.kind]
        self.fields["axis"] = _axis_field(_("Axis"), required=True)
        self.fields["key"] = Text(label, help_text, hint=example, required=True)
        if source.kind == Source.Kind.INFLUX:
            self.fields["key"].widget.attrs |= {"list": "offers", "autocomplete": "off"}
        if source.kind == Source.Kind.MQTT:
            self.fields["value_path"] = Text(_("Path of the value"), _("Empty for a bare number."), hint="travel.km")
            self.fields["time_path"] = Text(_("Path of the time"), _("If empty, the time of arrival is used."))
        own = {"": _("As the axis's meter says")}
        self.fields["kind"] = Choice(_("The value is"), own | dict(Meter.Kind.choices))
        units = {"km": "km", "m": "m", "mm": "mm", "um": "µm", "in": "in"}
        self.fields["unit"] = Choice(_("Unit"), own | units, _("For distances and positions."))


class ProbedAxesForm(PathForm):
    """A row for each of the agent's linear axes that is not mapped yet."""

    def __init__(self, data: Any, *, source: Source) -> None:
        super().__init__(data)
        mapped = set(source.links.values_list("key", flat=True))
        axes: dict[tuple[str, str], list[Item]] = {}
        for item in source.offers:
            axes.setdefault((item["device"], item["axis_id"]), []).append(item)
        self.rows = []
        for index, items in enumerate(axes.values()):
            if mapped.isdisjoint(item["key"] for item in items):
                self.fields[f"key{index}"] = Choice(_("Position"), {item["key"]: _label(item) for item in items})
                self.fields[f"axis{index}"] = _axis_field(_("Our axis"), required=False)
                self.rows.append((items[0], self[f"key{index}"], self[f"axis{index}"]))

    def document(self) -> dict[str, Any]:
        entered = self.cleaned_data
        return {
            axis.name: {"axis": entered[axis.name], "key": entered[key.name] or best["key"]}
            for best, key, axis in self.rows
            if entered[axis.name]
        }


def _label(item: Item) -> str:
    coordinates = {"machine": _("machine coordinates"), "work": _("work coordinates, which overcount")}
    words = item["unit"], coordinates.get(item["coordinates"]), item["commanded"] and _("commanded")
    return f"{item['name']} ({', '.join(word for word in words if word)})"
