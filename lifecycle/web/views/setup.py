"""The first start."""

from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from lifecycle.accounts.models import User
from lifecycle.web.forms.sites import SetupForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted
from lifecycle.workflows.sites import needs_setup, set_up


def setup_code() -> str:
    return salted_hmac("guidelife.setup", "", algorithm="sha256").hexdigest()[:24]


def _is_local(request: HttpRequest) -> bool:
    """Behind a proxy every request comes from this machine, so the name that it was sent to counts too."""
    host = split_domain_port(request.get_host())[0]
    if "X-Forwarded-For" in request.headers or "Forwarded" in request.headers:
        return False
    return request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1") and host in ("localhost", "127.0.0.1", "[::1]")


@login_not_required
def setup(request: PageRequest) -> HttpResponse:
    if not needs_setup():
        return redirect("sign-in")
    # With a public address set there is a proxy, which may rewrite the name as well.
    trusted = _is_local(request) and not settings.HTTPS
    if not trusted and not constant_time_compare(request.GET.get("code", ""), setup_code()):
        raise PermissionDenied(
            _("To make the first admin, open the link that `guidelife serve` printed when it started.")
        )
    form = SetupForm(posted(request))
    form.fields["time_zone"].widget.attrs["data-local-zone"] = not form.is_bound

    def save(entered: dict[str, Any]) -> User:
        del entered["password_again"]
        return set_up(entered.pop("username"), entered.pop("password"), entered)

    if user := form.attempt(save):
        login(request, user, "django.contrib.auth.backends.ModelBackend")
        return redirect("dashboard")
    lead = _("Make the first admin and your first site.")
    context = {"form": form, "title": _("Welcome to Guidelife"), "lead": lead, "action": _("Create admin and site")}
    return render(request, "simple_form.html", context)
