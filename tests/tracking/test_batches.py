import json
import sys
import tracemalloc
from contextlib import suppress
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from lifecycle.common import bulk
from lifecycle.condition import refresh
from lifecycle.telemetry import ledger, totals
from lifecycle.telemetry.models import Batch, DailyTravel
from lifecycle.workflows import batches
from tests.support import Api, ago, signed_in

ROWS = [{"axis": "X1", "at": ago(2), "value": 0}, {"axis": "X1", "at": ago(1), "value": 9}]


def failing(error):
    def fail(*_):
        raise error

    return fail


def test_a_batch_is_stored_before_it_is_counted_and_counts_once(api):
    api.axis()
    batch = api.post("readings/", ROWS, expect=202)
    assert (batch["state"], api.status()["measured_km"]) == ("pending", 0)
    for _ in range(2):
        batches.count_batch(batch["id"])
    assert (api.get(f"batches/{batch['id']}/")["accepted"], api.status()["measured_km"]) == (2, 9)


def test_the_sweep_queues_a_batch_that_was_dropped(api, clock, monkeypatch):
    batch_id, queued = api.post("readings/", ROWS, expect=202)["id"], []
    monkeypatch.setattr(batches, "enqueue", lambda _, pk: queued.append(pk))
    for seconds in (5, 60):
        clock.shift(timedelta(seconds=seconds))
        batches.requeue_batches()
    assert queued == [batch_id]


def test_a_batch_that_breaks_the_worker_fails_visibly_and_keeps_its_rows(api, monkeypatch):
    monkeypatch.setattr(batches, "take_batches", failing(ZeroDivisionError()))
    batch = api.batch(ROWS)
    assert batch["state"] == "failed" and "ZeroDivisionError" in batch["error"]
    assert b"X1" in batches.unpack(Batch.objects.get().body)


def test_a_database_fault_leaves_the_batch_pending(api, monkeypatch):
    monkeypatch.setattr(batches, "take_batches", failing(OperationalError()))
    with pytest.raises(OperationalError):
        api.batch(ROWS)
    assert Batch.objects.values_list("state", "attempts").get() == ("pending", 0)


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [(b"[{", 400, "not JSON"), (b"{}", 400, "list"), (b"[" * 10**5, 400, "not JSON"),
     (b"[" + b"0," * 100_000 + b"0]", 400, "at most 100,000"), (b" " * (21 * 2**20), 413, "20 MB")],
    ids=["broken", "object", "deep", "long", "large"],
)  # fmt: skip
def test_a_body_that_is_no_batch_is_refused(api, body, status, words):
    assert words in api.post("readings/", body, expect=status)["detail"]
    assert not Batch.objects.exists()


@pytest.mark.parametrize(
    ("tag", "value", "field"), [(b"Fr\xe4se", b"1", "axis"), (b"X1", b"9" * 5000, "value")], ids=["latin-1", "endless"]
)
def test_a_row_that_cannot_be_decoded_costs_only_itself(api, tag, value, field):
    api.axis()
    batch = api.batch(json.dumps(ROWS).encode()[:-1] + b',{"axis":"%b","at":"2026-06-01","value":%b}]' % (tag, value))
    assert (batch["state"], batch["accepted"]) == ("done", 2)
    assert [(each["row"], each["reason"].partition(":")[0]) for each in batch["rejected"]] == [(3, field)]


def test_long_histories_are_counted_a_few_axes_at_a_time(api, monkeypatch):
    written, loaded, upsert_rows, load_days = [], [], bulk.upsert_rows, totals.load_days

    def upsert(model, columns, rows, on_conflict):
        written.append(len(rows) if model is DailyTravel else 0)
        upsert_rows(model, columns, rows, on_conflict)

    tags = [api.axis(f"A{number}")["tag"] for number in range(5)]
    monkeypatch.setattr(ledger, "HELD_AT_ONCE", 100)
    monkeypatch.setattr(refresh, "DAYS_AT_ONCE", 100)
    monkeypatch.setattr(bulk, "upsert_rows", upsert)
    monkeypatch.setattr(totals, "load_days", lambda meters: loaded.append(len(meters)) or load_days(meters))
    api.batch([{"axis": tag, "at": ago(days), "value": km} for tag in tags for days, km in ((80, 0), (0, 2000))])
    assert ([days for days in written if days], loaded) == ([162, 162, 81], [2, 2, 1])
    for status in map(api.status, tags):  # 1,000 km were reached halfway, 40 days ago.
        assert (status["measured_km"], status["lubrication_due_on"]) == (pytest.approx(2000), "2026-05-06")


