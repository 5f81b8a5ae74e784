"""Today is 15 June 2026, 12:00 UTC. The site is in Berlin."""

from datetime import timedelta

import pytest

from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.workflows import settling
from lifecycle.workflows.settling import settle_due
from tests.support import LLT, MOTION, NOW, ago, duty

approx = pytest.approx
SLOW_TO_STALE = {"kind": "odometer", "stale_after_hours": 100_000}


def later(clock, **time):
    clock.shift(timedelta(**time))
    settle_due()


@pytest.mark.parametrize(("km", "alerts"), [(799.9, {}), (800, {"regrease": "warning"}), (1000, {"regrease": "due"})])
def test_the_regrease_alert_comes_at_80_and_100_percent(api, km, alerts):
    api.axis()
    api.send(*((90 - step * 30, km * step / 3) for step in range(4)))
    assert (api.alerts(), api.status()["lubrication_used"]) == (alerts, approx(km / 1000))


def test_one_alert_rises_to_due_however_often_jobs_run(api, clock):
    api.axis()
    api.send((90, 0), (1, 850))
    api.send((0, 1001))
    for _ in range(3):
        later(clock, days=1)
    assert list(Alert.objects.values_list("kind", "level", "closed_at")) == [("regrease", "due", None)]


def test_greased_at_870_km_the_next_is_due_at_1870(api):
    api.axis()
    api.send((90, 0), (40, 870))
    api.service(days=40)
    api.send((1, 1869))
    assert (api.alerts(), api.status()["km_since_lubrication"]) == ({"regrease": "warning"}, 999)
    api.send((0, 1870))
    assert api.alerts() == {"regrease": "due"}


def test_a_late_entry_splits_the_travel_at_its_true_time_and_voiding_it_restores_the_alert(api):
    api.axis()
    api.send((90, 0), (10, 900), (0, 1100))
    service = api.service(days=2.5)
    assert (api.alerts(), api.status()["km_since_lubrication"]) == ({}, approx(50))
    api.post(f"services/{service['id']}/void/", {"reason": "Wrong axis"})
    assert (api.alerts(), api.status()["km_since_lubrication"]) == ({"regrease": "due"}, 1100)


def test_a_reading_after_the_regrease_gives_the_time_before_it_its_share(api):
    api.axis()
    api.send((10, 0))
    api.service(days=2)
    api.send((0, 100))
    assert api.status()["km_since_lubrication"] == approx(20)


def test_the_forecast_follows_the_last_four_weeks(api):
    api.axis(designation=LLT, duty=duty(3760))
    api.send((90, 0), (40, 1000), (0, 1400))
    status = api.status()
    assert status["km_per_day"] == approx(10)
    assert status["lubrication_due_on"] == "2026-09-23"  # 1,000 of 2,400 km are left: 100 days.
    assert status["end_of_life_on"] == str((NOW + timedelta(days=1110)).date())  # 11,100 of 12,500 km.


def test_an_overdue_axis_shows_the_day_on_which_it_fell_due(api):
    api.axis()
    api.send((90, 0), (80, 990), (70, 1090), (0, 1100))
    assert api.status()["lubrication_due_on"] == ago(79)[:10]


def test_an_idle_axis_falls_due_by_the_clock_alone(api, clock):
    api.axis(installed_at="2026-01-01", meter=SLOW_TO_STALE)
    api.send((30, 5), (0, 5))
    assert api.status()["lubrication_due_on"] == "2027-01-01"
    for moment, alerts in (("10-19T22:59", {}), ("10-19T23:00", {"regrease": "warning"}),  # 292 of 365 days.
                           ("12-31T23:00", {"regrease": "due"})):  # fmt: skip
        clock.move_to(f"2026-{moment}:00+00:00")
        settle_due()
        assert api.alerts() == alerts


def test_a_year_from_29_february_is_28_february(api):
    assert api.axis(installed_at="2024-02-29")["status"]["lubrication_due_on"] == "2025-02-28"


def test_a_life_that_ends_in_millennia_has_no_date(api):
    api.axis(designation=LLT, duty=duty(1))
    api.send((30, 0), (0, 0.001))
    assert (api.status()["end_of_life_on"], api.status()["life_km"]) == (None, approx(100 * 18_800**3))


@pytest.mark.parametrize(
    ("fields", "due_on"),
    [
        ({}, "2027-01-01"),
        ({"duty": MOTION | {"hours_per_week": 1}}, "2029-01-01"),
        ({"duty": MOTION | {"hours_per_week": 1}, "lubrication": {"environment_factor": 0.5}}, "2027-07-01"),
    ],
)
def test_llt_takes_the_site_s_calendar_limit(api, fields, due_on):
    assert (
        api.axis(designation=LLT, installed_at="2026-01-01", meter=None, **fields)["status"]["lubrication_due_on"]
        == due_on
    )


def test_without_a_meter_travel_is_estimated_and_the_clock_raises_the_alert(api, clock):
    status = api.axis(installed_at=ago(70), meter=None, duty=MOTION | {"hours_per_week": 100})["status"]
    assert (status["measured_km"], status["estimated_km"], status["life_used"]) == (0, approx(600), None)
    later(clock, days=24)  # 60 km a week: 800 km after 93.3 days.
    assert api.alerts()["regrease"] == "warning"


