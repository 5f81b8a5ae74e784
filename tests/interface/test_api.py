import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from lifecycle.accounts.models import AuditEntry
from lifecycle.maintenance.models import ServiceRecord
from tests.support import LLS, LLT, ago, cases, duty

AXIS = {"tag": "X1", "site": "MAIN", "designation": LLS, "installed_at": ago(90)}


def test_sizing_answers_with_the_result(api):
    case = cases("sizing")[0]
    assert api.post("sizing/", case["request"])["life_km"] == pytest.approx(case["expect"]["life_km"], rel=1e-4)


def test_an_axis_comes_back_as_entered_and_can_be_sent_back_unchanged(api):
    axis = api.axis("007", designation="llthc25at0p5", machine="Press", duty=duty(1880), installed_at="2026-01-05")
    assert (axis["tag"], axis["designation"], axis["machine"]) == ("007", LLT, "Press")
    assert (axis["installed_at"], axis["duty"], axis["meter"]["unit"]) == (
        "2026-01-05T00:00:00+01:00",
        duty(1880),
        "km",
    )
    entries = AuditEntry.objects.count()
    assert api.call("PUT", f"axes/{axis['id']}/", axis) == axis
    assert AuditEntry.objects.count() == entries


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"tag": " "}, "tag"),
        ({"tag": "a\0b"}, "tag"),
        ({"tag": "\ud800"}, "tag"),
        ({"site": "NOPE"}, "site"),
        ({"designation": "LLSHC 10 TA T0 P5"}, "designation"),
        ({"installed_at": "31.01.2026"}, "installed_at"),
        ({"installed_at": "\ud800"}, "installed_at"),
        ({"installed_at": "0001-01-01"}, "installed_at"),
        ({"installed_at": ago(-5)}, "installed_at"),
        ({"last_lubricated_at": ago(100)}, "last_lubricated_at"),
        ({"initial_km": float("nan")}, "initial_km"),
        ({"meter": {"kind": "odometer", "unit": "miles"}}, "meter.unit"),
        ({"meter": {"kind": "odometer", "rolover": 5}}, "meter.rolover"),
        ({"machin": "Press"}, "machin"),
    ],
)
def test_a_bad_axis_is_refused_by_field_and_leaves_nothing(api, fields, path):
    assert list(api.post("axes/", AXIS | {"machine": "New"} | fields, expect=400)) == [path]
    assert api.get("machines/")["results"] == []


def test_a_tag_is_unique_in_its_site_whatever_the_case(api, other_site):
    api.axis("Tür/Ä1")
    assert "already" in api.post("axes/", AXIS | {"tag": "TÜR/ä1"}, expect=400)["tag"][0]
    api.axis("tür/ä1", site="NY")
    assert len(api.get("axes/?tag=T%C3%9CR/%C3%841")["results"]) == 2


def test_a_tag_at_two_sites_needs_the_site(api, other_site):
    api.axis()
    api.axis(site="NY")
    assert "several sites" in api.send((1, 5))["rejected"][0]["reason"]
    assert "site" in api.post("services/", {"axis": "X1", "kind": "regrease"}, expect=400)
    assert api.service(site="NY", at="2026-06-08")["at"] == "2026-06-08T00:00:00-04:00"


def test_patching_the_duty_makes_a_revision_from_now(api):
    axis = api.axis(designation=LLT, duty=duty(1880))
    api.send((90, 0), (0, 1000))
    status = api.patch(axis, duty=duty(3760))["status"]
    assert (status["life_km"], status["life_used"]) == pytest.approx((12_500, 0.01))
    assert len(api.get(f"axes/{axis['id']}/duty/")["results"]) == 2


def test_a_duty_that_cannot_be_run_is_refused_and_changes_nothing(api):
    axis = api.axis(designation=LLT, duty=duty(1880))
    body = {"effective_at": ago(3), "duty": duty(1880, cycles_per_minute=500)}
    assert "duty.cycles_per_minute" in api.post(f"axes/{axis['id']}/duty/", body, expect=400)
    assert api.get(f"axes/{axis['id']}/") == axis


def test_the_same_service_sent_twice_is_one_record(api, clock):
    api.axis()
    body, key = {"axis": "X1", "kind": "regrease"}, {"Idempotency-Key": "a"}
    first = api.post("services/", body, **key)
    clock.shift(5)
    assert api.post("services/", body, **key) == first == api.service()
    api.post("services/", body | {"notes": "Other"}, expect=409, **key)
    assert ServiceRecord.objects.count() == 1


@pytest.mark.parametrize("days", [-1, 91])
def test_work_in_the_future_or_before_installation_is_refused(api, days):
    api.axis()
    assert "at" in api.post("services/", {"axis": "X1", "kind": "regrease", "at": ago(days)}, expect=400)


def test_only_an_axis_without_a_past_can_be_deleted(api):
    fresh, used = api.axis("A", duty=duty(100)), api.axis("X1")
    api.send((1, 5))
    api.call("DELETE", f"axes/{fresh['id']}/", expect=204)
    api.call("DELETE", f"axes/{used['id']}/", expect=409)


def test_sites_and_machines_are_made_and_edited(api):
    assert "time_zone" in api.post("sites/", {"code": "B", "name": "B", "time_zone": "Mars/Base"}, expect=400)
    assert "code" in api.post("sites/", {"code": "main", "name": "Again"}, expect=400)
    site = api.post("sites/", {"code": "B", "name": "B", "time_zone": "Asia/Shanghai"})
    assert api.call("PATCH", f"sites/{site['id']}/", {"name": "Beijing"}) == site | {"name": "Beijing"}
    machine = api.post("machines/", {"site": "B", "name": "Press"})
    assert api.call("PATCH", f"machines/{machine['id']}/", {"area": "Hall 2"}) == machine | {"area": "Hall 2"}


def test_lists_are_paged_with_the_same_queries_at_any_size(api):
    for number in range(5):
        api.axis(f"A{number}", machine="Press", duty=duty(100))
    counts = []
    for size in (2, 5):
        with CaptureQueriesContext(connection) as captured:
            page = api.get(f"axes/?page_size={size}")
        counts.append(len(captured))
        assert (len(page["results"]), page["next"] is None) == (size, size == 5)
    assert counts[0] == counts[1]


def test_the_schema_is_valid_and_health_needs_no_token(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", str(tmp_path / "schema.yaml"))
    assert [Client().get(url).status_code for url in ("/healthz", "/api/v1/schema/", "/api/v1/docs/")] == [200] * 3


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run")


def test_a_replacement_repeated_with_another_guide_is_a_conflict(api):
    api.axis()
    assert api.service(kind="replacement", designation=LLT) == api.service(kind="replacement", designation=LLT.lower())
    api.post("services/", {"axis": "X1", "kind": "replacement", "at": ago(0), "designation": LLS}, expect=409)
