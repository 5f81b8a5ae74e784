"""Faults that users of other trackers report, and the life of an axis. Those about mail are in tests/notify."""

import io
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from lifecycle.accounts.models import AuditEntry
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.maintenance.models import Photo, ServiceRecord
from lifecycle.telemetry.models import Reading
from lifecycle.workflows.settling import settle_due
from tests.support import LLT, MOTION, OTHER_MAKE, ago, as_shown, duty, signed_in


@pytest.fixture
def technician(site):
    return signed_in("technician", site)


def test_greased_at_870_km_it_is_next_due_at_1870(api):
    api.axis(), api.send((90, 0), (30, 870)), api.service(30)
    api.send((1, 1869))
    assert api.alerts() == {"regrease": "warning"}
    api.send((0, 1870))
    assert api.alerts() == {"regrease": "due"}


def test_a_late_regrease_splits_the_travel_at_its_true_time(api):
    api.axis(), api.send((10, 0), (0, 1000)), api.service(3)
    assert api.status()["km_since_lubrication"] == pytest.approx(300)


def test_voiding_a_regrease_brings_back_the_due_point_and_its_alert(api):
    api.axis(), api.send((50, 0), (0, 1250))
    api.post(f"services/{api.service()['id']}/void/", {"reason": "Wrong axis"})
    assert (api.status()["lubrication_due_on"], api.alerts()) == (ago(10)[:10], {"regrease": "due"})


def test_voiding_a_mistyped_reading_takes_back_its_alert(api, technician):
    axis = api.axis()
    api.send((50, 0), (3, 170), (0, 810))
    assert api.alerts() == {"regrease": "warning"}
    typo = Reading.objects.get(value=810)
    technician.post(f"/axes/{axis['id']}/meters/{typo.meter_id}/review/", {"readings": typo.pk, "review": "void"})
    assert "regrease" not in api.alerts()


def test_a_double_tap_or_a_retry_is_one_record(api, technician, clock):
    url = f"/axes/{api.axis()['id']}/regrease/"
    form = as_shown(technician.get(url))
    for _ in range(2):
        clock.shift(timedelta(seconds=1))
        technician.post(url, form)
        technician.post(url, as_shown(technician.get(url)))
        technician.post(url, {"key": "from the outbox", "age_ms": 3_600_000})
        api.post("services/", {"axis": "X1", "kind": "inspection"})
    assert ServiceRecord.objects.count() == 3
    assert f"{ServiceRecord.objects.earliest('at').at:%H:%M:%S}" == "11:00:01"


def test_a_second_tap_after_a_first_fill_is_the_same_record(api, technician):
    url = f"/axes/{api.axis(designation='LLTHC 25 A T0 P5 HN')['id']}/regrease/"
    technician.post(url, first := as_shown(technician.get(url)))
    second = as_shown(technician.get(url))
    assert [technician.post(url, form).status_code for form in (second, second, first)] == [302] * 3
    assert (first["quantity"], second["quantity"], ServiceRecord.objects.get().quantity) == (4.2, 1.4, 4.2)


def test_a_used_form_does_not_pass_other_or_voided_work_for_logged(api, technician):
    url = f"/axes/{api.axis()['id']}/regrease/"
    technician.post(url, form := as_shown(technician.get(url)))
    assert "This form was sent before." in technician.post(url, form | {"notes": "More"}).text
    api.post(f"services/{ServiceRecord.objects.get().pk}/void/", {"reason": "Too early"})
    assert "This form was sent before." in technician.post(url, form).text


def test_without_scripts_a_refused_form_still_leads_back(api, technician):
    page = technician.post(f"/axes/{api.axis()['id']}/regrease/", {"quantity": -1, "next": "/rounds/"})
    assert 'name="next" value="/rounds/"' in page.text


def test_opening_a_page_changes_no_status(api, planner, clock):
    axis = api.axis(meter=None, duty=MOTION | {"hours_per_week": 100})
    clock.shift(timedelta(days=10))

    def state():
        return [list(model.objects.values()) for model in (AxisStatus, Alert, AuditEntry)]

    before = state()
    for url in ("/", "/axes/", "/rounds/new/", "/calendar/", "/alerts/", "/meters/", "/api/v1/axes/"):
        planner.get(url)
    for page in ("", "card/", "regrease/"):
        assert planner.get(f"/axes/{axis['id']}/{page}").status_code == 200
    assert state() == before


def test_8_september_in_new_york_is_8_september_everywhere(api, other_site):
    axis, viewer = api.axis(site="NY", installed_at="2025-09-08"), signed_in("viewer", other_site)
    record = api.post("services/", {"axis": "X1", "kind": "regrease", "at": "2025-09-08T23:30"})
    assert (axis["installed_at"], record["at"]) == ("2025-09-08T00:00:00-04:00", "2025-09-08T23:30:00-04:00")
    assert api.status()["lubrication_due_on"] == "2026-09-08"
    assert "8 Sep 2025, 23:30" in viewer.get(f"/axes/{axis['id']}/").text
    assert "8 Sep 2026" in viewer.get("/axes/").text
    assert b",2025-09-08," in viewer.get("/axes/export/?as=csv").getvalue()


def test_a_year_from_29_february_is_28_february(api):
    assert api.axis(installed_at="2024-02-29")["status"]["lubrication_due_on"] == "2025-02-28"


