"""The forms of an axis."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Site
from lifecycle.web.forms.base import Choice, Flag, Number, PathForm, Text, When
from lifecycle.web.forms.meters import METER, METER_MORE
from lifecycle.web.forms.sites import site_field
from lifecycle.web.forms.sizing import SizingForm
from lifecycle.web.forms.sizing_fields import GROUPS, Fields

AXIS_GROUPS: dict[str, Fields] = {
    "identity": {
        "tag": Text(_("Tag"), _("Your name for this axis."), required=True),
        "site": Choice(_("Site"), {}),
        "machine": Text(_("Machine"), _("Pick one, or type a new name."), widget=forms.TextInput({"list": "machines"})),
        "installed_at": When(_("Installed on"), time=False, required=True),
    },
    "meter": METER,
    "meter_more": METER_MORE,
    "central": {
        "central_lubrication": Flag(_("Central lubrication"), _("Inspections then take the place of regreases.")),
        "inspection_interval_months": Number(_("Inspection interval, months"), _("If empty, our own figure: 3.")),
    },
    "past": {
        "initial_km": Number(_("Travel before the first reading, km"), _("If empty, it is estimated from the duty.")),
        "last_lubricated_at": When(_("Last regreased on"), time=False),
        "description": Text(_("Description")),
    },
    "revision": {
        "duty_from": When(_("A changed duty applies from"), _("If empty, from now. The past keeps the old duty.")),
        "corrects_duty": Flag(_("The old duty was a mistake"), _("Replace it for the whole time that it applied.")),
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


class VoidForm(PathForm):
    reason = Text(_("Reason"), required=True)


class RetireForm(PathForm):
    at = When(_("Out of service since"), _("If empty, now."))
    reason = Text(_("Reason"))
