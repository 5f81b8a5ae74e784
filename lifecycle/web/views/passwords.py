"""Changing one's password, and setting one through a link."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import logout, update_session_auth_hash, views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from lifecycle.accounts import links
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.accounts.users import set_password
from lifecycle.web.forms.accounts import ChangePasswordForm, ForgottenForm, NewPasswordForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted


def change(request: PageRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    if not request.user.has_usable_password():
        messages.info(request, _("You sign in with your company account. Change its password there."))
        return redirect("profile")
    form, title = ChangePasswordForm(request.user, posted(request)), _("Change password")
    if form.is_valid():
        set_password(request.actor, request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, _("Your password is changed."))
        return redirect("dashboard")
    return render(request, "simple_form.html", {"form": form, "title": title, "action": title})


@login_not_required
def forgotten(request: PageRequest) -> HttpResponse:
    form = ForgottenForm(posted(request)) if links.can_mail() else None
    if form and form.is_valid():
        links.ask_for_link(form.cleaned_data["name"])
        messages.info(
            request, _("If that account has an e-mail address, a link is on its way. If none comes, ask your admin.")
        )
        return redirect("sign-in")
    return render(request, "accounts/forgotten.html", {"form": form})


class SetByLink(views.PasswordResetConfirmView):
    template_name = "accounts/set_password.html"
    form_class = NewPasswordForm

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        set_password(Actor.of_user(form.user), form.user, form.cleaned_data["new_password1"])
        logout(self.request)  # It may be a shared screen, with someone else signed in.
        messages.success(self.request, _("The password is set. Sign in as %(username)s.") % {"username": form.user})
        return redirect("sign-in")