def test_a_replaced_guide_keeps_the_distance_that_it_reached(api, technician):
    axis = api.axis(designation=LLT, duty=duty(3760))
    api.send((90, 0), (0, 9000))
    work = {"cause": "failed", "failure_mode": "fatigue", "designation": "LLTHC 30 A T0 P5", "at": ago(40)}
    technician.post(f"/axes/{axis['id']}/replacement/", work)
    old, new = api.get(f"axes/{axis['id']}/guides/")["results"]
    assert (old["name"], old["measured_km"], old["life_used"]) == (LLT, 5000, 0.4)
    assert (new["name"], new["measured_km"], new["removed_at"]) == ("LLTHC 30 A T0 P5", 4000, None)
    assert api.status()["km_since_lubrication"] == pytest.approx(4000)
    assert f"{LLT} reached 5,000 km. It used 40 % of its rating life." in technician.get(f"/axes/{axis['id']}/").text


def test_another_make_entered_after_a_replacement_leaves_the_old_guide_alone(api, technician):
    axis = api.axis(designation=LLT)
    technician.post(f"/axes/{axis['id']}/replacement/", {"at": ago(40)})
    api.patch(axis, guide=OTHER_MAKE)
    assert [each["name"] for each in api.get(f"axes/{axis['id']}/guides/")["results"]] == [LLT, "Type 20"]


def test_a_retired_axis_stands_still_and_keeps_its_history(api, planner, clock):
    own = {"interval_km": 1000}
    axis = api.axis(designation=LLT, lubrication=own, meter=None, duty=MOTION | {"hours_per_week": 140})  # 12 km a day.
    assert api.alerts() == {"regrease": "due"}
    api.post(f"axes/{axis['id']}/retire/", {"at": ago(5)})
    clock.shift(timedelta(days=400))
    assert settle_due() == 0 and api.alerts() == {} and len(api.get("alerts/")["results"]) == 1
    assert (api.status()["state"], api.status()["estimated_km"]) == ("retired", pytest.approx(85 * 12))
    assert "retired" in api.post("services/", {"axis": "X1", "kind": "regrease"}, expect=400)["at"][0]
    api.post(f"axes/{axis['id']}/restore/", {})
    assert api.alerts() == {"regrease": "due"}


def test_readings_after_a_retirement_add_nothing(api):
    axis = api.axis()
    api.send((20, 0), (0, 200))
    api.post(f"axes/{axis['id']}/retire/", {"at": ago(5)})
    assert "retired" in api.send((1, 190))["rejected"][0]["reason"]
    assert api.status()["measured_km"] == pytest.approx(150)


def test_central_lubrication_gets_inspections_in_place_of_regreases(api):
    api.axis(installed_at=ago(70), central_lubrication=True, inspection_interval_months=2)
    api.send((70, 0), (0, 5000))
    assert api.alerts() == {"inspection": "due"}
    api.service(kind="inspection")
    assert (api.alerts(), api.status()["lubrication_due_on"]) == ({}, "2026-08-15")


def test_a_site_sets_its_own_thresholds(api):
    api.axis(), api.send((90, 0), (0, 650))
    api.call("PATCH", "sites/MAIN/", {"regrease_warning_percent": 60})
    assert (api.alerts(), api.status()["state"]) == ({"regrease": "warning"}, "due_soon")


def test_the_card_says_how_much_goes_where(api, technician):
    """SKF's table 2 gives 1.4 cm³ for a size 25 A, and both ports for a stroke under two carriage lengths."""
    layout = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}
    axis = api.axis(designation=LLT, layout=layout, duty={"motion": {"stroke_mm": 50}})
    page = technician.get(f"/axes/{axis['id']}/card/").text
    assert "SKF LGEP 2" in page and "1.4 cm³</strong> into each of the two ports of 4 carriages" in page


def test_another_lubricant_than_last_time_warns_until_the_guide_is_new(api):
    api.axis()
    assert api.service(30, lubricant="Oil A")["warnings"] == api.service(20, lubricant="oil  a")["warnings"] == []
    assert "Last time it was oil  a." in api.service(10, lubricant="Oil B")["warnings"][0]
    api.service(5, "replacement")
    assert api.service(1, lubricant="Oil C")["warnings"] == []


def test_a_regrease_takes_a_reading_a_condition_and_an_upright_photo_or_nothing_at_all(api, technician):
    url, exif = f"/axes/{api.axis()['id']}/regrease/", Image.Exif()
    exif[0x0112] = 6  # Turned by a quarter.
    api.send((10, 500))
    Image.new("RGB", (4000, 3000)).save(file := io.BytesIO(), "JPEG", exif=exif)

    def post(reading, content):
        return technician.post(url, {"reading": reading, "condition": "dry", "photo": SimpleUploadedFile("a", content)})

    assert "is not a JPEG" in post(600, b"<svg/>").text and "lower than" in post(60, file.getvalue()).text
    assert not ServiceRecord.objects.exists()
    post(600, file.getvalue())
    kept = Image.open(io.BytesIO(Photo.objects.get(service__condition="dry").jpeg))
    assert (kept.size, dict(kept.getexif())) == ((1200, 1600), {})
    assert (api.status()["measured_km"], api.status()["km_since_lubrication"]) == (100, 0)
