"""Hands the process over to Celery."""

from django.conf import settings
from django.core.management import CommandError
from django.db import connections

from lifecycle.celery import app


def run(*arguments: str) -> None:
    if settings.BROKER_IN_PROCESS:
        raise CommandError("Set CELERY_BROKER_URL. Without a broker, `guidelife serve` does this work itself.")
    connections.close_all()  # Forked children must not share the connection.
    app.start(list(arguments))
