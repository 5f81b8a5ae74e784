"""The fleet on a past date, against what the status said on that date."""

import random
from datetime import UTC, date, datetime, timedelta

import pytest

from lifecycle.accounts.actors import OPERATOR
from lifecycle.common.times import DAY, TICK, midnight
from lifecycle.condition.facts import load_facts
from lifecycle.fleet.history import load_histories
from lifecycle.fleet.models import Axis
from lifecycle.reports.kinds import KINDS
from lifecycle.telemetry.models import Reading
from lifecycle.workflows.axes import retire_axis
from lifecycle.workflows.retention import apply_retention
from lifecycle.workflows.settling import settle
from tests.reports.support import HEAVY, by_tag, report
from tests.support import LLT, NOW, ago, duty


def test_each_past_day_equals_what_the_status_said_at_its_end(api, site, clock):
    chance = random.Random(6)
    busy = {"designation": LLT, "duty": duty(3760, hours_per_week=100), "lubrication": {"environment_factor": 0.1}}
    meters = {"PLAIN": "odometer", "SILENT": "odometer", "RESTART": "odometer", "CHANGED": "odometer"}
    meters |= {"RETIRED": "odometer", "STUCK": "cycles", "STEPS": "distance", "CENTRAL": "odometer", "NONE": None}
    axes = {
        tag: api.axis(tag, **busy, meter=kind and {"kind": kind}, central_lubrication=tag == "CENTRAL")
        for tag, kind in meters.items()
    }
    counts, said = dict.fromkeys(meters, 0.0) | {"RESTART": 5000.0, "STUCK": 2**15 - 1 - 9000}, {}
    for number in range(1, 13):
        day = NOW.date() + 2 * number * DAY
        morning = midnight(day, site.zone) + timedelta(hours=chance.uniform(1, 12))
        clock.move_to(morning)
        if number in (4, 9):
            for tag in ("PLAIN", "STEPS", "NONE", "SILENT"):
                api.post("services/", {"axis": tag, "kind": "replacement" if number == 9 else "regrease"})
            api.post("services/", {"axis": "CENTRAL", "kind": "inspection"})
        if number == 5:
            api.post(f"axes/{axes['PLAIN']['id']}/duty/", {"duty": duty(5000, hours_per_week=100)})
            api.patch(axes["CHANGED"], meter={"kind": "distance"})
            api.axis("LATER", **busy, installed_at=morning.isoformat())
        if number == 7:
            retire_axis(OPERATOR, Axis.objects.get(tag="RETIRED"), {})
        clock.shift(timedelta(hours=chance.uniform(1, 11)))
        rows = []
        for tag in [tag for tag, kind in meters.items() if kind]:
            step = chance.uniform(20, 90)
            counts[tag] = 0 if (tag, number) == ("RESTART", 5) else counts[tag] + step
            value = step if tag == "STEPS" or (tag == "CHANGED" and number >= 5) else counts[tag]
            if tag == "STUCK":
                value = counts[tag] = min(counts[tag] + 3000, 2**15 - 1)
            if not (tag == "SILENT" and 3 < number < 10) and not (tag == "RETIRED" and number >= 7):
                reset = (tag, number) == ("SILENT", 10)
                rows.append({"axis": tag, "at": datetime.now(UTC).isoformat(), "value": value, "reset": reset})
        assert not api.batch(rows)["rejected"]
        clock.move_to(midnight(day + DAY, site.zone) - TICK)
        settle(list(Axis.objects.values_list("pk", flat=True)))
        said[day] = report(api, "fleet")
    clock.shift(timedelta(days=30))
    for day, then in said.items():
        past = report(api, "fleet", f"as_of={day}")
        for row, row_then in zip(past["tables"]["axes"], then["tables"]["axes"], strict=True):
            close = {name: pytest.approx(each) for name, each in row_then.items() if isinstance(each, float)}
            assert row == row_then | close, (day, row["tag"])
        assert past["totals"] == pytest.approx(then["totals"]) and past["findings"] == then["findings"]
    seen = " ".join(row["open_alerts"] + row["state"] for then in said.values() for row in then["tables"]["axes"])
    assert all(each in seen for each in ("meter_stale", "meter_fault", "regrease (due)", "inspection", "retired"))


