from datetime import timedelta

import pytest

from lifecycle.notify.sending import send_due
from lifecycle.notify.sweeping import sweep
from tests.notify.receivers import MailServer, WebServer


@pytest.fixture
def smtp(settings):
    with MailServer() as server:
        settings.EMAIL_URL = f"smtp://127.0.0.1:{server.port}"
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
        yield server


@pytest.fixture
def http(settings):
    settings.NOTIFY_ALLOW = ["127.0.0.1"]
    with WebServer() as server:
        yield server


@pytest.fixture
def later(clock):
    """Lets time pass and does the workers' part; tests/system has real workers. By default, two sweeps' worth."""

    def later(**span):
        for step in [timedelta(**span)] if span else [timedelta(seconds=15)] * 2:
            clock.shift(step)
            sweep()
            send_due()

    return later
