import time
from datetime import timedelta

from django.utils import timezone

from lifecycle.celery import app
from lifecycle.notify import sending, sweeping
from lifecycle.notify.models import Delivery
from lifecycle.notify.outbox import unsent

LINGER = timedelta(seconds=10)


@app.task(name="guidelife.sweep_messages")
def sweep_messages() -> None:
    sweeping.sweep()


@app.task(name="guidelife.slow.send_messages")
def send_messages() -> None:
    """Stays for a delivery that is about to stop gathering, as the next sweep may be 15 s away."""
    sending.send_due()
    soon = unsent().filter(state=Delivery.State.GATHERING, due_at__lte=timezone.now() + LINGER).order_by("due_at")
    while delivery := soon.first():
        time.sleep(max((delivery.due_at - timezone.now()).total_seconds(), 0))
        sending.send_due()
