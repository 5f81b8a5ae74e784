"""Followers use the database from their own threads, so these tests commit for real, and use the real clock."""

import threading
from contextlib import contextmanager

import pytest

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors import mqtt, mtconnect, opcua, outbox, supervisor
from lifecycle.fleet.sites import save_site


@pytest.fixture
def site(transactional_db):
    return save_site(OPERATOR, {"code": "MAIN", "name": "Main works", "time_zone": "Europe/Berlin"})


@pytest.fixture
def following(site, monkeypatch):
    """Runs the supervisor, with shorter pauses."""
    for module, name in [
        (supervisor, "TICK_S"), (supervisor, "FIRST_RETRY_S"), (supervisor, "LAST_RETRY_S"), (outbox, "BATCH_EVERY_S"),
        (mtconnect, "POLL_S"), (opcua, "POLL_S"),
    ]:  # fmt: skip
        monkeypatch.setattr(module, name, 0.1)
    monkeypatch.setattr(mqtt, "ACKNOWLEDGE_AFTER_S", 0.05)
    monkeypatch.setattr(mqtt, "BACKLOG_PAUSE_S", 0.3)
    monkeypatch.setattr(opcua, "PUBLISH_MS", 50)

    @contextmanager
    def run():
        stop = threading.Event()
        thread = threading.Thread(target=supervisor.run, args=(stop,))
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()

    return run
