from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from lifecycle.cli import base, celery_process


class Command(base.Command):
    help = "Run a Celery worker as its own process. Any number can run."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=1, help="Processes in this worker.")
        parser.add_argument(
            "--only", choices=["readings", "slow"], help="Readings and status, or imports, reports and messages."
        )

    def handle(self, *args: Any, **options: Any) -> None:
        count = options["concurrency"]
        pool = ["--pool", "solo"] if count == 1 else ["--concurrency", str(count)]
        queue = {"readings": settings.CELERY_TASK_DEFAULT_QUEUE, "slow": settings.SLOW_QUEUE}.get(options["only"])
        pool += ["--queues", queue] if queue else []
        celery_process.run("worker", *pool, "--without-gossip", "--without-mingle", "--without-heartbeat")
