"""A meter's settings and readings."""

import copy
from datetime import datetime
from typing import Any

from django.utils.translation import gettext_lazy as _

from lifecycle.common.times import in_utc
from lifecycle.fleet.models import Site
from lifecycle.telemetry.models import Meter
from lifecycle.web.forms.base import Choice, Flag, Number, PathForm, Text, When
from lifecycle.web.forms.sizing_fields import Fields

UNITS: dict[str, Any] = {"": _("km; mm for a position"), "km": "km", "m": "m", "mm": "mm", "um": "µm", "in": "in"}
METER: Fields = {
    "meter.kind": Choice(_("Travel is counted by"), {**dict(Meter.Kind.choices), "": _("No meter: estimate it")}),
    "meter.unit": Choice(_("Unit of distances"), UNITS),
}
METER_MORE: Fields = {
    "meter.source_key": Text(_("Source key"), _("Its name in the machine's log."), hint="Xabs"),
    "meter.scale": Number(_("Scale"), _("0.5 where a lathe reports a diameter."), hint="1"),
    "meter.rollover": Number(_("Wraps at"), _("65536 for a 16-bit counter.")),
    "meter.stale_after_hours": Number(
        _("Silent after, hours"), _("Set it longer for a meter read by hand."), hint="96"
    ),
    "meter.restarts": Flag(_("Restarts from zero"), _("Cleared every shift, or at power-off.")),
}


class ReadingForm(PathForm):
    value = Number(_("Reading"), required=True)
    at = When(_("Read at"), _("If empty, now."))
    reset = Flag(_("The counter was set to this value"))


class UntilForm(PathForm):
    until = When(_("Up to"))

    def moment(self, site: Site) -> datetime | None:
        return in_utc(self.cleaned_data["until"], site.zone) if self.is_valid() and self.cleaned_data["until"] else None


class SwapForm(PathForm):
    last_value = Number(
        _("Last reading before"), _("If you have it. Without it, the travel since the last one is lost.")
    )
    value = Number(_("First reading after"), hint="0")
    at = When(_("Done at"), _("If empty, now."))

    def __init__(self, data: Any, *, meter: dict[str, Any] | None, may_change: bool) -> None:
        super().__init__(data, document={"meter": meter, "value": 0})
        if may_change:
            self.fields |= copy.deepcopy(METER | METER_MORE)
            self.fields["meter.kind"] = Choice(_("From then on, travel is counted by"), dict(Meter.Kind.choices))
