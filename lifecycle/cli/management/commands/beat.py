from typing import Any

from lifecycle.cli import base, celery_process


class Command(base.Command):
    help = "Run the scheduler as its own process. One is enough; a second does no harm."

    def handle(self, *args: Any, **options: Any) -> None:
        celery_process.run("beat")
