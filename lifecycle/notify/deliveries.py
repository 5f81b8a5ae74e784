"""The delivery log, and messages that are sent by hand."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.notify.models import Delivery, Destination, Purpose
from lifecycle.notify.outbox import unsent, wake_sender
from lifecycle.notify.subscriptions import require_control

RETRY_WITHIN = timedelta(days=5)  # Attachments are kept for seven days, and the attempts take one.


def deliveries(actor: Actor) -> QuerySet[Delivery]:
    return actor.scope(Delivery.objects.select_related("site").defer("body").order_by("-pk"), Right.ADMINISTER)


@transaction.atomic
def send_test(actor: Actor, destination: Destination) -> None:
    require_control(actor, destination)
    test = {"purpose": Purpose.TEST, "destination": destination}
    if not unsent().filter(**test).exists():
        Delivery.objects.create(**test, site_id=destination.site_id, to=destination.name)
        audit.record(actor, "destination.tested", destination, destination.site_id)
    wake_sender()


@transaction.atomic
def retry(actor: Actor, delivery: Delivery) -> None:
    actor.require(Right.ADMINISTER, delivery.site_id)
    now = timezone.now()
    if delivery.created_at < now - RETRY_WITHIN:
        raise Conflict({"": _("This message is more than five days old, and is not sent again.")})
    failed = Delivery.objects.filter(pk=delivery.pk, state=Delivery.State.FAILED)
    if not failed.update(state=Delivery.State.PENDING, attempts=0, cause="", detail="", due_at=now, finished_at=None):
        raise Conflict({"": _("Only a message that failed can be sent again.")})
    audit.record(actor, "delivery.retried", delivery, delivery.site_id)
    wake_sender()
