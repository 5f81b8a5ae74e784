"""Celery tasks. They carry ids, and can run twice."""

from lifecycle.celery import app
from lifecycle.condition import census
from lifecycle.heartbeat import pulse
from lifecycle.heartbeat.models import Heartbeat
from lifecycle.workflows import batches, retention, settling


@app.task(name="guidelife.count_batch")
def count_batch(batch_id: int) -> None:
    batches.count_batch(batch_id)


@app.task(name="guidelife.sweep")
def sweep() -> None:
    batches.requeue_batches()
    settling.settle_due()
    census.fold()
    pulse.beat(Heartbeat.Queue.READINGS)


@app.task(name="guidelife.settle_due")
def settle_due() -> None:
    settling.settle_due()


@app.task(name="guidelife.slow.apply_retention")
def apply_retention(after_id: int = 0) -> None:
    retention.apply_retention(after_id)


@app.task(name="guidelife.slow.heartbeat")
def slow_heartbeat() -> None:
    pulse.beat(Heartbeat.Queue.SLOW)
