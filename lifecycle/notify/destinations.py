"""Adding, changing and trying destinations. A URL or a secret never reaches a page, a log or the audit trail."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import get_language, get_supported_language_variant
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.common.inputs import ONE_LINE, Name
from lifecycle.fleet.models import Site
from lifecycle.fleet.selectors import find_site, sites
from lifecycle.notify.guard import AllowList
from lifecycle.notify.models import Cause, Destination
from lifecycle.notify.subscriptions import require_control, subscribe
from lifecycle.notify.transports import NotSent, new_secret, run_courier
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

Kind = Destination.Kind
Address = Annotated[str, Field(min_length=1, max_length=2000, pattern=ONE_LINE)]
Language = Literal["en", "de", "zh-hans"]


@dataclass(frozen=True, config=STRICT)
class DestinationInput:
    name: Name
    kind: Literal["email", "webhook", "apprise"]
    address: Address
    language: Language = "en"
    site: Name | None = None  # None: for all sites.


@dataclass(frozen=True, config=STRICT)
class ChangeInput:
    """What is left out stays."""

    name: Name | None = None
    address: Address | None = None
    language: Language | None = None


def destinations(actor: Actor) -> QuerySet[Destination]:
    return actor.scope(Destination.objects.filter(user=None).select_related("site"), Right.ADMINISTER)


def sites_of(actor: Actor, destination: Destination) -> list[Site]:
    return [destination.site] if destination.site else list(sites(actor))


def own_destination(user: User) -> Destination:
    """Made when first needed, in the language of that moment."""
    language = get_supported_language_variant(get_language() or "en")
    start = {"name": user.username, "kind": Kind.EMAIL, "language": language}
    return Destination.objects.get_or_create(user=user, defaults=start)[0]


def add_destination(actor: Actor, data: Mapping[str, Any], wishes: Mapping[str, Any]) -> Destination:
    """`wishes` is its subscription at each of its sites."""
    entered = parse(DestinationInput, data)
    site = find_site(actor, entered.site, Right.ADMINISTER) if entered.site else None
    actor.require(Right.ADMINISTER, site.pk if site else None)
    destination = Destination(site=site, name=entered.name, kind=entered.kind, language=entered.language)
    destination.address, destination.hint = entered.address, _checked(entered.kind, entered.address)
    destination.secret = new_secret() if entered.kind == Kind.WEBHOOK else ""
    with transaction.atomic():
        _save(actor, destination, None)
        for each in sites_of(actor, destination):
            subscribe(actor, destination, each, wishes)
    return destination


def change_destination(actor: Actor, destination: Destination, data: Mapping[str, Any]) -> Destination:
    require_control(actor, destination)
    entered, before = parse(ChangeInput, data), _public(destination)
    destination.name, destination.language = entered.name or destination.name, entered.language or destination.language
    readdressed = entered.address not in (None, destination.address)
    if entered.address and readdressed:
        destination.address, destination.hint = entered.address, _checked(destination.kind, entered.address)
    with transaction.atomic():
        _save(actor, destination, before)
        if readdressed:
            audit.record(actor, "destination.address_set", destination, destination.site_id)
    return destination


@transaction.atomic
def renew_secret(actor: Actor, destination: Destination) -> Destination:
    require_control(actor, destination)
    if destination.kind != Kind.WEBHOOK:
        raise Conflict({"": _("Only a webhook has a signing secret.")})
    destination.secret = new_secret()
    destination.save(update_fields=["secret"])
    audit.record(actor, "destination.secret_renewed", destination, destination.site_id)
    return destination


@transaction.atomic
def delete_destination(actor: Actor, destination: Destination) -> None:
    require_control(actor, destination)
    audit.record(actor, "destination.deleted", destination, destination.site_id)
    destination.delete()


def _public(destination: Destination) -> dict[str, Any]:
    return {name: getattr(destination, name) for name in ("name", "kind", "hint", "language")}


def _save(actor: Actor, destination: Destination, before: Mapping[str, Any] | None) -> None:
    namesakes = Destination.objects.filter(user=None, site=destination.site, name=destination.name)
    if not destination.user_id and namesakes.exclude(pk=destination.pk).exists():
        raise Conflict({"name": _("Another destination has this name.")})
    destination.save()
    audit.record_save(actor, destination, destination.site_id, before, _public(destination))


def _checked(kind: str, address: str) -> str:
    """Refuses an address that cannot work, and gives what may be shown of it."""
    if kind == Kind.EMAIL:
        return _checked_mailbox(address)
    try:
        return _checked_host(address) if kind == Kind.WEBHOOK else run_courier(kind, address)
    except NotSent as error:
        unknown = _("Apprise does not know this URL, or a part of it is missing.")
        raise InvalidInput(
            {"address": unknown if error.cause == Cause.BAD_ADDRESS else str(error.cause.label)}
        ) from None


def _checked_mailbox(address: str) -> str:
    try:
        validate_email(address)
    except ValidationError:
        raise InvalidInput({"address": _("Must be one e-mail address, such as team@example.com.")}) from None
    return address[:260]


def _checked_host(url: str) -> str:
    try:
        parts = urlsplit(url)
        host = parts.hostname if parts.scheme in ("http", "https") and parts.port != 0 and " " not in url else None
    except ValueError:
        host = None
    if not host or len(host) > 253:
        raise InvalidInput({"address": _("Must be a URL that starts with https:// or http://.")})
    if AllowList(settings.NOTIFY_ALLOW).rules_out(host):
        raise NotSent(Cause.PRIVATE)
    return host
