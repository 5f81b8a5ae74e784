"""The reports' filters, their mailing, and prices."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.fleet import selectors
from lifecycle.reports.kinds import Kind
from lifecycle.reports.models import Price, Schedule
from lifecycle.reports.scope import areas_at
from lifecycle.web.forms.base import Choice, Flag, Number, PathForm, Text


def _pick(label: str, choices: Mapping[str, str], initial: str = "") -> forms.CharField:
    """The report itself refuses what is not on the list."""
    return forms.CharField(label=label, required=False, initial=initial, widget=forms.Select(choices=choices.items()))


def _day(label: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.TextInput({"type": "date"}))


def option_fields(actor: Actor, kind: Kind) -> dict[str, forms.Field]:
    """Site and area are not asked for where there is no choice."""
    sites = list(selectors.sites(actor))
    areas = areas_at(sites)
    months = {str(n): _("%(count)s months") % {"count": n} for n in (12, 15, 18, 21, 24)}
    fields: dict[str, forms.Field] = {
        "site": _pick(_("Site"), {"": _("All sites")} | {site.code: site.name for site in sites}),
        "area": _pick(_("Area"), {"": _("All areas")} | {area: area for area in areas}),
        "as_of": _day(_("As it stood on")),
        "start": _day(_("Guides fitted from") if kind.name == "field-life" else _("From")),
        "end": _day(_("Up to")),
        "months": _pick(_("Look ahead"), months, "12"),
        "interval": forms.CharField(label=_("Fixed interval"), required=False, initial="3", widget=forms.NumberInput),
        "interval_unit": _pick(_("Unit"), {"days": _("days"), "weeks": _("weeks"), "months": _("months")}, "months"),
        "failures": _pick(_("Failures"), {"all": _("All modes"), "fatigue": _("Fatigue only")}, "all"),
    }
    for name, no_choice in (("site", len(sites) < 2), ("area", not areas)):
        if no_choice:
            fields[name].widget = forms.HiddenInput()
    return {name: fields[name] for name in kind.option_names}


class FilterForm(PathForm):
    """Always bound: what the address leaves out has its default."""

    def __init__(self, actor: Actor, kind: Kind, query: Mapping[str, Any]) -> None:
        fields = option_fields(actor, kind)
        super().__init__({name: query.get(name) or field.initial or "" for name, field in fields.items()})
        self.fields = fields


class ScheduleForm(PathForm):
    def __init__(self, data: Any, options: dict[str, forms.Field], email: str, is_admin: bool, **more: Any) -> None:
        super().__init__(data, **more)
        self.fields = {f"options.{name}": field for name, field in options.items()} | {
            "frequency": Choice(_("When"), dict(Schedule.Frequency.choices), _("At 06:00, on the site's clock.")),
            "format": Choice(_("Format"), {"pdf": "PDF", "xlsx": "Excel (XLSX)", "csv": "CSV"}),
            "to_owner": Flag(_("Send it to me"), email),
        }
        if is_admin:
            self.fields["other_recipients"] = Text(_("Also send it to"), _("E-mail addresses, parted by commas."))

    def field_for(self, path: str) -> str | None:
        return super().field_for(path) or super().field_for(f"options.{path}")


class PriceForm(PathForm):
    def __init__(self, data: Any, **more: Any) -> None:
        super().__init__(data, **more)
        self.fields = {
            "item": Text(_("Ordering designation or lubricant"), required=True),
            "amount": Number(_("Price"), _("Leave it empty if you do not know it.")),
            "currency": Text(_("Currency"), _("Three letters, such as EUR.")),
            "pack_size": Number(_("This price buys"), _("For a lubricant, the content of the pack.")),
            "unit": Choice(_("Unit"), dict(Price.Unit.choices)),
            "lead_time_days": Number(_("Lead time, days"), _("Calendar days from order to delivery.")),
        }
        if self.initial.get("item"):  # Under another name or unit, the forecast would not find the price.
            self.fields["item"].disabled = self.fields["unit"].disabled = True
        if self.initial.get("unit") != Price.Unit.PIECE:
            del self.fields["lead_time_days"]
