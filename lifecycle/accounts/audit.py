"""The audit trail: a row for each change, written in the change's own transaction."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import AuditEntry


def entry(actor: Actor, action: str, subject: Model, site_id: int | None, /, **details: Any) -> AuditEntry:
    return AuditEntry(
        actor=actor.name,
        actor_key=actor.key,
        site_id=site_id,
        action=action,
        subject=f"{subject._meta.label_lower}:{subject.pk}",
        label=str(subject),
        details=details,
    )


def record(actor: Actor, action: str, subject: Model, site_id: int | None, /, **details: Any) -> None:
    entry(actor, action, subject, site_id, **details).save()


def record_save(
    actor: Actor, subject: Model, site_id: int | None, before: Mapping[str, Any] | None, after: Mapping[str, Any]
) -> None:
    """Record a new object whole, and an edited one by the fields that changed."""
    noun = subject._meta.model_name
    if before is None:
        record(actor, f"{noun}.created", subject, site_id, **after)
    elif changed := changes(before, after):
        record(actor, f"{noun}.changed", subject, site_id, **changed)


def changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: {"from": before.get(name), "to": after.get(name)}
        for name in {**before, **after}
        if before.get(name) != after.get(name)
    }
