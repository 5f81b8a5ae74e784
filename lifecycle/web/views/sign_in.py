"""Signing in, by password or through OpenID Connect."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from requests import RequestException

from lifecycle.accounts import users
from lifecycle.accounts.actors import NOBODY, Actor
from lifecycle.accounts.models import User
from lifecycle.web import oidc
from lifecycle.workflows.sites import needs_setup


class SignIn(views.LoginView):
    template_name = "accounts/sign_in.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().get(request, *args, **kwargs) if User.objects.exists() else redirect("setup")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        context.pop("site")  # Django's own idea of a site.
        return context | {"needs_setup": needs_setup(), "provider": settings.OIDC_NAME if settings.OIDC_ISSUER else ""}

    def form_valid(self, form: Any) -> HttpResponse:
        user = form.get_user()
        users.record(Actor.of_user(user), "signed_in", user, client=self.request.META.get("REMOTE_ADDR"))
        return super().form_valid(form)

    def form_invalid(self, form: Any) -> HttpResponse:
        if getattr(self.request, "axes_failures_since_start", 0) == settings.AXES_FAILURE_LIMIT:
            for user in User.objects.filter(username=form.cleaned_data["username"]):
                users.record(NOBODY, "sign_in_paused", user, client=self.request.META.get("REMOTE_ADDR"))
        return super().form_invalid(form)


@login_not_required
def oidc_start(request: HttpRequest) -> HttpResponse:
    """By POST only, so that no other site can start it."""
    return _through_allauth(request, "login") if request.method == "POST" else redirect("sign-in")


@login_not_required
def oidc_callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _through_allauth(request, "callback")


def _through_allauth(request: HttpRequest, step: str) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        raise Http404
    from allauth.socialaccount.providers.openid_connect import views as steps  # Installed only where it is set up.

    try:
        return getattr(steps, step)(request, settings.OIDC_ISSUER)
    except (RequestException, KeyError) as error:  # The provider is down, or its description lacks an address.
        return oidc.failed(request, error)
