"""The first start, signing in, and one's own password."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash, views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare, salted_hmac

from lifecycle.accounts.models import User
from lifecycle.accounts.users import set_password
from lifecycle.web.forms.sites import SetupForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted
from lifecycle.workflows.sites import needs_setup, set_up


def setup_code() -> str:
    return salted_hmac("guidelife.setup", "", algorithm="sha256").hexdigest()[:24]


def _is_local(request: HttpRequest) -> bool:
    """Behind a proxy every request comes from this machine, so the name that it was sent to counts too."""
    host, _ = split_domain_port(request.get_host())
    return request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1") and host in ("localhost", "127.0.0.1", "[::1]")


@login_not_required
def setup(request: PageRequest) -> HttpResponse:
    if not needs_setup():
        return redirect("sign-in")
    # With a public address set there is a proxy, which may rewrite the name as well.
    trusted = _is_local(request) and not settings.BASE_URL.startswith("https:")
    if not trusted and not constant_time_compare(request.GET.get("code", ""), setup_code()):
        raise PermissionDenied("To make the first admin, open the link that `guidelife serve` printed when it started.")
    form = SetupForm(posted(request))
    form.fields["time_zone"].widget.attrs["data-local-zone"] = not form.is_bound

    def save(entered: dict[str, Any]) -> User:
        del entered["password_again"]
        return set_up(entered.pop("username"), entered.pop("password"), entered)

    if user := form.attempt(save):
        login(request, user, "django.contrib.auth.backends.ModelBackend")
        return redirect("dashboard")
    lead = "Make the first admin and your first site."
    context = {"form": form, "title": "Welcome to Guidelife", "lead": lead, "action": "Create admin and site"}
    return render(request, "simple_form.html", context)


class SignIn(views.LoginView):
    template_name = "accounts/sign_in.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().get(request, *args, **kwargs) if User.objects.exists() else redirect("setup")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        context.pop("site")  # Django's own idea of a site.
        return context | {"needs_setup": needs_setup()}


def password(request: PageRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = PasswordChangeForm(request.user, posted(request))
    form.fields["new_password1"].help_text = "At least 8 characters."
    form.fields["new_password2"].help_text = ""
    if form.is_valid():
        set_password(request.actor, request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password is changed.")
        return redirect("dashboard")
    return render(request, "simple_form.html", {"form": form, "title": "Change password", "action": "Change password"})
