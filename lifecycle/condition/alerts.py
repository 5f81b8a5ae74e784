"""Opens, raises and closes alerts so that they match the concerns."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet

from lifecycle.accounts import audit
from lifecycle.accounts.actors import SYSTEM, Actor
from lifecycle.accounts.models import AuditEntry
from lifecycle.common import bulk
from lifecycle.condition.concerns import Concern
from lifecycle.condition.models import Alert
from lifecycle.fleet.models import Axis


class Change(NamedTuple):
    alert: Alert
    event: str  # opened, raised, lowered or closed


def alerts(actor: Actor) -> QuerySet[Alert]:
    return actor.scope(Alert.objects.select_related("axis__site", "axis__machine", "assignee"))


def awake(now: datetime) -> Q:
    return Q(snoozed_until=None) | Q(snoozed_until__lte=now)


def sync_alerts(wanted: Mapping[Axis, list[Concern]], now: datetime) -> list[Change]:
    """The caller holds the axes' locks; the unique constraint is the backstop."""
    axes = {axis.pk: axis for axis in wanted}
    unmet = {(axis.pk, concern.kind): concern for axis, concerns in wanted.items() for concern in concerns}
    changes, edited = [], []
    for alert in Alert.objects.filter(axis_id__in=axes, closed_at=None):
        alert.axis = axes[alert.axis_id]
        concern = unmet.get((alert.axis_id, alert.kind))
        if concern is None or concern.counts_from != alert.counts_from:
            alert.closed_at = now
            changes.append(Change(alert, "closed"))
        else:
            del unmet[alert.axis_id, alert.kind]
            if all(getattr(alert, name) == value for name, value in concern._asdict().items()):
                continue
            if concern.level != alert.level:
                alert.level_since = now
                changes.append(Change(alert, "raised" if concern.level == Alert.Level.DUE else "lowered"))
            alert.level, alert.message, alert.translations = concern.level, concern.message, concern.translations
        edited.append(alert)
    bulk.update_all(edited, ["level", "message", "translations", "level_since", "closed_at"])
    if raised := [alert.pk for alert, event in changes if event == "raised"]:
        # What was acknowledged or put off was the warning.
        Alert.objects.filter(pk__in=raised).update(acknowledged_at=None, acknowledged_by="", snoozed_until=None)
    opened = Alert.objects.bulk_create(
        Alert(axis=axes[axis_id], site_id=axes[axis_id].site_id, opened_at=now, level_since=now, **concern._asdict())
        for (axis_id, _), concern in unmet.items()
    )
    changes += [Change(alert, "opened") for alert in opened]
    AuditEntry.objects.bulk_create(
        audit.entry(SYSTEM, f"alert.{event}", alert, alert.axis.site_id, level=alert.level) for alert, event in changes
    )
    return changes