def test_queries_do_not_grow_with_rows_or_axes(api):
    def queries(tags, hours):
        rows = [{"axis": tag, "at": ago(hours=hour / 100), "value": 500 - hour / 100} for tag in tags for hour in hours]
        with CaptureQueriesContext(connection) as captured:
            assert api.batch(rows)["accepted"] == len(rows)
        return len(captured)

    tags = [api.axis(f"A{number}")["tag"] for number in range(12)]
    queries(tags, [9000])
    assert queries(tags[:2], range(500, 505)) == queries(tags, range(80))


def test_waiting_batches_are_counted_together_and_each_is_told_its_own_result(api):
    api.axis(), api.axis("P", meter={"kind": "position"})
    late = [{"axis": "P", "at": ago(3), "value": 0}, {"axis": "P", "at": ago(2.9), "value": 100}]
    sent = [
        [*ROWS, {"axis": "P", "at": ago(2), "value": 130}],
        [],
        [{"axis": "X9", "at": ago(1), "value": 1}, ROWS[0], ROWS[1] | {"value": 8}, *late],
        [{"axis": "X1", "at": ago(0), "value": 1}, "nonsense"],
    ]
    ids = [api.post("readings/", rows, expect=202)["id"] for rows in sent]
    batches.count_batch(ids[0])
    told = [api.get(f"batches/{pk}/") for pk in ids]
    assert [(b["accepted"], b["duplicate"], b["held"], [each["row"] for each in b["rejected"]]) for b in told] == [
        (3, 0, 0, []), (0, 0, 0, []), (2, 1, 0, [1, 3]), (0, 0, 1, [2])
    ]  # fmt: skip
    assert api.status("P")["measured_km"] == pytest.approx(130e-6)


def test_a_backlog_of_rejected_rows_takes_little_memory(api):
    rows = [{"axis": "Not registered yet", "at": ago(1), "value": 1}] * 250
    ids = [api.post("readings/", rows, expect=202)["id"] for _ in range(20)]
    tracemalloc.start()
    try:
        batches.count_batch(ids[0])
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(api.get(f"batches/{ids[-1]}/")["rejected"]) == 250
    assert peak_bytes / 5000 < 300  # So that a group of 500,000 stays under 150 MB.


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite makes a sender wait for the counting.")
def test_a_bulk_sender_may_fill_a_group_before_it_is_counted(api, monkeypatch):
    api.axis()
    ids, later = [api.post("readings/", ROWS * 500, expect=202)["id"]], [ROWS * 500]

    def send_more(_):
        ids.extend(api.post("readings/", later.pop(), expect=202)["id"] for _ in list(later))

    monkeypatch.setattr(batches.time, "sleep", send_more)
    batches.count_batch(ids[0])
    assert list(Batch.objects.order_by("pk").values_list("state", "accepted")) == [("done", 2), ("done", 0)]


def test_a_long_backlog_gives_way_to_another_sender(api, monkeypatch):
    api.axis()
    monkeypatch.setattr(batches, "GROUP_BATCHES", 1)
    ids = [sender.post("readings/", ROWS, expect=202)["id"] for sender in (api, api, Api.as_role("gateway"))]
    monkeypatch.setattr(batches, "enqueue", lambda _, pk: ids.append(pk))
    batches.count_batch(ids[0])
    assert ([api.get(f"batches/{pk}/")["state"] for pk in ids[:2]], ids[3:]) == (["done", "pending"], [ids[1]])


def test_a_poisonous_batch_fails_alone(api, site, monkeypatch):
    api.axis()
    real, gateway = batches.decode, Api.as_role("gateway", site)
    monkeypatch.setattr(batches, "decode", lambda body: 1 / 0 if b"poison" in body else real(body))
    ids = [gateway.post("readings/", rows, expect=202)["id"] for rows in (ROWS[:1], ["poison"], ROWS[1:])]
    batches.count_batch(ids[2])
    assert [api.get(f"batches/{pk}/")["state"] for pk in ids] == ["done", "failed", "done"]
    assert api.status()["measured_km"] == 9
    assert f"Batch {ids[1]}, sent by gateway" in signed_in("admin", site).get("/meters/").text


def test_a_batch_that_keeps_killing_its_worker_fails_alone(api, monkeypatch):
    api.axis()
    real = batches.decode
    monkeypatch.setattr(batches, "decode", lambda body: sys.exit() if b"poison" in body else real(body))
    ids = [api.post("readings/", rows, expect=202)["id"] for rows in (ROWS[:1], ["poison"], ROWS[1:])]
    for _ in range(batches.MAX_ATTEMPTS + 1):
        with suppress(SystemExit):
            batches.count_batch(ids[2])
    assert [api.get(f"batches/{pk}/")["state"] for pk in ids] == ["done", "failed", "done"]
