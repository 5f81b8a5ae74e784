"""An admin's pages for users."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models.functions import Lower
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from lifecycle.accounts import links, selectors, users
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.accounts.roles import Right
from lifecycle.fleet.selectors import sites
from lifecycle.web.forms.accounts import UserForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted

PAGE_SIZE = 50


def user_list(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    query = request.GET.get("q", "")
    rows = selectors.users(request.actor).filter(selectors.matching(query, "username", "first_name", "email"))
    page = Paginator(rows.order_by("-is_active", Lower("username"), "pk"), PAGE_SIZE).get_page(request.GET.get("page"))
    home = sites(request.actor, Right.ADMINISTER).first()
    return render(request, "accounts/users.html", {"page": page, "query": query, "zone": home.zone if home else "UTC"})


def _form(request: PageRequest, *without: str, document: dict[str, Any] | None = None) -> UserForm:
    without += () if request.actor.is_root else ("superuser",)
    return UserForm(posted(request), list(sites(request.actor, Right.ADMINISTER)), without, document=document)


def _get_user(request: PageRequest, pk: int) -> User:
    request.actor.require_anywhere(Right.ADMINISTER)
    return get_object_or_404(selectors.users(request.actor), pk=pk)


@never_cache
def new_user(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    form = _form(request, "active")

    def add(entered: dict[str, Any]) -> User:
        entered["roles"] = form.roles()
        return users.add_member(request.actor, **entered)

    if user := form.attempt(add):
        return _show_link(request, user)
    return render(request, "accounts/user.html", {"form": form, "title": _("Add a user")})


def edit_user(request: PageRequest, pk: int) -> HttpResponse:
    user = _get_user(request, pk)
    managed = selectors.may_manage(request.actor, user)
    document = {"name": user.get_full_name(), "email": user.email, "active": user.is_active}
    document |= {"superuser": user.is_superuser} | {
        f"roles.{each.site_id}": each.role for each in user.memberships.all()
    }
    # One's own address changes under "My account", which asks for the password.
    own = ("name", "email") if request.actor.is_user(user) else ()
    form = _form(request, "username", *(own if managed else ("name", "email", "active")), document=document)
    form.attempt(lambda entered: _save(request.actor, user, form, entered))
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect("profile" if own else "users")
    context = {"form": form, "title": user.username, "person": user, "managed": managed, "own": own}
    return render(request, "accounts/user.html", context)


@transaction.atomic
def _save(actor: Actor, user: User, form: UserForm, entered: dict[str, Any]) -> None:
    if "email" in form.fields:
        users.set_contact(actor, user, entered.get("name", ""), entered.get("email", ""))
    if "active" in form.fields:
        users.set_standing(actor, user, active=entered["active"], superuser=entered.get("superuser", False))
    for site_id, role in form.roles().items():
        users.set_role(actor, user, site_id, role)


@never_cache
@require_POST
def password_link(request: PageRequest, pk: int) -> HttpResponse:
    user = _get_user(request, pk)
    return redirect("password") if request.actor.is_user(user) else _show_link(request, user)


def _show_link(request: PageRequest, user: User) -> HttpResponse:
    """Without a public address, the admin's own way to the server is the best guess."""
    path = links.make_link(request.actor, user)
    context = {
        "title": _("Password link for %(username)s") % {"username": user.username},
        "lead": _("Give this link to the user, who sets a password with it. It works once, for three days."),
        "secret": settings.BASE_URL + path if settings.BASE_URL else request.build_absolute_uri(path),
        "back_to": "users",
    }
    return render(request, "accounts/secret.html", context)
