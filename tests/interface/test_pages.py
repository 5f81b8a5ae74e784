import re
from datetime import timedelta

import plotly.graph_objects as go
import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from lifecycle.accounts.models import User
from lifecycle.condition import census
from lifecycle.condition.models import Alert, AxisStatus, Headcount
from lifecycle.demo.plant import prepare_demo
from lifecycle.fleet.models import DutyRevision, Site
from lifecycle.web.views.setup import setup_code
from tests.support import LLS, LLT, ago, as_shown, cases, duty

SETUP = {"username": "first", "password": "a-long-phrase", "password_again": "a-long-phrase"}
SETUP |= {"name": "Works", "code": "W", "time_zone": "UTC"}


def test_the_first_start_leads_to_an_admin_and_a_site_once(db):
    client = Client(headers={"Host": "localhost"})
    assert client.get("/", follow=True).request["PATH_INFO"] == "/setup/"
    assert b"too common" in client.post("/setup/", SETUP | {"password": "password"}).content
    assert b"No axes yet" in client.post("/setup/", SETUP, follow=True).content
    Client(headers={"Host": "localhost"}).post("/setup/", SETUP | {"username": "second", "code": "V"})
    assert (User.objects.get().is_superuser, Site.objects.get().code) == (True, "W")


def test_from_another_computer_the_first_start_needs_the_printed_code(db):
    client = Client(REMOTE_ADDR="192.0.2.7")
    assert client.post("/setup/", SETUP).status_code == 403
    assert client.post(f"/setup/?code={setup_code()}", SETUP).status_code == 302


def test_an_axis_can_be_registered_with_tag_and_designation_alone(api, planner):
    form = as_shown(planner.get("/axes/new/")) | {"tag": "X1", "designation": LLS}
    assert b"Unknown: no loads" in planner.post("/axes/new/", form, follow=True).content
    assert api.status()["lubrication_due_on"] == "2027-06-15"


@pytest.mark.parametrize("request_fields", [case["request"] for case in cases("sizing")[::9] + cases("published")[:2]])
def test_saving_the_edit_form_untouched_changes_nothing(api, planner, request_fields):
    axis = api.axis(**{"designation": None} | request_fields, initial_km=40, last_lubricated_at=ago(3.3))
    url = f"/axes/{axis['id']}/edit/"
    assert planner.post(url, as_shown(planner.get(url))).status_code == 302
    assert api.get(f"axes/{axis['id']}/") == axis
    assert DutyRevision.objects.count() == 1


@pytest.mark.parametrize(
    ("more", "used"), [({}, 0.01), ({"corrects_duty": "on"}, 0.08), ({"duty_from": ago(45)}, 0.045)]
)
def test_an_edited_duty_is_dated_or_a_correction(api, planner, more, used):
    url = f"/axes/{api.axis(designation=LLT, duty=duty(1880))['id']}/edit/"
    api.send((90, 0), (0, 1000))
    planner.post(url, as_shown(planner.get(url)) | {"duty.load_n": 3760} | more)
    assert api.status()["life_used"] == pytest.approx(used)


def test_a_refusal_stands_beside_its_field_in_the_api_s_words(api, planner):
    form = {
        "tag": "A",
        "designation": LLT,
        "installed_at": "2026-01-01",
        "phases.2.travel_mm": 5,
        "phases.7.travel_mm": -5,
    }
    response = planner.post("/axes/new/", form | {"masses.4.kg": "nan", "masses.4.phase": 7})
    phases = [{"travel_mm": 5}, {"travel_mm": -5, "masses": [{"kg": float("nan")}]}]
    refusal = api.post("sizing/", {"designation": LLT, "duty": {"phases": phases}}, expect=400)
    assert response.context["form"].errors == {"masses.4.kg": refusal["duty.phases[1].masses[0].kg"]}


def test_an_own_interval_needs_a_reason(planner):
    response = planner.post("/axes/preview/", {"designation": LLS, "lubrication.interval_km": 3000})
    assert list(response.context["form"].errors) == ["lubrication.reason"]


def test_the_list_searches_and_sorts(api, planner):
    for tag, km, machine in (("b", 100, "Säge"), ("A", 900, "Säge"), ("C", 500, "Press")):
        api.axis(tag, machine=machine)
        api.send((90, 0), (0, km), tag=tag)

    def tags(query):
        return "".join(row.axis.tag for row in planner.get(f"/axes/?{query}").context["page"])

    queries = ("", "sort=tag", "sort=-due", "q=SÄGE+llshs12", "state=due_soon", "q=%25", "sort=junk&page=x")
    assert [tags(query) for query in queries] == ["ACb", "AbC", "bCA", "Ab", "A", "", "ACb"]


