"""Sites, machines and the first start."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from lifecycle.accounts.models import User
from lifecycle.fleet.models import Site
from lifecycle.fleet.sites import time_zones
from lifecycle.web.forms.base import Choice, Number, PathForm, Text


def site_field(sites: Sequence[Site]) -> Choice:
    """Nobody with one site is asked for it."""
    names = {site.code: site.name for site in sites}
    return (
        Choice(_("Site"), names, initial=sites[0].code, widget=forms.HiddenInput)
        if len(sites) == 1
        else Choice(_("Site"), names)
    )


class NewSiteForm(PathForm):
    name = Text(_("Site name"), required=True)
    code = Text(_("Site code"), _("A short name for files and the API."), hint="MAIN", required=True)
    time_zone = Choice(_("Time zone"), {zone: zone for zone in time_zones()}, initial="UTC")


class SiteForm(NewSiteForm):
    calendar_limit_months = Number(_("Calendar limit, months"), _("For guides whose maker sets none."), initial=36)
    blind_limit_months = Number(
        _("Limit without travel, months"), _("Where travel is not measured or estimated."), initial=12
    )
    regrease_warning_percent = Number(_("Warn at this share of the interval, per cent"), initial=80)
    life_warning_percent = Number(_("Warn at this share of the rating life, per cent"), initial=80)


class MachineForm(PathForm):
    name = Text(_("Machine name"), required=True)
    area = Text(_("Area"), _("A hall or line, for planning rounds."))


class SetupForm(NewSiteForm):
    field_order = ["username", "password", "password_again"]
    username = Text(_("Username"), required=True)
    password = Text(_("Password"), _("At least 8 characters."), required=True, strip=False, widget=forms.PasswordInput)
    password_again = Text(_("Password again"), required=True, strip=False, widget=forms.PasswordInput)

    def clean(self) -> dict[str, Any]:
        entered = self.cleaned_data
        if "password" in entered:
            if entered["password"] != entered.get("password_again"):
                self.add_error("password_again", _("The two passwords differ."))
            try:
                validate_password(entered["password"], User(username=entered.get("username", "")))
            except forms.ValidationError as error:
                self.add_error("password", error)
        return entered
