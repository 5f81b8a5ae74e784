"""The forms of an axis."""

from collections.abc import Sequence
from typing import Any

from django import forms

from lifecycle.fleet.models import Site
from lifecycle.web.forms.base import Choice, Flag, Number, PathForm, Text, When
from lifecycle.web.forms.meters import METER, METER_MORE
from lifecycle.web.forms.sites import site_field
from lifecycle.web.forms.sizing import SizingForm
from lifecycle.web.forms.sizing_fields import GROUPS, Fields

AXIS_GROUPS: dict[str, Fields] = {
    "identity": {
        "tag": Text("Tag", "Your name for this axis.", required=True),
        "site": Choice("Site", {}),
        "machine": Text("Machine", "Pick one, or type a new name.", widget=forms.TextInput({"list": "machines"})),
        "installed_at": When("Installed on", time=False, required=True),
    },
    "meter": METER,
    "meter_more": METER_MORE,
    "past": {
        "initial_km": Number("Travel before the first reading, km", "If empty, it is estimated from the duty."),
        "last_lubricated_at": When("Last regreased on", time=False),
        "description": Text("Description"),
    },
    "revision": {
        "duty_from": When("A changed duty applies from", "If empty, from now. The past keeps the old duty."),
        "corrects_duty": Flag("The old duty was a mistake", "Replace it for the whole time that it applied."),
    },
}


class AxisForm(SizingForm):
    groups_of_fields = GROUPS | AXIS_GROUPS

    def __init__(self, data: Any, *, sites: Sequence[Site], **more: Any) -> None:
        super().__init__(data, **more)
        self.fields["site"] = site_field(sites)
        self.initial.setdefault("meter.kind", "")

    def document(self) -> dict[str, Any]:
        document = super().document()
        if "kind" not in document.get("meter", {}):
            document.pop("meter", None)
        document.pop("duty_from", None)
        document.pop("corrects_duty", None)
        return document


class ServiceForm(PathForm):
    key = forms.CharField(widget=forms.HiddenInput, required=False)
    at = When("Done at", "If empty, now.")
    lubricant = Text("Lubricant")
    quantity = Number("Quantity a carriage")
    notes = Text("Notes", widget=forms.Textarea({"rows": 2}))


class VoidForm(PathForm):
    reason = Text("Reason", required=True)
