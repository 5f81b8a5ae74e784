"""Messages are rows, committed before any sender is told."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import QuerySet

from lifecycle.common.queue import enqueue
from lifecycle.jobs.models import StoredFile
from lifecycle.notify.models import Delivery, Purpose


def unsent() -> QuerySet[Delivery]:
    return Delivery.objects.filter(finished_at=None)


def wake_sender() -> None:
    enqueue("guidelife.slow.send_messages")


@transaction.atomic
def queue_mail(
    *, key: str, to: str, subject: str, body: str, site_id: int | None = None, attachments: Sequence[StoredFile] = ()
) -> None:
    """A plain mail to one address. A second call with the same key does nothing."""
    mail = {"purpose": Purpose.MAIL, "site_id": site_id, "to": to, "subject": subject, "body": body}
    delivery, is_new = Delivery.objects.get_or_create(key=key, defaults=mail)
    if is_new:
        delivery.attachments.set(attachments)
        wake_sender()
