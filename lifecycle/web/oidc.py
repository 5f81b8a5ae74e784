"""django-allauth speaks OpenID Connect; this decides what a proven identity means here."""

import logging
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from lifecycle.accounts import identities, users
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from sizing import InvalidInput

log = logging.getLogger(__name__)


class Adapter(DefaultSocialAccountAdapter):
    """Both hooks answer the request themselves, so allauth's own pages and sign-up never come into play."""

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        try:
            act = _connect if sociallogin.state.get("process") == "connect" else _sign_in
            response = act(request, sociallogin)
        except InvalidInput as error:
            response = _refuse(request, str(error))
        raise ImmediateHttpResponse(response)

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> None:
        raise ImmediateHttpResponse(failed(request, exception or request.GET.get("error") or "an unknown state"))


def failed(request: HttpRequest, cause: object) -> HttpResponse:
    log.warning("OpenID Connect failed: %r", cause)
    return _refuse(request, _("The company sign-in was cancelled or did not work. Try again, or tell your admin."))


def _refuse(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("profile" if request.user.is_authenticated else "sign-in")


def _connect(request: HttpRequest, proven: SocialLogin) -> HttpResponse:
    if isinstance(request.user, User):
        identities.connect(proven.account, request.user)
        messages.success(request, _("You can now sign in with your company account."))
    return redirect("profile")


def _sign_in(request: HttpRequest, proven: SocialLogin) -> HttpResponse:
    user = proven.user
    if not proven.is_existing:
        verified = any(each.verified for each in proven.email_addresses)
        wished = user.username or user.email.partition("@")[0]
        user = identities.admit(proven.account, wished, user.get_full_name(), user.email if verified else "")
    if not user.is_active:
        return _refuse(request, _("Your account is switched off. Ask your admin."))
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    actor = Actor.of_user(user)
    users.record(actor, "signed_in", user, client=request.META.get("REMOTE_ADDR"), provider=proven.account.provider)
    has_role = user.is_superuser or actor.roles
    return redirect((proven.get_redirect_url(request) or "dashboard") if has_role else "profile")
