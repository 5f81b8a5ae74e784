from argparse import ArgumentParser
from typing import Any

from lifecycle.cli import base, celery_process


class Command(base.Command):
    help = "Run a Celery worker as its own process. Any number can run."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=1, help="Processes in this worker.")

    def handle(self, *args: Any, **options: Any) -> None:
        count = options["concurrency"]
        pool = ["--pool", "solo"] if count == 1 else ["--concurrency", str(count)]
        celery_process.run("worker", *pool, "--without-gossip", "--without-mingle", "--without-heartbeat")
