"""Reads for the inbox. None of them grows with the number of alerts, but a search."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from lifecycle.accounts.actors import SYSTEM
from lifecycle.accounts.models import AuditEntry
from lifecycle.common.inputs import folded
from lifecycle.condition.alerts import alerts, awake
from lifecycle.condition.models import CLOSED, INBOX_ORDER, OPEN, UNANSWERED, Alert
from lifecycle.notify.models import Comment

MAX_COUNTED = 999
MAX_MERGED_SITES = 10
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

    def first(self, count: int, site_ids: Sequence[int]) -> QuerySet[Alert]:
        """Rows that begin as the folder does. An index orders one site or all; a few would need a full sort."""
        if not 1 < len(site_ids) <= MAX_MERGED_SITES:
            return self.rows
        heads = (self.rows.filter(site_id=site_id).values("pk")[:count] for site_id in site_ids)
        head, *others = (Alert.objects.filter(pk__in=each).values("pk") for each in heads)
        return alerts(SYSTEM).filter(pk__in=head.union(*others, all=True)).order_by(*self.rows.query.order_by)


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
