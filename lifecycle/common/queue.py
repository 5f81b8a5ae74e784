"""Tells the workers about a row."""

import logging

from django.db import transaction

from lifecycle.celery import app

log = logging.getLogger(__name__)


def enqueue(task: str, *ids: int) -> None:
    """After the commit. A broker that is down loses nothing: a sweep finds the row."""

    def send() -> None:
        try:
            with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
                app.send_task(task, ids, connection=connection, retry=False)
        except Exception as error:
            log.warning("%s%s waits for the sweep, as the broker did not answer: %s", task, ids, error)

    transaction.on_commit(send)
