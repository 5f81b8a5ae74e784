from datetime import timedelta
from itertools import accumulate

import hypothesis
import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecycle.accounts.actors import OPERATOR
from lifecycle.common.errors import Conflict
from lifecycle.fleet.models import Axis, FittedGuide
from lifecycle.telemetry import recount
from lifecycle.telemetry.models import Batch, Meter, Reading
from lifecycle.telemetry.verdicts import DOUBTFUL, Review
from lifecycle.workflows.meter_care import swap_meter
from lifecycle.workflows.readings import review_readings
from lifecycle.workflows.retention import apply_retention
from lifecycle.workflows.settling import settle
from tests.support import NOW, ago, cases

START = NOW - timedelta(days=20)


def row(hour, value, **more):
    return {"axis": "X1", "at": (START + timedelta(hours=hour)).isoformat(), "value": value} | more


def hourly(*values):
    return [row(hour, value) for hour, value in enumerate(values)]


def review(value, word):
    review_readings(OPERATOR, Meter.objects.get(), Reading.objects.filter(value=value), word)


def derived():
    meter = Meter.objects.get()
    readings = list(meter.readings.order_by("order_at").values_list("at", "state", "step", "since_at"))
    days = {day: round(amount, 6) for day, amount in meter.days.values_list("day", "amount") if round(amount, 6)}
    counts = (round(meter.total, 6), meter.held_count, meter.restart_count, meter.first_at, meter.cursor, meter.outages)
    status = meter.axis.status
    return readings, days, counts, round(status.km_since_lubrication, 6), status.lubrication_due_on


@pytest.mark.parametrize("case", cases("counters"), ids=lambda case: case["case"])
@pytest.mark.parametrize("arrival", ["together", "singly", "backwards"])
def test_the_counter_cases_give_their_total(api, case, arrival):
    api.axis(meter={"kind": "odometer", "unit": "km", "rollover": case["rollover"]})
    rows = [row(**reading) for reading in case["readings"]]
    for batch in {"together": [rows], "singly": [[each] for each in rows], "backwards": [[e] for e in rows[::-1]]}[
        arrival
    ]:
        api.batch(batch)
    assert api.status()["measured_km"] == pytest.approx(case["measured_km"])


values = st.sampled_from([0, 1, 2, 3, 5, 40, 41, 45, 60, 63, 900, 901, 905])
readings = st.dictionaries(st.integers(0, 60), st.tuples(values, st.integers(0, 11)), min_size=2, max_size=12)
meters = st.sampled_from([{}, {"rollover": 64}, {"restarts": True}, {"kind": "distance"}, {"kind": "position"}])


@settings(max_examples=40)
@given(sent=readings, meter=meters, chance=st.randoms())
def test_order_batching_and_repetition_change_nothing(api, sent, meter, chance):
    rows = [row(hour, value, reset=not flag) for hour, (value, flag) in sorted(sent.items())]
    shuffled = chance.sample(rows * 2, 2 * len(rows))
    size = 1 if meter.get("kind") == "position" else chance.randint(1, 4)  # A batch of positions is in source order.
    outcomes = []
    for batches in ([rows], [shuffled[start : start + size] for start in range(0, len(shuffled), size)]):
        with transaction.atomic():
            api.axis(meter={"kind": "odometer", "stale_after_hours": 9} | meter)
            api.service(days=19.1)
            for batch in batches:
                assert api.batch(batch)["state"] == "done"
            outcomes.append(derived())
            transaction.set_rollback(True)
    assert outcomes[0] == outcomes[1]


@settings(max_examples=40)
@given(sent=readings, meter=meters, words=st.lists(st.tuples(values, st.sampled_from(list(Review)[:4])), max_size=4))
def test_after_reviews_the_totals_are_those_of_a_full_recount(api, sent, meter, words):
    with transaction.atomic():
        axis = api.axis(meter={"kind": "odometer", "stale_after_hours": 9} | meter)
        api.service(days=19.1)
        api.batch([row(hour, value) for hour, (value, _) in sorted(sent.items())])
        for value, word in words:
            review(value, word)
        kept = derived()
        Meter.objects.update(rules_key="")
        settle([axis["id"]])
        assert kept == derived()
        transaction.set_rollback(True)


