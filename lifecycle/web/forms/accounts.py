"""Users, tokens and passwords."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.utils.translation import gettext_lazy as _

from lifecycle.accounts.models import User
from lifecycle.accounts.roles import USER_ROLES, Role
from lifecycle.fleet.models import Site
from lifecycle.web.forms.base import Choice, Flag, Number, PathForm, Text


class ContactForm(PathForm):
    name = Text(_("Full name"), _("Shown beside the work that is logged."))
    email = Text(_("E-mail address"), _("For alerts, and for a forgotten password."), widget=forms.EmailInput)


class ProfileForm(ContactForm):
    password = Text(
        _("Your password"), _("Only needed to change the address."), strip=False, widget=forms.PasswordInput
    )

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data, document={"name": user.get_full_name(), "email": user.email})
        self.user = user
        if not user.has_usable_password():
            del self.fields["password"]

    def clean_password(self) -> str:
        """Whoever sets the address can reset the password, so an unattended screen must not be enough."""
        if "email" in self.changed_data and not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("Enter your password to change the address."))
        return ""


class UserForm(ContactForm):
    field_order = ["username"]
    username = Text(_("Username"), required=True)
    active = Flag(_("Can sign in"), _("Switch this off when someone leaves. Their records stay."))
    superuser = Flag(_("Admin of all sites"), _("Can also add sites and manage every user."))

    def __init__(self, data: Any, sites: Sequence[Site], without: Sequence[str], **more: Any) -> None:
        super().__init__(data, **more)
        self.sites = sites
        roles = {"": _("No role")} | {role.value: role.label for role in USER_ROLES}
        for name in without:
            self.fields.pop(name, None)
        for site in sites:
            self.fields[f"roles.{site.pk}"] = Choice(_("Role at %(site)s") % {"site": site.name}, roles)

    def roles(self) -> dict[int, str | None]:
        return {site.pk: self.cleaned_data[f"roles.{site.pk}"] for site in self.sites}


class TokenForm(PathForm):
    field_order = ["name", "role", "site", "days"]
    name = Text(_("Name"), _("The program or device that will use it."), required=True)
    role = Choice(
        _("Role"), dict(Role.choices), _("A gateway can only send readings."), initial=Role.GATEWAY, required=True
    )
    days = Number(_("Valid for, days"), _("Leave it empty for a token that does not expire."), initial=365)

    def __init__(self, data: Any, sites: Sequence[Site], *, all_sites: bool) -> None:
        super().__init__(data)
        choices: dict[Any, Any] = {site.pk: site.name for site in sites} | ({"": _("All sites")} if all_sites else {})
        self.fields["site"] = Choice(_("Site"), choices, required=not all_sites, initial=next(iter(choices)))
        self.order_fields(self.field_order)


class ForgottenForm(PathForm):
    name = Text(_("Username or e-mail address"), required=True, max_length=254)


class NewPasswordForm(auth_forms.SetPasswordForm):
    def __init__(self, user: User, *args: Any, **more: Any) -> None:
        super().__init__(user, *args, **more)
        self.fields["new_password1"].help_text = _("At least 8 characters.")
        self.fields["new_password2"].help_text = ""


class ChangePasswordForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    pass
