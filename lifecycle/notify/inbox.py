"""Reads for the inbox. None of them grows with the number of alerts, but a search."""

from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from lifecycle.accounts.models import AuditEntry
from lifecycle.common.inputs import folded
from lifecycle.condition.alerts import awake
from lifecycle.condition.models import CLOSED, INBOX_ORDER, OPEN, UNANSWERED, Alert
from lifecycle.notify.models import Comment

MAX_COUNTED = 999
MAX_EVENTS = 200
EVENTS = {
    "alert.opened": _("Opened"),
    "alert.raised": _("Rose to due"),
    "alert.lowered": _("Fell back to warning"),
    "alert.closed": _("Closed"),
    "alert.acknowledged": _("Acknowledged"),
    "alert.assigned": _("Assigned to %(name)s"),
    "alert.snoozed": _("Snoozed"),
    "alert.woken": _("Snooze ended"),
}


class Folder(NamedTuple):
    label: StrOrPromise
    rows: QuerySet[Alert]

    def capped_count(self) -> int:
        return self.rows.order_by().values("pk")[: MAX_COUNTED + 1].count()


class Event(NamedTuple):
    at: datetime
    who: str
    what: str
    is_comment: bool = False


def folders(rows: QuerySet[Alert], user_id: int | None) -> dict[str, Folder]:
    """A snooze that has run out is over here, whether or not the sweep has seen it."""
    now, urgent_first = timezone.now(), rows.order_by(*INBOX_ORDER)
    return {
        "open": Folder(_("Open alerts"), urgent_first.filter(OPEN, awake(now))),
        "new": Folder(_("Not acknowledged"), urgent_first.filter(UNANSWERED, awake(now))),
        "mine": Folder(_("Assigned to me"), urgent_first.filter(OPEN, assignee=user_id)),
        "snoozed": Folder(_("Snoozed"), rows.filter(OPEN, snoozed_until__gt=now).order_by("snoozed_until", "pk")),
        "closed": Folder(_("Closed"), rows.filter(CLOSED).order_by("-closed_at", "-pk")),
    }


def search(rows: QuerySet[Alert], text: str) -> QuerySet[Alert]:
    for word in folded(text).split()[:10]:
        rows = rows.filter(Q(axis__tag_key__contains=word) | Q(axis__machine__name_key__contains=word))
    return rows


def history(alert: Alert) -> list[Event]:
    """The latest events and comments, newest first."""
    entries = AuditEntry.objects.filter(subject=f"condition.alert:{alert.pk}", action__in=EVENTS).order_by("-pk")
    comments = Comment.objects.filter(alert=alert).order_by("-pk")
    events = [Event(each.at, each.author, each.text, True) for each in comments[:MAX_EVENTS]]
    for entry in entries[:MAX_EVENTS]:
        words = EVENTS[entry.action] % {"name": entry.details.get("assignee") or _("nobody")}
        events.append(Event(entry.at, entry.actor, words))
    return sorted(events, key=lambda event: event.at, reverse=True)
