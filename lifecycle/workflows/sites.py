"""Changing a site, and the first start."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import SYSTEM, Actor
from lifecycle.accounts.models import User
from lifecycle.accounts.users import create_user
from lifecycle.common.errors import Conflict
from lifecycle.fleet.models import Site
from lifecycle.fleet.sites import save_site, site_data
from lifecycle.workflows.settling import settle_all


@transaction.atomic
def change_site(actor: Actor, site: Site, data: Mapping[str, Any]) -> Site:
    # Axes before their site, as workers take them: the other order deadlocks.
    axis_ids = list(site.axes.order_by("pk").select_for_update(no_key=True).values_list("pk", flat=True))
    before = site_data(site)
    after = site_data(save_site(actor, data, site))
    if any(before[name] != after[name] for name in after.keys() - {"code", "name"}):
        settle_all(axis_ids)
    return site


def needs_setup() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


@transaction.atomic
def set_up(username: str, password: str, site: Mapping[str, Any] | None) -> User:
    """Make the installation's first admin and first site."""
    if not needs_setup():
        raise Conflict({"": _("An admin exists already. Sign in.")})
    user = create_user(SYSTEM, username, password, superuser=True)
    if site:
        save_site(Actor.of_user(user), site)
    return user
