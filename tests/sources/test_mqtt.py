import json
from datetime import UTC, datetime, timedelta

import pytest
from paho.mqtt.client import Client

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors.models import Source
from lifecycle.connectors.sources import try_connection
from sizing import InvalidInput
from tests.sources.servers import Mosquitto
from tests.sources.support import PASSWORD, counted, mapped, new_source, stored
from tests.system.conftest import wait_for


@pytest.fixture
def broker(tmp_path):
    server = Mosquitto(tmp_path)
    yield server
    server.stop()


def plant(broker, **more):
    return new_source(
        "mqtt", broker.url, **{"username": "plant", "password": PASSWORD, "ca_certificate": broker.ca} | more
    )


def subscribed(source):
    wait_for(lambda: stored(source).cursor.get("released"))


def test_the_connection_test_checks_certificate_password_and_message(api, broker):
    for wrong, words in [({"password": "wrong"}, "refused"), ({"ca_certificate": b""}, "not trusted")]:
        with pytest.raises(InvalidInput, match=words):
            try_connection(OPERATOR, plant(broker, **wrong))
    mapped(api, source := plant(broker), "X", "x", kind="odometer", unit="km", value_path="$.axes[0].km")
    broker.publish(("x", '{"axes": [{"km": 12.5}]}'), retain=True)
    assert try_connection(OPERATOR, source)[-1] == "x: 12.5"


def test_messages_committed_but_not_acknowledged_count_once(api, broker, following, monkeypatch):
    source = plant(broker)
    mapped(api, source, "D", "d", kind="distance", unit="m")
    mapped(api, source, "P", "p", kind="position", unit="mm")
    with monkeypatch.context() as patch:
        patch.setattr(Client, "ack", lambda *arguments: None)
        with following():
            subscribed(source)
            broker.publish(("d", "2"), ("d", "2"), ("p", "0"), ("p", "10"), ("p", "4"), ("d", "oops"))
            wait_for(lambda: counted("P").cursor_value == 4)
    assert "oops" in stored(source).last_error
    with following():
        broker.publish(("d", "2"), ("p", "5"), ("p", "null"), ("p", "100"), ("p", "101"))
        wait_for(lambda: counted("P").cursor_value == 101)
    assert (counted("D").total, counted("P").total) == (6, 10 + 6 + 1 + 1)


def test_a_retained_message_counts_once_and_the_broker_may_restart(api, broker, following):
    source = plant(broker)
    mapped(api, source, "D", "d", kind="distance", unit="m")
    mapped(api, source, "O", "o", kind="odometer", unit="mm")
    mapped(api, source, "S", "s", kind="position", unit="mm", value_path="v", time_path="t")
    broker.publish(("d", "50"), ("o", "7"), retain=True)
    second = int(datetime.now(UTC).timestamp())
    stamped = [("s", json.dumps({"v": value, "t": second - back})) for value, back in [(0, 9), (5, 9), (1, 20), (3, 8)]]
    with following():
        subscribed(source)
        broker.publish(("d", "3"), *stamped[:3], retain=True)
        wait_for(lambda: counted("S").cursor_value == 1)
        broker.stop()
        wait_for(lambda: stored(source).failing)
        broker.start()
        wait_for(lambda: not stored(source).failing)
        broker.publish(*stamped)
        wait_for(lambda: counted("S").cursor_value == 3)
    assert (counted("D").total, counted("O").readings.count(), counted("S").total) == (3, 1, 5 + 4 + 2)


def test_a_counter_s_backlog_is_not_held_as_too_fast(api, broker, following):
    mapped(api, source := plant(broker), "O", "o", kind="odometer", unit="m")
    with following():
        subscribed(source)
    hour_ago = (datetime.now(UTC) - timedelta(hours=1)).isoformat()
    Source.objects.update(cursor=stored(source).cursor | {"released": hour_ago})
    broker.publish(*[("o", str(metres)) for metres in (*range(100), *range(5000, 5020))])  # Some were never sent.
    with following():
        wait_for(lambda: counted("O").readings.count() == 120)
    assert (counted("O").total, counted("O").held_count) == (5019, 0)
