"""A real Celery worker and beat, as threads of the serving process."""

import threading
from collections.abc import Callable
from datetime import timedelta

from celery.beat import Service
from celery.worker import WorkController

from lifecycle.celery import app
from lifecycle.workflows.batches import requeue_batches
from lifecycle.workflows.queue import enqueue


def start_thread(name: str, run: Callable[[], object]) -> None:
    """A daemon: a task cut off at exit rolls back, and the next start takes it up."""
    threading.Thread(target=run, name=name, daemon=True).start()


def start() -> None:
    app.loader.import_default_modules()
    worker = WorkController(
        app=app,
        pool_cls="solo",
        concurrency=1,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
        use_eventloop=False,  # The event loop installs signal handlers, which only the main thread may.
    )
    start_thread("worker", worker.start)
    start_thread("beat", Service(app, max_interval=5, scheduler_cls=app.conf.beat_scheduler).start)
    requeue_batches(older_than=timedelta(0))
    enqueue("guidelife.sweep")
