"""Compliance, and the comparison with a fixed interval. LLS is due at 1,000 km or 12 months."""

import pytest

from lifecycle.accounts.actors import OPERATOR
from lifecycle.fleet.models import Axis
from lifecycle.workflows.axes import retire_axis
from tests.reports.support import by_tag, report
from tests.support import LLT, ago, duty


def reading(at, value, tag="X1"):
    return {"axis": tag, "at": at, "value": value}


def test_services_are_judged_by_the_travel_before_them_and_voided_ones_count_for_nothing(api):
    api.post("machines/", {"site": "MAIN", "name": "Press", "area": "Hall 1"})
    api.axis(machine="Press")
    api.send((90, 0), (70, 1000), (40, 2200), (35, 2200), (0, 3250))
    api.service(70, done_by="Early shift")
    api.post(f"services/{api.service(50)['id']}/void/", {"reason": "Wrong axis"})
    api.service(40)
    api.service(20, "inspection")
    made = report(api, "services")
    rows = [(row["kind"], row["verdict"], row["overdue_km"]) for row in made["tables"]["services"]]
    assert rows == [
        ("inspection", "", None),
        ("regrease", "late", 200),
        ("regrease", "voided", None),
        ("regrease", "on_time", 0),
    ]
    assert made["tables"]["services"][2]["void_reason"] == "Wrong axis"
    assert [row["done_by"] for row in made["tables"]["services"]][2:] == ["admin (token)", "Early shift"]
    assert made["tables"]["unserviced"][0]["overdue_km"] == 50
    assert made["totals"] == {
        "on_time": 1, "late": 1, "on_time_share": 0.5, "overdue_km": 250,
        "regreases": 2, "inspections": 1, "replacements": 0, "voided": 1,
    }  # fmt: skip
    assert [(row["area"], row["overdue_km"]) for row in made["tables"]["areas"]] == [("Hall 1", 250)]
    assert "1 axis was still overdue" in made["findings"][1]


def test_distance_run_overdue_goes_to_the_month_in_which_it_was_run(api):
    api.axis(installed_at="2026-04-01")
    api.batch([reading("2026-04-01T00:00", 0), reading("2026-06-10T00:00", 3500)])  # 50 km a day: due on 21 April.
    api.post("services/", {"axis": "X1", "kind": "regrease", "at": "2026-06-10T00:00"})
    months = [(row["month"], row["overdue_km"], row["late"]) for row in report(api, "services")["tables"]["months"]]
    assert months == [("2026-04-01", 500, 0), ("2026-05-01", 1550, 0), ("2026-06-01", 450, 1)]
    may = report(api, "services", "start=2026-05-01&end=2026-05-31")
    assert (may["totals"]["overdue_km"], may["totals"]["on_time_share"], may["tables"]["services"]) == (1550, None, [])


def test_time_first_fills_inspections_and_an_unknown_past_are_judged_as_the_status_does(api):
    api.axis("IDLE", installed_at=ago(400))
    api.axis("KNOWN", installed_at=ago(900), last_lubricated_at=ago(100))
    api.axis("RENEWED", installed_at=ago(400))
    api.axis("CENTRAL", central_lubrication=True, inspection_interval_months=1)
    for tag, days in (("DRY", 90), ("LEFT DRY", 88)):
        api.axis(tag, designation=f"{LLT} HN")
        api.service(days, tag=tag)
    api.service(100, "replacement", tag="RENEWED")
    api.service(10, "inspection", tag="CENTRAL")
    for tag in ("IDLE", "KNOWN", "RENEWED"):
        api.service(10, tag=tag)
    made = report(api, "services")
    assert {row["tag"]: row["verdict"] for row in made["tables"]["services"] if row["verdict"]} == {
        "IDLE": "late",
        "KNOWN": "on_time",
        "RENEWED": "on_time",
        "CENTRAL": "late",
        "DRY": "on_time",
        "LEFT DRY": "late",
    }
    assert made["tables"]["unserviced"] == []


def test_a_retired_axis_stops_running_overdue(api):
    api.axis(meter=None, duty=duty(500, hours_per_week=168))  # 14.4 km a day.
    retire_axis(OPERATOR, Axis.objects.get(), {"at": ago(10)})
    made = report(api, "services")
    assert made["totals"]["overdue_km"] == pytest.approx(80 * 14.4 - 1000)
    assert not any("still overdue" in each for each in made["findings"]) and "152 km is estimated" in made["notes"][-1]


def test_a_fixed_interval_wastes_grease_on_an_idle_axis_and_runs_a_busy_one_dry(api):
    for tag, km_per_day in (("BUSY", 50), ("IDLE", 3.5), ("STILL", 0)):
        api.axis(tag, installed_at="2025-01-01")
        api.batch([reading("2025-01-01T00:00", 0, tag), reading("2026-01-01T00:00", 365 * km_per_day, tag)])
    api.axis("BLIND", installed_at="2025-01-01", meter=None)
    api.axis("CENTRAL", installed_at="2025-01-01", central_lubrication=True)
    made = report(api, "calendar", "start=2025-01-01&end=2025-12-31&interval=1&interval_unit=months")
    names = ("calendar_regreases", "needed_regreases", "wasted_regreases", "missed_regreases", "dry_intervals")
    rows = by_tag(made["tables"]["axes"])
    assert {tag: [row[name] for name in names] for tag, row in rows.items()} == {
        "BUSY": [12, 18, 0, 6, 12], "IDLE": [12, 1, 11, 0, 0], "STILL": [12, 1, 11, 0, 0],
    }  # fmt: skip
    assert rows["BUSY"]["dry_km"] == pytest.approx(365 * 50 - 12 * 1000)
    assert [made["totals"][name] for name in ("wasted_regreases", "dry_axes", "axes", "left_out")] == [22, 1, 3, 2]
    weekly = report(api, "calendar", "start=2025-01-01&end=2025-12-31&interval=2&interval_unit=weeks")["totals"]
    assert (weekly["calendar_regreases"], weekly["dry_axes"]) == (3 * 26, 0)


def test_the_calendar_wastes_nothing_in_the_time_before_travel_is_known(api):
    api.axis(installed_at="2020-01-01")
    api.batch([reading("2025-10-01T00:00", 0), reading("2026-01-01T00:00", 3100)])
    totals = report(api, "calendar", "start=2025-01-01&end=2025-12-31&interval=1")["totals"]
    assert [totals[f"{name}_regreases"] for name in ("calendar", "needed", "wasted")] == [3, 3, 0]
