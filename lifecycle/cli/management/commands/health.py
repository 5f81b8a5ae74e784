from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.db import connection
from kombu.exceptions import OperationalError

from lifecycle.celery import app
from lifecycle.cli import base
from lifecycle.heartbeat import pulse
from lifecycle.heartbeat.models import Heartbeat


class Command(base.Command):
    help = "Fail unless the database and the broker answer."
    needs_database = False  # A check must not migrate.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--queue", choices=Heartbeat.Queue.values, help="Also fail unless scheduled work gets done on this queue."
        )

    def handle(self, *args: Any, **options: Any) -> None:
        connection.ensure_connection()
        try:
            with app.connection_for_write() as broker:
                broker.ensure_connection(max_retries=0)
        except OperationalError as error:
            raise CommandError(f"The broker does not answer: {error}") from None
        if (queue := options["queue"]) and (not Heartbeat.objects.filter(queue=queue) or pulse.has_stopped(queue)):
            raise CommandError(f"No heartbeat on the queue {queue} in the last minute. Do beat and a worker run?")
        self.stdout.write("ok")
