import json
import logging

from prometheus_client.parser import text_string_to_metric_families

from lifecycle.heartbeat.pulse import expect_beats
from lifecycle.notify.outbox import queue_mail
from lifecycle.operations.logs import JsonFormatter
from lifecycle.workflows.tasks import sweep
from tests.support import Api, ago


def metrics():
    response = Api.as_role("viewer").client.get("/metrics", headers={"Accept": "text/plain;version=0.0.4"})
    samples = [sample for family in text_string_to_metric_families(response.text) for sample in family.samples]
    return {" ".join([each.name.removeprefix("guidelife_"), *each.labels.values()]): each.value for each in samples}


def test_the_dashboard_warns_a_minute_after_the_last_sweep_though_nothing_is_due(planner, clock):
    def warns_after(seconds):
        clock.shift(seconds)
        return "out of date" in planner.get("/").text

    expect_beats()
    assert [warns_after(59), warns_after(2)] == [False, True]
    expect_beats()  # A restart of the web server alone mends nothing.
    assert warns_after(0)
    sweep()
    assert [warns_after(59), warns_after(2)] == [False, True]


def test_metrics_give_the_size_and_age_of_each_backlog(api, clock):
    api.axis()
    api.send((90, 0), (0, 900))
    sweep()
    assert metrics().items() >= {"pending_batches": 0, "pending_batches_age_seconds": 0, "out_of_date": 0}.items()
    for _ in range(2):
        api.post("readings/", [{"axis": "X1", "at": ago(1), "value": 890}])
        clock.shift(40)
    queue_mail(key="one", to="pia@example.com", subject="Test", body="Test")
    clock.shift(7)
    found = metrics()
    expected = {"pending_batches": 2, "pending_batches_age_seconds": 87, "heartbeat_age_seconds readings": 87}
    expected |= {"unsent_messages": 1, "unsent_messages_age_seconds": 7, "out_of_date": 1, "failed_batches": 0}
    expected |= {"axes due_soon": 1, "axes ok": 0, "open_alerts regrease warning": 1, "open_alerts regrease due": 0}
    assert {name: found[name] for name in expected} == expected
    assert found["request_duration_seconds_count api:readings 2xx"] >= 3


def test_a_request_is_logged_as_one_json_line_without_its_path(api, client, caplog):
    caplog.set_level(logging.INFO, "guidelife.request")
    api.get("sites/")
    client.get("/password/set/MQ/hidden-token/")
    lines = [JsonFormatter().format(record) for record in caplog.records]
    first, second = map(json.loads, lines)
    assert first.items() >= {"level": "INFO", "route": "api:site-list", "status": 200, "client": "127.0.0.1"}.items()
    assert first["actor"].startswith("token:") and first["time"] == "2026-06-15T12:00:00.000+00:00"
    assert second["route"] == "password-set" and "hidden" not in lines[1]


def test_an_exception_stays_on_one_log_line(caplog):
    logging.getLogger("test").error("Two\nlines", exc_info=ValueError("bad"))
    line = JsonFormatter().format(caplog.records[0])
    assert "\n" not in line and json.loads(line)["exception"] == "ValueError: bad"
