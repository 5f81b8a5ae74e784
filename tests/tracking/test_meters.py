import pytest
from django.core.management import CommandError, call_command

from lifecycle.telemetry.models import DailyTravel, Reading
from tests.support import LLT, MOTION, ago, shared

MAZAK_MM = {"Xabs": 301_947.26, "Yabs": 19_397.83, "Zabs": 199_202.23}


@pytest.mark.parametrize(
    ("meter", "values", "km"),
    [
        ({"kind": "odometer", "unit": "m"}, [500, 2500], 2),
        ({"kind": "odometer", "unit": "in"}, [0, 1e6], 25.4),
        ({"kind": "odometer", "unit": "um", "scale": 0.5}, [0, 4e9], 2),
        ({"kind": "cycles"}, [100, 3100], 3),
        ({"kind": "strokes"}, [100, 3100], 1.5),
        ({"kind": "hours"}, [7, 17], 6),
        ({"kind": "distance", "unit": "m"}, [300, 200, 500], 1),
        ({"kind": "position"}, [0, 300, 100, None, 400, 450], 550e-6),
    ],
)
def test_each_kind_of_meter_gives_travel(api, meter, values, km):
    api.axis(designation=LLT, duty=MOTION, meter=meter)
    api.send(*((len(values) - index, value) for index, value in enumerate(values)))
    assert api.status()["measured_km"] == pytest.approx(km)


def test_cycles_are_worth_the_stroke_of_their_time(api):
    axis = api.axis(designation=LLT, duty=MOTION, meter={"kind": "cycles"})
    api.send((4, 0), (0, 4000))
    api.post(f"axes/{axis['id']}/duty/", {"effective_at": ago(1), "duty": {"motion": {"stroke_mm": 1000}}})
    assert api.status()["measured_km"] == pytest.approx(3000 * 0.001 + 1000 * 0.002)


@pytest.mark.parametrize(("kind", "duty"), [("cycles", None), ("hours", {"motion": {"stroke_mm": 100}})])
def test_a_meter_of_counts_needs_a_duty(api, kind, duty):
    body = {"tag": "X1", "designation": LLT, "installed_at": ago(9), "duty": duty, "meter": {"kind": kind}}
    assert "needs a duty" in api.post("axes/", body, expect=400)["meter.kind"][0]
    assert api.get("axes/")["results"] == []


def test_correcting_the_unit_counts_all_readings_again(api):
    axis = api.axis()
    assert api.send((2, 0), (1, 5000))["held"] == 1
    assert api.patch(axis, meter={"unit": "m"})["status"]["measured_km"] == 5
    assert api.alerts() == {}


def test_another_kind_of_meter_carries_the_total_on(api):
    axis = api.axis(designation=LLT, duty=MOTION)
    api.send((10, 0), (2, 80))
    api.patch(axis, meter={"kind": "cycles"})
    api.send((2, 5000), (0, 12_000))
    assert api.status()["measured_km"] == pytest.approx(87)


def test_an_unavailable_position_stays_where_the_source_put_it(api):
    api.axis(meter={"kind": "position", "unit": "m"})
    api.send((5, 0), (4, 10), (4.5, None), (3, 500), (2, 520), (0, None), (1.5, 900), (1, 905))
    assert api.status()["measured_km"] == pytest.approx(0.035)


def test_positions_that_share_a_time_stamp_all_count_once(api):
    api.axis(meter={"kind": "position", "unit": "m"})
    readings = [(1, 0), (1, 10), (1, 0), (0, 5)]
    assert (api.send(*readings)["accepted"], api.send(*readings)["duplicate"]) == (4, 4)
    assert api.status()["measured_km"] == pytest.approx(0.025)


def test_a_day_is_the_site_s_and_follows_its_zone(api):
    api.axis(installed_at="2026-03-01")
    # Berlin's 29 March has 23 hours. A time without an offset is the site's.
    api.batch([{"axis": "X1", "at": at, "value": km} for at, km in (("2026-03-28T12:00", 0), ("2026-03-30T00:00", 35))])

    def days():
        return {each.day.day: round(each.amount, 6) for each in DailyTravel.objects.all()}

    assert days() == {28: 12, 29: 23}
    api.call("PATCH", "sites/MAIN/", {"time_zone": "UTC"})
    assert days() == {28: 13, 29: 22}


