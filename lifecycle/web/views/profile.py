from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from lifecycle.accounts.models import User
from lifecycle.accounts.users import set_contact
from lifecycle.web.forms.accounts import ProfileForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted


def profile(request: PageRequest) -> HttpResponse:
    user = request.user
    assert isinstance(user, User)
    form = ProfileForm(posted(request), user)
    form.attempt(lambda entered: set_contact(request.actor, user, entered.get("name", ""), entered.get("email", "")))
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect("profile")
    context = {
        "form": form,
        "roles": user.memberships.select_related("site").order_by("site__name"),
        "provider": settings.OIDC_NAME if settings.OIDC_ISSUER else "",
        "connected": SocialAccount.objects.filter(user=user, provider=settings.OIDC_ISSUER).exists(),
    }
    return render(request, "accounts/profile.html", context)
