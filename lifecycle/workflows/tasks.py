"""Celery tasks. They carry ids, and can run twice."""

from lifecycle.celery import app
from lifecycle.heartbeat import pulse
from lifecycle.heartbeat.models import Heartbeat
from lifecycle.workflows import batches, settling


@app.task(name="guidelife.count_batch")
def count_batch(batch_id: int) -> None:
    batches.count_batch(batch_id)


@app.task(name="guidelife.sweep")
def sweep() -> None:
    batches.requeue_batches()
    settling.settle_due()
    pulse.beat(Heartbeat.Queue.READINGS)


@app.task(name="guidelife.slow.heartbeat")
def slow_heartbeat() -> None:
    pulse.beat(Heartbeat.Queue.SLOW)