def machine(api, *keys):
    for key in keys:
        api.axis(key, machine="Mazak01", installed_at="2018-06-01", meter={"kind": "position", "source_key": key})


def load(path, *more):
    call_command("import", "readings", str(path), "--machine", "mazak01", *more)


@pytest.mark.parametrize("chunk_rows", [20_000, 997])
def test_the_mazak_log_gives_its_known_travel_once(api, capsys, monkeypatch, chunk_rows):
    monkeypatch.setattr("lifecycle.workflows.machine_logs.CHUNK_ROWS", chunk_rows)
    machine(api, *MAZAK_MM)
    for expected in ("7,333 accepted, 0 duplicate", "0 accepted, 7,333 duplicate"):  # 4,312 + 414 + 2,607 lines.
        load(shared("recordings/nist_Mazak01-20190418-20190419.txt"))
        assert expected in capsys.readouterr().out
        assert {key: api.status(key)["measured_km"] * 1e6 for key in MAZAK_MM} == pytest.approx(MAZAK_MM, abs=0.006)


def test_the_okuma_log_is_read_in_source_order_though_its_stamps_jump_back(api):
    machine(api, "Z1actm")
    for _ in range(2):
        load(shared("recordings/cppagent_okuma.txt"))
        assert api.status("Z1actm")["measured_km"] * 1e6 == pytest.approx(26_067.23, abs=0.006)


def test_a_dry_run_reports_and_stores_nothing(api, tmp_path, capsys):
    machine(api, "X")
    (log := tmp_path / "log.txt").write_text("2026-01-01T00:00:00Z|X|0\n2026-01-01T00:00:01Z|X|oops\n|X|250\n")
    load(log, "--dry-run")
    output = capsys.readouterr()
    assert "250.00 mm" in output.out and "Line 2" in output.err
    assert not Reading.objects.exists()


def test_a_file_without_the_source_keys_is_refused(api, tmp_path):
    machine(api, "Xabs")
    (log := tmp_path / "log.txt").write_text("2026-01-01T00:00:00Z|Other|0\n")
    with pytest.raises(CommandError, match="Xabs"):
        load(log)


@pytest.mark.parametrize(
    "batches",
    [
        [[(5, 0), (4, 100), (20_000, None), (3, 400), (2, 410)]],
        [[(5, 0), (4, 100), (-3, None), (3, 400), (2, 410)]],
        [[(5, 0), (4, 100)], [(4, None)], [(3, 400), (2, 410)]],
        [[(6, 900), (9, None), (5, 0)], [(4, 100), (9, None), (3, 400), (2, 410)]],
    ],
    ids=["stamped 1971", "stamped ahead", "stamped as the last position", "stamped as the last outage"],
)
def test_no_travel_is_counted_across_a_gap_whatever_its_stamp(api, batches):
    api.axis(meter={"kind": "position"})
    assert [api.send(*batch)["rejected"] for batch in batches] == [[]] * len(batches)
    assert sum(api.send(*batch)["accepted"] for batch in batches) == 0
    assert api.status()["measured_km"] == pytest.approx(110e-6)


def test_a_meter_of_the_wrong_kind_can_be_undone(api, planner):
    axis = api.axis(designation=LLT, duty=MOTION)
    api.send((90, 0), (0, 18_000))
    api.patch(axis, meter={"kind": "cycles"})
    api.send((45, 9000), (0, 18_000))
    assert api.status()["measured_km"] == pytest.approx(9000 + 9)
    [(old, _)] = planner.get(f"/axes/{axis['id']}/").context["earlier_meters"]
    planner.post(f"/axes/{axis['id']}/meters/{old.pk}/review/", {"readings": "all", "review": "void"})
    assert api.status()["measured_km"] == pytest.approx(9)