def test_a_past_entered_later_counts_by_its_own_dates(api):
    api.axis(**HEAVY)
    api.send((90, 0), (61, 1200), (31, 3000), (0, 5000))
    api.service(61)
    api.post(f"services/{api.service(40)['id']}/void/", {"reason": "Wrong axis"})
    api.service(10, "replacement")
    row = report(api, "fleet", f"as_of={ago(30)[:10]}")["tables"]["axes"][0]
    assert (row["measured_km"], row["life_used"], row["lubrication_used"]) == pytest.approx((3000, 0.24, 0.75))
    assert report(api, "fleet", f"as_of={ago(91)[:10]}")["tables"]["axes"] == []


def test_travel_entered_with_the_axis_is_spread_over_the_time_before(api, site):
    start = midnight(date(2026, 1, 1), site.zone)
    api.axis(installed_at=start.isoformat(), initial_km=(NOW - start) / DAY * 10, meter=None)
    assert report(api, "fleet", "as_of=2026-01-31")["totals"]["estimated_km"] == pytest.approx(310)


def test_a_day_is_the_sites_own(api, other_site, clock):
    clock.move_to(datetime(2026, 9, 20, tzinfo=UTC))
    for tag, site in (("BERLIN", "MAIN"), ("NY", "NY")):
        api.axis(tag, site=site)
        api.post("services/", {"axis": tag, "kind": "regrease", "at": "2026-09-09T02:30:00Z"})
    rows = by_tag(report(api, "fleet", "as_of=2026-09-08")["tables"]["axes"])
    assert (rows["BERLIN"]["lubricated_at"], rows["NY"]["lubricated_at"]) == (None, "2026-09-08T22:30:00-04:00")


def test_totals_at_many_instants_lie_on_the_line_between_the_readings(api):
    chance = random.Random(1)
    hours = sorted(chance.sample(range(1, 400), 40), reverse=True)
    api.axis()
    api.send(*((hour / 24, number * 5) for number, hour in enumerate(hours)))
    asked = [chance.uniform(hours[-1], hours[0]) for _ in range(60)] + hours[1:9]
    axis = Axis.objects.get()
    instants = {axis.pk: [NOW - timedelta(hours=hour) for hour in asked]}
    knots = dict(load_facts(load_histories([axis]), exact_at=instants)[0].tracks[0].knots)
    for hour, at in zip(asked, instants[axis.pk], strict=True):
        before = sum(each >= hour for each in hours) - 1
        share = (hours[before] - hour) / (hours[before] - hours[before + 1])
        assert knots[at] == pytest.approx(5 * (before + share))


def test_the_fleet_is_up_to_date_although_no_worker_has_run(api, clock):
    api.axis(designation=LLT, meter=None, duty=duty(3760, hours_per_week=168), installed_at=ago(10))  # 14.4 km a day.
    clock.shift(timedelta(days=190))
    row = report(api, "fleet")["tables"]["axes"][0]
    assert (row["state"], row["open_alerts"]) == ("overdue", "regrease (due)")
    assert (row["estimated_km"], row["lubrication_used"]) == pytest.approx((2880, 1.2))


def test_compacting_old_readings_changes_no_report(api, settings):
    chance, rows = random.Random(2), []
    for kind in ("odometer", "distance"):
        api.axis(kind, **HEAVY, meter={"kind": kind}, lubrication={"interval_km": 100}, installed_at=ago(9))
        count = 0
        for hour in range(8 * 24, 0, -2):
            count = count * (kind == "odometer") + chance.randrange(1, 9)
            rows.append({"axis": kind, "at": ago(hours=hour), "value": count})
        api.service(5.3, tag=kind)
        api.service(3.1, "replacement", tag=kind, cause="failed")
    api.batch(rows)
    asked = [*((name, "") for name in KINDS), ("fleet", f"as_of={ago(4)[:10]}"), ("field-life", f"end={ago(4)[:10]}")]
    before = [report(api, *each)["tables"] for each in asked]
    settings.KEEP_READINGS_DAYS = 1
    apply_retention()
    assert Reading.objects.count() < len(rows) / 2
    for each, tables in zip(asked, before, strict=True):
        assert report(api, *each)["tables"] == {name: list(map(pytest.approx, own)) for name, own in tables.items()}
