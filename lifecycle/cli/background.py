"""Real Celery workers, beat and the live sources, as threads of the serving process."""

import threading
from collections.abc import Callable
from datetime import timedelta

from celery.beat import Service
from celery.worker import WorkController
from django.conf import settings

from lifecycle.celery import app, make_app
from lifecycle.common.queue import enqueue
from lifecycle.connectors import supervisor
from lifecycle.jobs.running import release_leases
from lifecycle.workflows.batches import requeue_batches

SLOW_THREADS = 3


def start_thread(name: str, run: Callable[[], object]) -> None:
    """A daemon: a task cut off at exit rolls back, and the next start takes it up."""
    threading.Thread(target=run, name=name, daemon=True).start()


def start_worker(queue: str) -> None:
    """Each has an application of its own, as that is where Celery keeps the choice of queues."""
    own = make_app()
    own.loader.import_default_modules()
    worker = WorkController(
        app=own,
        queues=[queue],
        pool_cls="solo",
        concurrency=1,
        prefetch_multiplier=1,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
        use_eventloop=False,  # The event loop installs signal handlers, which only the main thread may.
    )
    start_thread(f"worker of {queue}", worker.start)


def start() -> None:
    if settings.BROKER_IN_PROCESS:
        release_leases()
    for queue in (settings.CELERY_TASK_DEFAULT_QUEUE, *[settings.SLOW_QUEUE] * SLOW_THREADS):
        start_worker(queue)
    start_thread("beat", Service(app, max_interval=5, scheduler_cls=app.conf.beat_scheduler).start)
    start_thread("connectors", supervisor.run)
    requeue_batches(older_than=timedelta(0))
    enqueue("guidelife.sweep")