rises = st.lists(st.tuples(st.integers(1, 30), st.sampled_from([0, 0, 1, 7, 15])), min_size=1, max_size=25)


@settings(max_examples=40)
@given(rises=rises, size=st.integers(1, 9))
def test_steady_readings_taken_in_bulk_give_what_the_rules_give(api, rises, size):
    hours, values = (list(accumulate(column)) for column in zip(*rises, strict=True))
    rows = [row(hour / 2, value / 2) for hour, value in zip(hours, values, strict=True)]
    with transaction.atomic():
        axis = api.axis()
        api.service(days=19.1)
        for start in range(0, len(rows), size):
            api.batch(rows[start : start + size])
        kept = derived()
        Meter.objects.update(rules_key="")
        settle([axis["id"]])
        assert kept == derived() and kept[2][0] == (values[-1] - values[0]) / 2
        transaction.set_rollback(True)


steps = st.lists(st.sampled_from([0, 0, 1, 2, 2, 3, 3, 5, 30, -4, None]), min_size=10, max_size=60)


def test_retention_changes_no_total_even_after_a_recount(api, settings):
    settings.KEEP_READINGS_DAYS, removed = 17, []

    @hypothesis.settings(max_examples=40)
    @given(steps=steps, meter=meters, every_hours=st.sampled_from([1, 2, 5]))
    def check(steps, meter, every_hours):
        counts = accumulate(steps, lambda total, step: 0 if step is None else abs(total + step), initial=20)
        with transaction.atomic():
            axis = api.axis(meter={"kind": "odometer", "stale_after_hours": 9} | meter)
            api.service(days=19.1)
            api.batch([row(index * every_hours, value) for index, value in enumerate(counts)])
            review_readings(OPERATOR, Meter.objects.get(), Reading.objects.filter(state__in=DOUBTFUL), Review.ACCEPT)
            readings, *totals = derived()
            apply_retention()
            Meter.objects.update(rules_key="")
            settle([axis["id"]])
            assert list(derived()[1:]) == totals
            removed.append(len(readings) - Reading.objects.count())
            transaction.set_rollback(True)

    check()
    assert sum(removed) > 200


def test_compacted_readings_are_final_and_old_batches_go(api, settings, clock):
    api.axis(meter={"kind": "distance"})
    api.batch(rows := hourly(*[2] * 200))
    clock.shift(timedelta(days=91))
    settings.KEEP_READINGS_DAYS = 10
    apply_retention()
    assert Reading.objects.count() <= 2 + 2 * 9 and not Batch.objects.exists()  # Two to start, and two for each day.
    assert (api.batch(rows)["accepted"], api.status()["measured_km"]) == (0, 400)
    with pytest.raises(Conflict):
        review(2, Review.VOID)


def test_an_axis_that_cannot_be_worked_out_does_not_stop_retention(api, settings):
    for tag in ("Broken", "X1"):
        api.axis(tag)
        api.batch([each | {"axis": tag} for each in hourly(*range(40))])
    FittedGuide.objects.filter(axis__tag="Broken").update(spec={"designation": "Withdrawn"})
    settings.KEEP_READINGS_DAYS = 10
    apply_retention()
    assert [meter.axis.tag for meter in Meter.objects.exclude(merged_until=None)] == ["X1"]


def test_a_dead_sensor_s_held_readings_are_not_read_again_for_each_new_one(api, monkeypatch):
    api.axis()
    api.batch(hourly(100, 110, 0, 0))
    with monkeypatch.context() as patch:
        patch.delattr(recount, "_entries")
        assert api.batch([row(4, 0), row(5, 0)])["held"] == 2
    api.batch([row(6, 1)])
    api.batch([row(7, 3)])  # It rises again, so it was a restart.
    assert (api.status()["measured_km"], Meter.objects.get().held_count) == (13, 0)


