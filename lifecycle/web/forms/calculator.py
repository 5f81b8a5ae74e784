"""The calculator's and the library's forms."""

import copy
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from catalog import carriages
from lifecycle.fleet.models import Site
from lifecycle.web.forms.base import Choice, Number, PathForm, Text
from lifecycle.web.forms.sites import site_field
from lifecycle.web.forms.sizing import SizingForm
from lifecycle.web.forms.sizing_fields import GROUPS, OTHER_MAKE, OTHER_MAKE_MORE, Fields

NEEDS: Fields = {
    "life_km": Number(_("Life needed, km")),
    "life_h": Number(_("Or in hours of running")),
    "static_safety": Number(_("Static safety needed"), hint="2"),
    "preload": Choice(_("Preload"), {"T1": _("T1, light"), "T0": _("T0, none"), "T2": _("T2, medium")}),
}
SAVING: Fields = {"name": Text(_("Name of this calculation")), "site": Choice(_("Site"), {})}


class CalculatorForm(SizingForm):
    groups_of_fields = GROUPS | {"needs": NEEDS, "saving": SAVING}

    def __init__(self, data: Any, *, sites: Sequence[Site], **more: Any) -> None:
        super().__init__(data, **more)
        self.fields["site"] = site_field(sites)
        if not sites:
            del self.fields["site"]


class GuideTypeForm(PathForm):
    def __init__(self, data: Any, *, sites: Sequence[Site], **more: Any) -> None:
        super().__init__(data, **more)
        self.fields |= {"site": site_field(sites)} | copy.deepcopy(OTHER_MAKE | OTHER_MAKE_MORE)


class CarriageFilter(PathForm):
    series = Choice(_("Series"), {"": _("All"), "LLSH": _("LLS standard"), "LLSW": _("LLS wide"), "LLTH": "LLT"})
    size = Choice(_("Size"), {"": _("All")} | {size: str(size) for size in sorted({each.size for each in carriages()})})
    min_rating_n = Number(_("C from, N"))
    max_height_mm = Number(_("Height up to, mm"))
    max_length_mm = Number(_("Length up to, mm"))


class RailLengthForm(PathForm):
    rail_length_mm = Number(_("Rail length, mm"))