def test_users_text_stays_text(api, planner):
    text = '"></script><img src=x>'
    axis = api.axis(text, machine=text, description=text, installed_at=ago(400), lubrication={"lubricant": text})
    api.service(days=399, tag=text, notes=text, lubricant=text)
    for url in ("/", "/axes/", "/sites/", f"/axes/{axis['id']}/", f"/axes/{axis['id']}/edit/"):
        page = planner.get(url).content.decode()
        assert "<img src=x>" not in page and "&lt;img src=x&gt;" in page


def test_pages_write_nothing_and_lists_do_not_query_by_row(api, planner, clock):
    def queries(url):
        with CaptureQueriesContext(connection) as captured:
            assert planner.get(url).status_code == 200
        assert all(query["sql"].startswith("SELECT") for query in captured)
        return len(captured)

    axis = api.axis(installed_at=ago(400), machine="M")
    few = [queries(url) for url in ("/", "/axes/", "/sites/")]
    for number in range(8):
        api.axis(f"A{number}", installed_at=ago(400), machine=f"M{number}")
    assert [queries(url) for url in ("/", "/axes/", "/sites/")] == few
    clock.shift(timedelta(days=9))
    queries(f"/axes/{axis['id']}/")
    assert b"out of date" in planner.get("/").content


def test_a_reading_by_hand_is_counted_and_a_double_tap_logs_one_regrease(api, planner, clock):
    url = f"/axes/{api.axis()['id']}/"
    planner.post(f"{url}readings/new/", {"value": 0, "at": "2026-04-01T08:00"})
    assert b"Regrease due" in planner.post(f"{url}readings/new/", {"value": 1001}, follow=True).content
    assert b"another value" in planner.post(f"{url}readings/new/", {"value": 1002}).content
    form = as_shown(planner.get(f"{url}regrease/"))
    for _ in range(2):
        clock.shift(1)
        planner.post(f"{url}regrease/", form)
    assert (api.alerts(), [each["quantity"] for each in api.get("services/")["results"]]) == ({}, [90])


def test_the_saw_tooth_falls_at_a_regrease_and_the_bars_add_up(api, planner):
    axis = api.axis()
    api.send((90, 0), (0, 900))
    api.service(days=30)
    context = planner.get(f"/axes/{axis['id']}/").context
    used = context["lubrication_chart"]["data"][0]["y"]
    peak = used.index(max(used))
    assert (used[peak], used[peak + 1], used[-1]) == (60, 0, 30)
    assert sum(context["travel_chart"]["data"][0]["y"]) == pytest.approx(900, abs=0.01)


def test_the_demo_has_every_state_is_labelled_and_carries_on(db, clock):
    client, first_password = Client(), prepare_demo()
    assert client.login(username="demo", password=first_password)
    assert 55 <= AxisStatus.objects.count() <= 65
    assert set(AxisStatus.objects.values_list("state", flat=True)) == set(AxisStatus.State)
    assert set(Alert.objects.values_list("kind", flat=True)) == set(Alert.Kind)
    for url in ["/", *re.findall(r'href="(/axes/\d+/)"', client.get("/axes/").content.decode())[::3]]:
        response = client.get(url)
        assert b"Simulated data" in response.content
        for name in ("regreases", "life", "travel_chart", "lubrication_chart", "life_chart"):
            go.Figure(response.context.get(name))  # Raises on anything that Plotly does not know.
    clock.shift(timedelta(days=20))
    assert prepare_demo() != first_password
    assert Alert.objects.filter(kind="meter_stale", closed_at=None).count() == 2


def test_the_dashboard_counts_follow_each_change(api, planner):
    def shown():
        page = planner.get("/").context
        weeks, bands = (page[name]["data"][0]["y"] for name in ("regreases", "life"))
        return [group["count"] for group in page["groups"]], weeks[:3], bands

    spare = api.axis("Spare")
    api.axis(), api.send((90, 0), (0, 1100))
    worn = api.axis("Worn", designation=LLT, duty=duty(3760))
    api.send((90, 0), (0, 7500), tag="Worn"), api.service(20, tag="Worn")  # 1,667 of 2,400 km; due in 8.8 days.
    assert shown() == ([1, 0, 0, 2], [1, 0, 1], [0, 0, 0, 1, 0, 0, 2])
    census.fold()
    api.service(), api.post(f"axes/{worn['id']}/retire/", {}), api.call("DELETE", f"axes/{spare['id']}/")
    assert shown() == ([0, 0, 0, 1], [0, 0, 0], [0, 0, 0, 0, 0, 0, 1])
    census.fold()
    assert Headcount.objects.count() == 4  # OK and retired, one band and one week.
    assert planner.get("/axes/").context["page"].paginator.count == 1
