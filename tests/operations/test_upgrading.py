import json

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from lifecycle.cli.base import migrate
from lifecycle.condition import census
from lifecycle.workflows.batches import count_batch
from tests.support import ago

FIRST = [(app, "0001_initial") for app in ("accounts", "condition", "fleet", "maintenance", "telemetry")]


@pytest.mark.django_db(transaction=True)
def test_a_plant_in_the_first_tables_is_migrated_and_carries_on(api, site):
    api.axis(), api.axis("P", meter={"kind": "position"})
    api.send((89, 0), (1, 900))
    api.service(89)
    positions = [{"axis": "P", "at": ago(days), "value": mm} for days, mm in ((2, 0), (2, 50), (3, None), (1, 70))]
    api.batch(positions)
    before = [api.get(route)["results"] for route in ("axes/", "services/", "alerts/")]
    try:
        tables = MigrationExecutor(connection).migrate(FIRST).apps
        body = json.dumps([{"axis": "X1", "at": ago(0), "value": 1001}]).encode()
        waiting = tables.get_model("telemetry", "Batch").objects.create(sender="PLC", sender_key="token:9", body=body)
    finally:
        migrate()
    assert [api.get(route)["results"] for route in ("axes/", "services/", "alerts/")] == before
    assert +census.counts([site.pk])["state"] == {"ok": 1, "due_soon": 1}
    assert api.batch(positions)["duplicate"] == 4
    count_batch(waiting.pk)
    assert api.alerts() == {"regrease": "due"}
    assert +census.counts([site.pk])["state"] == {"ok": 1, "overdue": 1}
