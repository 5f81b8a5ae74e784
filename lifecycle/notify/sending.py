"""Sends what is due. A sender takes a lease first, so that two never send the same message."""

import logging
from datetime import timedelta
from typing import Any

from django.db import InterfaceError, OperationalError
from django.utils import timezone

from lifecycle.notify.composing import compose
from lifecycle.notify.gathering import seal
from lifecycle.notify.models import Cause, Delivery, Purpose
from lifecycle.notify.outbox import unsent
from lifecycle.notify.transports import NotSent, transmit

LEASE = timedelta(minutes=2)
MAX_ATTEMPTS = 32  # About a day.
NEEDLESS = (Cause.SETTLED, Cause.UNWANTED)
HOPELESS = (Cause.NO_MAIL_SERVER, Cause.NO_ADDRESS, Cause.BAD_ADDRESS, Cause.PRIVATE, Cause.UNSUPPORTED)
log = logging.getLogger(__name__)


def back_off(attempts: int) -> timedelta:
    return timedelta(seconds=min(5 * 2**attempts, 3600))


def send_due() -> None:
    """First attempts go first, so that one dead server does not hold up the news for the others."""
    waiting = unsent().select_related("site", "destination__user").order_by("attempts", "due_at")
    while delivery := waiting.filter(due_at__lte=timezone.now()).first():
        if delivery.state == Delivery.State.GATHERING:
            seal(delivery, timezone.now())
        else:
            send(delivery)


def send(delivery: Delivery) -> None:
    """Does nothing if another sender has taken the delivery since it was read."""
    row, attempt = unsent().filter(pk=delivery.pk), delivery.attempts + 1
    if row.filter(attempts=delivery.attempts).update(attempts=attempt, due_at=timezone.now() + LEASE):
        outcome = _attempt(delivery, attempt)
        row.filter(attempts=attempt).update(subject=delivery.subject, **outcome)


def _attempt(delivery: Delivery, attempt: int) -> dict[str, Any]:
    if attempt > MAX_ATTEMPTS:  # The sender died at the last one, perhaps of this very message.
        return _after_failure(delivery, attempt, NotSent(Cause.BROKEN))
    try:
        message = compose(delivery, timezone.now())
        delivery.subject = message.subject
        transmit(delivery, message)
    except NotSent as error:
        return _after_failure(delivery, attempt, error)
    except (OperationalError, InterfaceError):  # The database's fault. The lease runs out.
        raise
    except Exception:
        log.exception("%s could not be sent.", delivery)
        return _after_failure(delivery, attempt, NotSent(Cause.BROKEN))
    return {"state": Delivery.State.SENT, "finished_at": timezone.now(), "cause": "", "detail": "", "body": ""}


def _after_failure(delivery: Delivery, attempt: int, error: NotSent) -> dict[str, Any]:
    now, why = timezone.now(), {"cause": error.cause, "detail": error.detail}
    if error.cause in NEEDLESS:
        return why | {"state": Delivery.State.DROPPED, "finished_at": now}
    log.warning("%s, attempt %s: %s %s", delivery, attempt, error.cause.value, error.detail)
    if error.cause in HOPELESS or attempt >= MAX_ATTEMPTS or delivery.purpose == Purpose.TEST:
        return why | {"state": Delivery.State.FAILED, "finished_at": now}
    return why | {"due_at": now + back_off(attempt)}