def test_positions_count_once_where_the_clock_jumps_back_onto_their_stamps(api):
    api.axis(meter={"kind": "position", "unit": "km"})
    rows = [row(hour, km) for hour, km in ((0, 0), (1, 10), (2, 0), (1, 7), (1, 9), (2, 3), (3, 4))]
    assert (api.batch(rows * 2)["accepted"], api.batch(rows)["duplicate"]) == (7, 7)
    assert api.status()["measured_km"] == 10 + 10 + 7 + 2 + 6 + 1


def test_late_positions_from_before_a_swap_keep_their_gaps(api):
    api.axis(meter={"kind": "position", "unit": "km"})
    swap_meter(OPERATOR, Axis.objects.get(), {"at": row(9, 0)["at"], "meter": {"kind": "position", "unit": "m"}})
    api.batch([*hourly(0, 10, None, 500, 503), row(10, 0), row(11, 2000)])
    assert api.status()["measured_km"] == pytest.approx(10 + 3 + 2)


def test_a_repeat_is_a_duplicate_and_another_value_is_rejected(api):
    api.axis()
    api.batch(hourly(10, 12))
    batch = api.batch([row(1, 12), row(1, 13), row(2, 14), row(2, 14), row(3, 9000)])
    assert [batch[name] for name in ("accepted", "duplicate", "held")] == [1, 2, 1]
    assert [(each["row"], "another value: 12" in each["reason"]) for each in batch["rejected"]] == [(2, True)]


def test_a_held_reading_alerts_until_a_person_voids_it(api):
    api.axis(meter={"kind": "odometer", "stale_after_hours": 999})
    api.batch(hourly(100, 0, 110))
    assert api.alerts() == {"meter_fault": "warning"}
    review(0, Review.VOID)
    assert (api.alerts(), api.status()["measured_km"], Reading.objects.count()) == ({}, 10, 3)


@pytest.mark.parametrize(("word", "total"), [(Review.ACCEPT, 502), (Review.RESET, 2), (Review.VOID, 0)])
def test_a_person_s_word_on_a_jump_sets_the_total(api, word, total):
    api.axis()
    api.batch(hourly(10, 510, 512))
    review(510, word)
    assert api.status()["measured_km"] == total


def test_an_undeclared_restart_alerts_but_a_meter_that_restarts_does_not(api):
    for tag, restarts in (("X1", False), ("X2", True)):
        api.axis(tag, meter={"kind": "odometer", "restarts": restarts, "stale_after_hours": 999})
        api.batch([each | {"axis": tag} for each in hourly(900, 2, 5, 15)])
    assert (api.alerts("X1"), api.alerts("X2")) == ({"meter_fault": "warning"}, {})
    assert api.status("X1")["measured_km"] == api.status("X2")["measured_km"] == 15


def test_a_stuck_counter_alerts_and_does_not_keep_the_meter_fresh(api):
    api.axis()
    api.send((20, 32_667), (10, 32_767), (5, 32_767), (0, 32_767))
    assert api.alerts() == {"meter_fault": "warning", "meter_stale": "warning"}
    assert api.status()["estimated_km"] == pytest.approx(100)  # 10 km a day, for the 10 days since it stuck.


def test_bad_rows_are_named_and_cost_the_good_ones_nothing(api):
    api.axis()
    api.axis("BARE", meter=None)
    bad = {
        "value:": [row(5, "abc"), row(5, True), row(5, None), row(5, float("nan")), row(5, 10**400)],
        "at:": [row(5, 1, at="yesterday"), row(5, 1, at=ago(-2)), row(5, 1, at="1970-01-01"), row(5, 1, at=7)],
        "axis:": [row(5, 1, axis="nope"), row(5, 1, axis="\0\ud800"), row(5, 1, axis=7), row(5, 1, axis="BARE")],
        "vaule:": [row(5, 1, vaule=1)],
        "A reading is": [[], None],
    }
    batch = api.batch([*hourly(0, 7), *(each for rows in bad.values() for each in rows)])
    starts = [start for start, rows in bad.items() for _ in rows]
    assert [each["row"] for each in batch["rejected"]] == list(range(3, 3 + len(starts)))
    assert all(each["reason"].startswith(start) for each, start in zip(batch["rejected"], starts, strict=True))
    assert (batch["state"], batch["accepted"], api.status()["measured_km"]) == ("done", 2, 7)
