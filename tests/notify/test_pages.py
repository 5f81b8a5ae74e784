"""The inbox, the pages of destinations, and the API's actions."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry, User
from lifecycle.accounts.users import set_role
from lifecycle.condition.models import Alert
from lifecycle.notify.models import Delivery, Destination
from tests.notify.support import at_85_percent, destination, member, overdue
from tests.support import ago, as_shown, signed_in


def tags(client, query=""):
    return [alert.axis.tag for alert in client.get(f"/alerts/?{query}").context["rows"]]


def test_the_inbox_sorts_alerts_into_folders_and_handles_the_ticked(api, planner):
    at_85_percent(api)
    seen, put_off, done = (overdue(api, tag, machine=f"Press {tag}") for tag in "ABC")
    api.service(tag="C")
    ticks = {"action": "acknowledge", "alert": [f"{seen}:due", f"{done}:due", "x"]}
    page = planner.post("/alerts/ticked/?show=new", ticks, follow=True)
    assert "Saved for 1 alert." in page.text and "C: This alert is closed already." in page.text
    assert page.context["show"] == "new"
    planner.post("/alerts/ticked/", {"action": "snooze", "days": 3, "alert": [f"{put_off}:due"]})
    folders = {name: tags(planner, f"show={name}") for name in ("open", "new", "snoozed", "closed", "mine")}
    assert folders == {"open": ["A", "X1"], "new": ["X1"], "snoozed": ["B"], "closed": ["C"], "mine": []}
    assert tags(planner, "q=press") == tags(planner, "level=due") == ["A"]
    assert tags(planner, "kind=meter_stale") == tags(planner, "page=99999999999999999999") == []
    planner.post(f"/alerts/{put_off}/", {"action": "snooze", "days": 0})
    assert tags(planner, "show=%00&page=-1&level=x") == ["B", "A", "X1"]


def test_the_inbox_takes_as_many_queries_for_many_alerts_as_for_one(api, planner):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            planner.get("/alerts/")
        return [query["sql"] for query in captured]

    overdue(api)
    few = queries()
    for number in range(5):
        api.post(f"alerts/{overdue(api, f'A{number}', machine='Press')}/assign/", {"assignee": "planner-MAIN"})
    assert len(queries()) == len(few) and all(sql.startswith("SELECT") for sql in few)


def test_the_inbox_of_two_sites_is_in_one_order_and_leaves_out_a_third(api, site, other_site, planner, monkeypatch):
    monkeypatch.setattr("lifecycle.web.uncounted.PAGE_SIZE", 2)
    api.post("sites/", {"code": "FAR", "name": "Far works"})
    set_role(OPERATOR, User.objects.get(), other_site.pk, "viewer")
    for tag, code in zip("ABCDEFG", ["NY", "MAIN", "NY", "FAR", "MAIN", "MAIN", "MAIN"], strict=True):
        overdue(api, tag, site=code)
    assert ["".join(tags(planner, f"page={number}")) for number in (1, 2, 3, 4)] == ["GF", "EC", "BA", ""]
    ticks = [f"{pk}:due" for pk in Alert.objects.values_list("pk", flat=True)]
    planner.post("/alerts/ticked/", {"action": "acknowledge", "alert": ticks})
    assert tags(planner, "show=new") == ["C", "A"] and Alert.objects.filter(acknowledged_at=None).count() == 3


def test_a_page_that_showed_a_warning_cannot_acknowledge_what_is_due_by_now(api, planner):
    alert_id = at_85_percent(api)
    api.send((0, 1000))
    assert "risen" in planner.post(f"/alerts/{alert_id}/", {"action": "acknowledge", "level": "warning"}).text
    assert Alert.objects.get().acknowledged_at is None


def test_an_alerts_page_shows_its_history_and_comments_as_text(api, planner):
    alert_id = overdue(api)
    for _ in range(2):
        planner.post(f"/alerts/{alert_id}/", {"action": "comment", "text": "<b>Grease</b> ordered"})
        planner.post(f"/alerts/{alert_id}/", {"action": "acknowledge"})
    page = planner.get(f"/alerts/{alert_id}/")
    assert sorted(event.what for event in page.context["events"]) == ["<b>Grease</b> ordered", "Acknowledged", "Opened"]
    assert "&lt;b&gt;Grease" in page.text
    api.service()
    assert api.post(f"alerts/{alert_id}/comment/", {"text": "Done"})["at"] == "2026-06-15T14:00:00+02:00"
    assert [each["author"] for each in api.get(f"alerts/{alert_id}/comments/")["results"]] == [
        "planner-MAIN",
        "admin (token)",
    ]
    api.post(f"alerts/{alert_id}/acknowledge/", {}, expect=409)


def test_bad_handling_is_refused_by_field(api, site, other_site):
    alert_id = overdue(api)
    signed_in("viewer", site, "viewer"), signed_in("admin", other_site, "outsider")
    for action, body, field in [
        *(("assign", {"assignee": name}, "assignee") for name in ("viewer", "outsider", "nobody", "\0", 7)),
        *(("snooze", {"until": time}, "until") for time in (ago(1), ago(-366), "soon", None)),
        ("snooze", {"until": ago(-1), "days": 1}, "until"),
        ("snooze", {"days": 366}, "days"),
        *(("comment", {"text": text}, "text") for text in (" ", "x" * 4001, "\0", "\ud800")),
        ("acknowledge", [], "detail"),
    ]:
        assert list(api.post(f"alerts/{alert_id}/{action}/", body, expect=400)) == [field], body


def test_a_url_and_its_secret_are_never_shown_again(site, http, later):
    admin = signed_in("admin", site)
    entered = as_shown(admin.get("/notifications/new/")) | {"name": "CMMS", "kind": "webhook", "address": http.url}
    secret = re.search(r"whsec_[^<]+", admin.post("/notifications/new/", entered).text)[0]
    assert "has this name" in admin.post("/notifications/new/", entered).text
    home = Destination.objects.get().get_absolute_url()
    admin.post(f"{home}edit/", as_shown(admin.get(f"{home}edit/")) | {"name": "Works CMMS"})
    admin.post(home), admin.post(home)
    later()
    assert [call.json["type"] for call in http.calls] == ["test"]
    renewed = re.search(r"whsec_[^<]+", admin.post(f"{home}secret/").text)[0]
    assert secret != renewed == Destination.objects.get().secret
    pages = "".join(admin.get(path).text for path in (home, f"{home}edit/", "/notifications/", "/notifications/log/"))
    shown = f"{pages} {list(AuditEntry.objects.values())} {list(Delivery.objects.values())}"
    assert "Works CMMS" in pages and "Test from Guidelife" in pages and "Warnings and due alerts, at once." in pages
    assert "TOKEN123" not in shown and "whsec_" not in shown


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"address": "a@example.com, b@example.com"}, "one e-mail address"),
        *(
            ({"kind": "webhook", "address": url}, "starts with https")
            for url in ("file:///x", "http://[", "http://a:b/")
        ),
        ({"kind": "webhook", "address": "http://localhost/"}, "GUIDELIFE_NOTIFY_ALLOW"),
        ({"escalate_after_hours": "0"}, "at least 1"),
    ],
)
def test_a_destination_that_cannot_work_is_refused_whole(site, fields, words):
    entered = {"name": "Team", "kind": "email", "address": "a@example.com", "site": "MAIN"} | fields
    assert words in signed_in("admin", site).post("/notifications/new/", entered).text
    assert not Destination.objects.exists()


def test_a_sites_admin_has_no_hold_on_destinations_for_all_sites(site):
    admin, everywhere = signed_in("admin", site), destination(site=None)
    assert admin.get(everywhere.get_absolute_url()).status_code == 404
    assert (
        admin.post("/notifications/new/", {"name": "A", "kind": "email", "address": "a@b.example"}).status_code == 403
    )


def test_pages_say_that_no_mail_server_is_set(site, later, settings):
    settings.EMAIL_URL, admin = "", member("admin", site, "boss")
    for path in ("/my-alert-mails/", f"/my-alert-mails/{site.pk}/"):
        assert admin.get(path).status_code == 200 and not Destination.objects.exists()
    admin.post("/my-alert-mails/")
    later()
    assert Delivery.objects.get().state == "failed"
    for path in ("/my-alert-mails/", "/notifications/", destination().get_absolute_url()):
        assert "No mail server is set" in admin.get(path).text
