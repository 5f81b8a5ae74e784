import ipaddress
import signal
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from lifecycle.cli import background, base
from lifecycle.demo.plant import DEMO_USER, prepare_demo
from lifecycle.heartbeat.pulse import expect_beats
from lifecycle.web.views.setup import setup_code
from lifecycle.workflows.sites import needs_setup

THREADS = 8


class Command(base.Command):
    help = "Migrate, then run the web app, a worker and the scheduler."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--demo", action="store_true", help="Add a simulated plant, and print how to sign in.")
        parser.add_argument(
            "--web-only", action="store_true", help="Leave the worker and scheduler to other processes."
        )

    def handle(self, *args: Any, **options: Any) -> None:
        host = options["host"]
        if options["web_only"] and settings.BROKER_IN_PROCESS:
            raise CommandError("--web-only needs CELERY_BROKER_URL, so that the workers can be reached.")
        server = self._listen(host, options["port"])
        # Whoever opens the port to the network without naming the server is reached under names we cannot know.
        settings.ALLOWED_HOSTS.append(host if _is_loopback(host) or settings.BASE_URL else "*")
        password = self._demo() if options["demo"] else None
        expect_beats()
        if not options["web_only"]:
            background.start()
        port = server.effective_port if hasattr(server, "effective_port") else server.effective_listen[0][1]
        shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
        own_address = f"http://{shown}:{port}"
        settings.CSRF_TRUSTED_ORIGINS += [own_address, f"http://localhost:{port}"] if settings.HTTPS else []
        self._greet(own_address, password)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        server.run()

    def _listen(self, host: str, port: int) -> Any:
        if not 0 <= port <= 65535:
            raise CommandError("The port must be 0 to 65535.")
        try:
            return create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=THREADS,
                ident="Guidelife",
                max_request_body_size=settings.MAX_UPLOAD_BYTES,
                clear_untrusted_proxy_headers=False,  # operations.proxy decides whom to believe.
            )
        except (OSError, ValueError) as error:
            raise CommandError(
                f"Cannot listen on {host}:{port}: {error}. Choose another with --host or --port."
            ) from None

    def _demo(self) -> str:
        self.stdout.write("Preparing the simulated plant…")
        return prepare_demo()

    def _greet(self, own_address: str, demo_password: str | None) -> None:
        address = settings.BASE_URL or own_address
        self.stdout.write(f"\nGuidelife is running at {address}/")
        if address != own_address:
            self.stdout.write(f"It listens at {own_address}/")
        if settings.HTTPS and not settings.TRUSTED_PROXIES:
            self.stdout.write("Name your proxy in GUIDELIFE_TRUSTED_PROXIES, or all clients share its address.")
        if demo_password:
            self.stdout.write(f"Sign in to the simulated plant:\n  Username: {DEMO_USER}\n  Password: {demo_password}")
        elif needs_setup():
            self.stdout.write(f"Make the first admin and site at {address}/setup/?code={setup_code()}")
        self.stdout.write(f"Data folder: {settings.DATA_DIR}\nStop with Ctrl+C.")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
