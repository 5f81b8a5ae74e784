from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created


def without_jit(connection: Any, **_: object) -> None:
    """PostgreSQL takes a query about a thousand axes for a large one, and compiles it for longer than it runs."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")


class FleetConfig(AppConfig):
    name = "lifecycle.fleet"

    def ready(self) -> None:
        connection_created.connect(without_jit)
