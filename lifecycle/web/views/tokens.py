"""An admin's pages for API tokens."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from lifecycle.accounts import selectors
from lifecycle.accounts.roles import Right
from lifecycle.accounts.tokens import create_token, revoke_token
from lifecycle.fleet.selectors import sites
from lifecycle.web.forms.accounts import TokenForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import confirm, posted

PAGE_SIZE = 50


def token_list(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    rows = selectors.tokens(request.actor).order_by(F("revoked_at").desc(nulls_first=True), "-pk")
    page, home = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")), sites(request.actor).first()
    return render(request, "accounts/tokens.html", {"page": page, "zone": home.zone if home else "UTC"})


@never_cache
def new_token(request: PageRequest) -> HttpResponse:
    actor = request.actor
    actor.require_anywhere(Right.ADMINISTER)
    form = TokenForm(posted(request), list(sites(actor, Right.ADMINISTER)), all_sites=actor.is_root)

    def create(entered: dict[str, Any]) -> str:
        return create_token(actor, entered["name"], entered["role"], entered.get("site"), entered.get("days"))

    if secret := form.attempt(create):
        title = _("Token for %(name)s") % {"name": form.cleaned_data["name"]}
        lead = _("Copy it now: it is not shown again. A program sends it in the header “Authorization: Bearer …”.")
        return render(
            request, "accounts/secret.html", {"title": title, "lead": lead, "secret": secret, "back_to": "tokens"}
        )
    context = {"form": form, "title": _("Add a token"), "action": _("Create token"), "back_to": "tokens"}
    return render(request, "simple_form.html", context)


def revoke(request: PageRequest, pk: int) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    token = get_object_or_404(selectors.tokens(request.actor), pk=pk)
    title, lead = _("Revoke %(name)s?") % {"name": token.name}, _("Whatever uses this token is refused from now on.")
    return confirm(request, title, lambda: revoke_token(request.actor, token), "tokens", _("Revoke"), lead)
