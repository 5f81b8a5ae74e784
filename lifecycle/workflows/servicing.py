"""Logging and voiding work. Status and alerts reflect it when these return."""

from typing import Annotated

from django.db import transaction
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import Paragraph
from lifecycle.fleet.history import load_history, lock_axes
from lifecycle.fleet.selectors import find_axis
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.maintenance.records import ServiceInput, add_record, void_record
from lifecycle.workflows.settling import settle
from sizing.errors import parse
from sizing.request import STRICT


@dataclass(frozen=True, config=STRICT)
class VoidInput:
    reason: Annotated[Paragraph, Field(min_length=1)]


@transaction.atomic
def log_service(actor: Actor, data: object, idempotency_key: str = "") -> ServiceRecord:
    actor.require_anywhere(Right.SERVICE)
    entered = parse(ServiceInput, data)
    axis = find_axis(actor, entered.axis, entered.site)
    actor.require(Right.SERVICE, axis.site_id)
    record = add_record(actor, load_history(lock_axes([axis.pk])[0]), entered, idempotency_key)
    settle([axis.pk])
    return record


@transaction.atomic
def void_service(actor: Actor, record: ServiceRecord, data: object) -> ServiceRecord:
    actor.require(Right.SERVICE, record.axis.site_id)
    reason = parse(VoidInput, data).reason
    lock_axes([record.axis_id])
    record.refresh_from_db()
    void_record(actor, record, reason)
    settle([record.axis_id])
    return record
