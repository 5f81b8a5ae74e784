"""Setting up and stopping the mailing of a report."""

import re
from datetime import UTC, datetime, time, tzinfo
from typing import Any, Literal

from dateutil.relativedelta import MO, relativedelta
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import Flag, Paragraph
from lifecycle.common.times import DAY, local_date
from lifecycle.reports.kinds import Order
from lifecycle.reports.models import Schedule
from lifecycle.reports.scope import Scope
from sizing import InvalidInput
from sizing.errors import parse, unparse
from sizing.request import STRICT

SENT_AT = time(6)
MAX_RECIPIENTS, MAX_SCHEDULES = 20, 50
DATES = ("as_of", "start", "end")  # A mail's period moves on with it.


@dataclass(frozen=True, config=STRICT)
class ScheduleInput:
    report: Literal["fleet", "services", "forecast", "calendar", "field-life"]
    frequency: Literal["weekly", "monthly"]
    format: Literal["pdf", "xlsx", "csv"] = "pdf"
    to_owner: Flag = True
    other_recipients: Paragraph = ""
    options: dict[str, Any] = Field(default_factory=dict)


def schedules(user: User) -> QuerySet[Schedule]:
    return Schedule.objects.filter(owner=user).select_related("site").order_by("pk")


def next_slot(frequency: str, after: datetime, zone: tzinfo) -> datetime:
    day = local_date(after, zone)
    day += DAY * (after >= datetime.combine(day, SENT_AT, zone))
    if frequency == Schedule.Frequency.WEEKLY:
        day += relativedelta(weekday=MO)
    elif day.day > 1:
        day += relativedelta(months=1, day=1)
    return datetime.combine(day, SENT_AT, zone).astimezone(UTC)


def may_mail_others(actor: Actor, scope: Scope) -> bool:
    return all(actor.can(Right.ADMINISTER, site.pk) for site in scope.sites)


@transaction.atomic
def add_schedule(user: User, data: object) -> Schedule:
    actor, entered, now = Actor.of_user(user), parse(ScheduleInput, data), timezone.now()
    order = Order(actor, entered.report, {name: value for name, value in entered.options.items() if name not in DATES})
    addresses = _addresses(entered.other_recipients)
    others = [each for each in addresses if each.casefold() != user.email.casefold()]
    to_owner = entered.to_owner or others != addresses
    if others and not may_mail_others(actor, order.scope):
        raise InvalidInput({"other_recipients": _("Only an admin of every site in the report can mail it to others.")})
    if to_owner and not user.email:
        raise InvalidInput({"to_owner": _("Your account has no e-mail address. Add one under My account.")})
    if not (to_owner or others):
        raise InvalidInput({"to_owner": _("Choose who gets the report.")})
    if schedules(user).count() >= MAX_SCHEDULES:
        raise InvalidInput({"": _("You can have at most %(count)s mailed reports.") % {"count": MAX_SCHEDULES}})
    options = unparse(order.options)
    fields = {name: getattr(entered, name) for name in ("report", "format", "frequency")} | {
        "owner": user,
        "site": order.scope.sites[0] if options.pop("site", None) else None,
        "options": options,
        "language": translation.get_language(),
        "to_owner": to_owner,
        "other_recipients": others,
    }
    if same := Schedule.objects.filter(**fields).first():
        return same
    next_at = next_slot(entered.frequency, now, order.scope.zone)
    schedule = Schedule.objects.create(**fields, next_at=next_at, leased_until=now)
    audit.record(actor, "schedule.created", schedule, schedule.site_id, **unparse(entered))
    return schedule


def _addresses(text: str) -> list[str]:
    addresses = list({each.casefold(): each for each in re.split(r"[\s,;]+", text) if each}.values())
    if len(addresses) > MAX_RECIPIENTS:
        raise InvalidInput({"other_recipients": _("Give at most %(count)s addresses.") % {"count": MAX_RECIPIENTS}})
    for address in addresses:
        try:
            validate_email(address)
        except ValidationError:
            cause = _("%(address)s is not an e-mail address.") % {"address": address[:80]}
            raise InvalidInput({"other_recipients": cause}) from None
    return addresses


@transaction.atomic
def stop_schedule(schedule: Schedule) -> None:
    audit.record(Actor.of_user(schedule.owner), "schedule.deleted", schedule, schedule.site_id)
    schedule.delete()
