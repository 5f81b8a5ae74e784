import re
from datetime import date, timedelta

import icalendar
import pytest
from django.test import Client

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import User
from lifecycle.accounts.users import set_role
from lifecycle.fleet.models import Machine
from lifecycle.maintenance.models import Round, ServiceRecord
from tests.support import LLT, ago, as_shown, duty, signed_in

LAYOUT = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}
PLAN = "/rounds/new/?due_by=2026-06-22"


@pytest.fixture
def plant(api):
    """Each axis runs 40 km a day, and is due at 2,400 km. The days are those left."""
    for tag, machine, days in [("A", "Press 10", -2), ("B", "Press 2", 3), ("C", "Press 2", 15), ("D", "Saw", 15)]:
        api.axis(tag, machine=machine, designation=LLT, layout=LAYOUT)
        api.send((60 - days, 0), (0, 40 * (60 - days)), tag=tag)


def plan(planner, *extra, **more):
    page = planner.get(PLAN)
    ticked = [*page.context["ticked"], *(o.work.key for o in page.context["offers"] if o.work.axis.tag in extra)]
    return planner.post(PLAN, as_shown(page) | {"work": ticked} | more).url


def offered(planner):
    offers = planner.get(PLAN).context["offers"]
    return [(each.work.axis.tag, each.is_extra, bool(each.planned_in)) for each in offers]


def test_a_round_offers_what_is_due_in_walking_order_and_what_follows_on_those_machines(plant, planner):
    assert offered(planner) == [("B", False, False), ("C", True, False), ("A", False, False)]
    page = planner.get(plan(planner, "C"))
    assert [stop.axis.tag for stop in page.context["stops"]] == ["B", "C", "A"]
    assert "SKF LGEP 2</strong>: 16.8 cm³" in page.text  # 3 axes × 4 carriages × 1.4 cm³.
    assert offered(planner) == [("B", False, True), ("A", False, True)]


def test_progress_follows_the_records_wherever_they_are_logged(plant, planner, api, site):
    technician = signed_in("technician", site)
    url = plan(planner, assignee=User.objects.get(username="technician-MAIN").pk)
    assert url in technician.get("/").text
    record, stop = api.service(tag="A"), Round.objects.get().stops.get(axis__tag="B")
    assert "required" in technician.post(f"{url}stops/{stop.pk}/skip/", {"reason": " "}).text
    technician.post(f"{url}stops/{stop.pk}/skip/", {"reason": "Running"})
    assert "1 of 2 done, 1 skipped" in planner.get("/rounds/").text and api.alerts("B") == {"regrease": "warning"}
    api.post(f"services/{record['id']}/void/", {"reason": "Not done"})
    assert "0 of 2 done, 1 skipped" in planner.get(url).text


def test_a_double_click_makes_one_round(plant, planner):
    page = planner.get(PLAN)
    form = as_shown(page) | {"work": list(page.context["ticked"])}
    assert planner.post(PLAN, form).url == planner.post(PLAN, form).url
    planner.post(PLAN, form | {"work": form["work"][:1]})
    assert Round.objects.count() == 2


def test_an_entry_waits_while_another_person_is_signed_in_on_the_phone(plant, planner):
    url, stop = plan(planner), Round.objects.get().stops.first()
    entry = {"user": 0, "age_ms": 0, "reason": "Running", "axis": stop.axis_id}
    paths = (
        f"{url}stops/{stop.pk}/skip/",
        f"/axes/{stop.axis_id}/regrease/",
        f"/machines/{stop.axis.machine_id}/service/",
    )
    assert [planner.post(path, entry).status_code for path in paths] == [409] * 3


def test_a_whole_machine_from_the_outbox_keeps_the_time_of_the_tap(plant, planner):
    machine = Machine.objects.get(name="Saw")
    url, entry = f"/machines/{machine.pk}/service/", {"key": "tap", "age_ms": 7_200_000}
    assert planner.post(url, entry).json()["error"] == "Tick at least one axis."
    planner.post(url, entry | {"axis": machine.axes.get().pk})
    assert ServiceRecord.objects.get().at.isoformat() == ago(hours=2)


def test_new_yorks_evening_is_not_tomorrow_for_a_planner_of_berlin_too(api, planner, other_site, clock):
    set_role(OPERATOR, User.objects.get(), other_site.pk, "planner")
    api.axis(site="NY", installed_at="2025-06-15T23:00")
    clock.shift(timedelta(hours=12))  # 02:00 on the 16th in Berlin.
    assert [day["date"] for day in planner.get("/calendar/").context["days"] if day["work"]] == [date(2026, 6, 15)]
    assert planner.get("/rounds/new/?site=NY").context["scope"]["due_by"].value() == "2026-06-22"


def test_choosing_the_paper_keeps_to_the_one_label(api, planner):
    axis = api.axis()
    assert f'name="axis" value="{axis["id"]}"' in planner.get(f"/labels/?axis={axis['id']}").text


def test_a_round_goes_only_to_someone_who_can_work_there(plant, planner, other_site):
    signed_in("technician", other_site, "far")
    page = planner.get(PLAN)
    far = {"work": list(page.context["ticked"]), "assignee": User.objects.get(username="far").pk}
    assert "assignee" in planner.post(PLAN, as_shown(page) | far).context["form"].errors


def test_a_guide_at_its_rating_life_is_in_the_round(api, planner):
    api.axis(designation=LLT, duty=duty(3760)), api.send((90, 0), (0, 12_400)), api.service()
    assert [stop.kind for stop in planner.get(plan(planner)).context["stops"]] == ["replacement"]


def test_a_whole_machine_is_logged_once(plant, planner, api):
    central = api.axis("E", machine="Press 2", central_lubrication=True)
    url = f"/machines/{Machine.objects.get(name='Press 2').pk}/service/"
    form = as_shown(planner.get(url)) | {"axis": [api.get("axes/?tag=B")["results"][0]["id"], central["id"]]}
    assert [planner.post(url, form).status_code for _ in range(2)] == [302, 302]
    assert set(ServiceRecord.objects.values_list("axis__tag", "kind", "quantity")) == {
        ("B", "regrease", 1.4),
        ("E", "inspection", None),
    }
    assert ServiceRecord.objects.count() == 2


def test_the_calendar_and_its_feed_show_the_callers_work_on_its_day(plant, planner, api, other_site):
    api.axis("Far", site="NY", installed_at=ago(360))
    days = planner.get("/calendar/").context["days"]
    shown = {day["date"].day: [work.axis.tag for work in day["work"]] for day in days if day["work"]}
    assert shown == {15: ["A"], 18: ["B"], 30: ["C", "D"]}
    old, url = (planner.post("/calendar/subscribe/").context["url"] for _ in range(2))
    events = icalendar.Calendar.from_ical(Client().get(url).content).walk("VEVENT")
    assert [(str(each["summary"]), each.start.day) for each in events] == [
        ("Regrease: A (overdue)", 15), ("Regrease: B", 18), ("Regrease: C", 30), ("Regrease: D", 30)
    ]  # fmt: skip
    assert Client().get(old).status_code == 404
    User.objects.update(is_active=False)
    assert Client().get(url).status_code == 404


def test_labels_warn_where_no_phone_could_follow_them(plant, planner, settings):
    assert "which no phone can reach" in planner.get("/labels/", HTTP_HOST="localhost").text
    settings.BASE_URL = "https://guidelife.example"
    page = planner.get("/labels/?q=press").text
    assert "no phone can reach" not in page and len(re.findall('class="label"', page)) == 3
