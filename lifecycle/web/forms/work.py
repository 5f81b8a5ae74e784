"""Logging work, and planning it."""

import secrets
from datetime import timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lifecycle.common.summary import UNITS
from lifecycle.fleet.models import Site
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.maintenance.rounds import workers_at
from lifecycle.web.forms.base import Choice, Flag, Number, PathForm, Text, When
from lifecycle.web.forms.sites import site_field
from lifecycle.workflows.cards import Card

Kind = ServiceRecord.Kind
FIELDS_OF = {
    Kind.REGREASE: ("reading", "sure", "condition", "notes", "photo", "lubricant", "quantity", "at"),
    Kind.INSPECTION: ("condition", "notes", "photo", "reading", "sure", "at"),
    Kind.REPLACEMENT: ("cause", "failure_mode", "designation", "at", "reading", "sure", "notes", "photo"),
}
BUTTONS = {
    Kind.REGREASE: _("Log regrease"),
    Kind.INSPECTION: _("Log inspection"),
    Kind.REPLACEMENT: _("Log replacement"),
}


class KeyedForm(PathForm):
    """The key makes a double tap one record."""

    key = forms.CharField(widget=forms.HiddenInput, required=False, initial=lambda: secrets.token_hex(16))


class WorkForm(KeyedForm):
    at = When(_("Done at"), _("If empty, now."))
    lubricant = Text(_("Lubricant"))
    quantity = Number(_("Quantity a carriage"))
    reading = Number(_("Meter reading"))
    sure = Flag(_("The reading is right: count it"))
    condition = Choice(_("Condition"), {"": "–", **dict(ServiceRecord.Condition.choices)})
    notes = Text(_("Notes"), widget=forms.Textarea({"rows": 2}))
    photo = forms.FileField(label=_("Photo"), required=False, widget=forms.FileInput({"accept": "image/*"}))
    cause = Choice(_("Why"), dict(ServiceRecord.Cause.choices), initial="planned", widget=forms.RadioSelect)
    failure_mode = Choice(_("Failure mode"), {"": "–", **dict(ServiceRecord.FailureMode.choices)})
    designation = Text(
        _("New designation"),
        _(
            "If empty, the same guide is fitted again. For another make, or a cage with ratings of its own, leave it "
            "empty: a planner then enters the new guide under Edit, which does not change the old one."
        ),
    )

    def __init__(self, data: Any, files: Any, *, card: Card, kind: str, has_meter: bool, **more: Any) -> None:
        super().__init__(data, files=files, document={"lubricant": card.lubricant, "quantity": card.quantity}, **more)
        self.card, self.kind, self.button = card, kind, BUTTONS[Kind(kind)]
        names = [name for name in FIELDS_OF[Kind(kind)] if has_meter or name not in ("reading", "sure")]
        self.fields["quantity"].help_text = UNITS[card.result.lubrication.quantity_unit]
        self.fields["lubricant"].widget.attrs["data-last"] = card.last_lubricant
        self.fields = {name: self.fields[name] for name in ("key", *names)}


class MachineWorkForm(KeyedForm):
    at = When(_("Done at"), _("If empty, now."))
    notes = Text(_("Notes"), widget=forms.Textarea({"rows": 2}))


class SkipForm(PathForm):
    reason = Text(_("Reason"), required=True)


class ScopeForm(PathForm):
    """Which work to offer for a round."""

    due_by = When(_("Due by"), time=False, required=True)
    soon_days = forms.IntegerField(label=_("Also offer, days after"), min_value=0, max_value=365)

    def __init__(self, query: Any, sites: list[Site]) -> None:
        self.site = next((each for each in sites if each.code == query.get("site")), sites[0])
        areas = sorted(set(self.site.machines.values_list("area", flat=True)) - {""})
        today = timezone.localdate(timezone=self.site.zone)
        data = {"due_by": str(today + timedelta(days=7)), "soon_days": 14} | query.dict() | {"site": self.site.code}
        super().__init__(data if data.get("area") in areas else data | {"area": ""})
        area = Choice(_("Area"), {"": _("All areas")} | {name: name for name in areas})
        self.fields = {"site": site_field(sites), "area": area, **self.fields}
        for field in self.fields.values():
            field.widget.attrs["data-submit"] = isinstance(field, Choice)


class AssignForm(PathForm):
    def __init__(self, data: Any, site: Site, **more: Any) -> None:
        super().__init__(data, **more)
        people = {user.pk: user.get_full_name() or user.username for user in workers_at(site)}
        self.fields["assignee"] = Choice(_("Assigned to"), {"": _("Nobody yet"), **people})


class RoundForm(AssignForm):
    name = Text(_("Name"), required=True)