def test_a_silent_meter_is_estimated_until_it_returns(api, clock):
    api.axis(installed_at=ago(10))
    api.send((10, 0), (0, 100))
    later(clock, hours=95)
    assert (api.alerts(), api.status()["estimated_km"]) == ({}, 0)
    later(clock, hours=25)
    assert (api.alerts(), api.status()["estimated_km"]) == ({"meter_stale": "warning"}, approx(50))
    api.send((-5, 120))
    assert (api.alerts(), api.status()["estimated_km"], api.status()["measured_km"]) == ({}, 0, 120)


def test_past_travel_is_spread_evenly_up_to_the_first_reading(api):
    past = {"installed_at": ago(1010), "initial_km": 5000, "last_lubricated_at": ago(110)}
    api.axis(designation=LLT, duty=duty(3760), **past)
    api.send((10, 777), (0, 827))
    status = api.status()
    assert (status["estimated_km"], status["measured_km"]) == (5000, 50)
    assert (status["km_since_lubrication"], status["life_used"]) == approx((550, 5050 / 12_500))


def test_a_new_duty_changes_the_future_not_the_past(api):
    axis = api.axis(designation=LLT, duty=duty(1880))
    api.send((90, 0), (0, 1800))
    api.post(f"axes/{axis['id']}/duty/", {"effective_at": ago(30), "duty": duty(3760)})
    status = api.status()
    assert (status["life_km"], status["life_used"]) == approx((12_500, 1200 / 100_000 + 600 / 12_500))
    assert status["lubrication_used"] == approx(1200 / 10_000 + 600 / 2400)


def test_a_duty_dated_ahead_takes_effect_by_the_clock(api, clock):
    axis = api.axis(designation=LLT, duty=duty(1880), meter=None)
    api.post(f"axes/{axis['id']}/duty/", {"effective_at": ago(hours=-2), "duty": duty(10_000)})
    assert api.alerts() == {}
    later(clock, hours=2)
    assert api.alerts() == {"design_limit": "warning"}


def test_a_regrease_restores_no_life_but_a_replacement_does(api):
    api.axis(designation=LLT, duty=duty(3760))
    api.send((90, 0), (0, 13_500))
    api.service(days=1)
    assert api.alerts() == {"end_of_life": "due"}
    replacement = api.service(days=2, kind="replacement", designation="LLTHC 25 LA T0 P5")
    status = api.status()
    assert (api.alerts(), status["measured_km"], status["life_km"]) == (
        {},
        approx(300),
        approx(100 * (24_400 / 3760) ** 3),
    )
    api.post(f"services/{replacement['id']}/void/", {"reason": "Not done"})
    assert (api.alerts(), api.status()["measured_km"]) == ({"end_of_life": "due"}, 13_500)


def test_a_dry_guide_is_due_from_its_installation(api):
    status = api.axis(designation="LLTHC 25 A T1 P5 HN", installed_at="2026-06-10")["status"]
    assert (status["lubrication_due_on"], api.alerts()) == ("2026-06-10", {"regrease": "due"})
    api.service(kind="inspection")
    assert api.alerts() == {"regrease": "due"}
    api.service()
    assert api.alerts() == {}


def test_one_broken_axis_does_not_hold_up_the_sweep(api, clock, caplog):
    broken = api.axis("BROKEN")
    api.axis()
    AxisStatus.objects.get(pk=broken["id"]).axis.guides.update(spec={"designation": "withdrawn"})
    clock.shift(timedelta(days=300))
    assert settling.settle_due() == 2
    assert Alert.objects.filter(axis__tag="X1", kind="regrease").exists() and "cannot be worked out" in caplog.text


@pytest.mark.parametrize(
    ("meter", "comeback", "measured_km"),
    [
        ({}, {"value": 0, "reset": True}, 450),
        ({"restarts": True}, {"value": 30}, 480),
        ({"kind": "position"}, {"value": 440}, 460),
    ],
)
def test_a_meter_that_returns_without_its_count_keeps_the_estimate(api, meter, comeback, measured_km):
    api.axis(installed_at=ago(100), meter={"kind": "odometer", "unit": "km"} | meter)
    api.send(*((100 - day, 15 * day) for day in range(31)))
    api.batch([{"axis": "X1", "at": ago(0)} | comeback])
    status = api.status()
    assert (status["measured_km"], status["estimated_km"], status["km_per_day"]) == approx(
        (measured_km, 1500 - measured_km, 15)
    )
    assert api.alerts()["regrease"] == "due" and "meter_stale" not in api.alerts()


def test_a_first_distance_reading_replaces_its_share_of_the_estimate(api):
    api.axis(installed_at=ago(70), meter={"kind": "distance"}, duty=MOTION | {"hours_per_week": 100})
    api.send((0, 450))
    assert (api.status()["measured_km"], api.status()["estimated_km"]) == approx((450, 150))


def test_minutes_of_readings_are_not_taken_for_the_whole_day_s_rate(api):
    api.axis()
    api.send((5.01, 0), (5, 2))
    assert api.status()["estimated_km"] == approx(10)
