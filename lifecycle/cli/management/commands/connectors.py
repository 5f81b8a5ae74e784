import signal
import threading
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from lifecycle.cli import base
from lifecycle.connectors import supervisor


class Command(base.Command):
    help = "Follow the live sources as a process of its own. Any number can run; each source is followed by one."

    def handle(self, *args: Any, **options: Any) -> None:
        if settings.BROKER_IN_PROCESS:
            raise CommandError("This needs CELERY_BROKER_URL. Without a broker, `serve` follows the sources itself.")
        stop = threading.Event()
        thread = threading.Thread(target=supervisor.run, args=(stop,), name="connectors")
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: stop.set())
        thread.start()
        self.stdout.write("Following the live sources. Stop with Ctrl+C.")
        while thread.is_alive():
            thread.join(1)  # Windows delivers no signal during an endless wait.
