"""What a message says, in the active language. It is plain text everywhere."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Count, Q, QuerySet
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from lifecycle.condition.models import INBOX_ORDER, Alert
from lifecycle.fleet.models import Site
from lifecycle.notify.models import Destination, Purpose

LISTED: dict[str, int] = {Destination.Kind.EMAIL: 50, Destination.Kind.WEBHOOK: 50, Destination.Kind.APPRISE: 5}
MAX_IN_DATA = 1000


class Message(NamedTuple):
    subject: str
    body: str
    tone: str = "info"  # Apprise's name for the colour.
    data: Mapping[str, Any] = {}  # For programs.


def trial(destination: Destination) -> Message:
    return Message(_("Test from Guidelife"), _("Messages for %(name)s arrive here.") % {"name": destination.name})


def about(alerts: QuerySet[Alert], site: Site, purpose: str, destination: Destination) -> Message | None:
    """One alert in full, or a summary of several. None for no alert."""
    listed, for_program = LISTED[destination.kind], destination.kind == Destination.Kind.WEBHOOK
    count, due = alerts.aggregate(all=Count("pk"), due=Count("pk", Q(level=Alert.Level.DUE))).values()
    first = list(
        alerts.select_related("axis__machine").order_by(*INBOX_ORDER)[: MAX_IN_DATA if for_program else listed]
    )
    if not count or not first:
        return None
    inbox = _link(f"{reverse('alerts')}?{urlencode({'site': site.code})}")
    parts = [_lead(purpose), *map(_paragraph, first[:listed])]
    if (more := count - listed) > 0:
        parts.append(ngettext("And %(count)s more alert.", "And %(count)s more alerts.", more) % {"count": more})
    if inbox and count > 1:
        parts.append(_("All alerts: %(url)s") % {"url": inbox})
    if destination.user_id and settings.BASE_URL:
        parts.append(_("Choose your alert mails: %(url)s") % {"url": _link(reverse("subscriptions"))})
    subject = _heading(first[0]) if count == 1 else _summary(count, due)
    if purpose != Purpose.ALERTS:
        subject = f"{Purpose(purpose).label} - {subject}"
    place = _("%(site)s, simulated data") % {"site": site.name} if site.simulated else site.name
    data = {"site": site.code, "simulated": site.simulated, "count": count, "alerts": [_facts(a, site) for a in first]}
    return Message(f"[{place}] {subject}", "\n\n".join(filter(None, parts)), "failure" if due else "warning", data)


def _lead(purpose: str) -> str:
    leads: dict[str, str] = {
        Purpose.ESCALATION: _("The following is due, and nobody has acknowledged it."),
        Purpose.ASSIGNMENT: _("The following was assigned to you."),
        Purpose.REMINDER: _("The following was snoozed, and is still open."),
        Purpose.DIGEST: _("The following is open today."),
    }
    return leads.get(purpose, "")


def _summary(count: int, due: int) -> str:
    words = ngettext("%(count)s alert, %(due)s due", "%(count)s alerts, %(due)s due", count)
    return words % {"count": count, "due": due}


def _heading(alert: Alert) -> str:
    axis = f"{alert.axis.tag} ({alert.axis.machine})" if alert.axis.machine else alert.axis.tag
    return f"{alert.get_level_display()} - {alert.get_kind_display()} - {axis}"


def _paragraph(alert: Alert) -> str:
    seen = _("Acknowledged by %(name)s.") % {"name": alert.acknowledged_by} if alert.acknowledged_at else ""
    return "\n".join(filter(None, (_heading(alert), alert.text, seen, _link(alert.get_absolute_url()))))


def _link(path: str) -> str | None:
    return settings.BASE_URL + path if settings.BASE_URL else None


def _facts(alert: Alert, site: Site) -> dict[str, Any]:
    return {
        "id": alert.pk,
        "axis": alert.axis.tag,
        "machine": alert.axis.machine and alert.axis.machine.name,
        "kind": alert.kind,
        "level": alert.level,
        "message": alert.text,
        "level_since": alert.level_since.astimezone(site.zone).isoformat(),
        "url": _link(alert.get_absolute_url()),
    }
