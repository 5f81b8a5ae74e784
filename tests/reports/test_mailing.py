from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from lifecycle.accounts.models import Membership, User
from lifecycle.jobs.files import chunks_of
from lifecycle.notify.models import Delivery
from lifecycle.reports import mailing, tasks
from lifecycle.reports.models import Schedule
from lifecycle.reports.schedules import next_slot
from tests.reports.support import csv_rows
from tests.support import as_shown, signed_in

NEW = "/reports/mails/new/?report=services"


@pytest.fixture
def queued(monkeypatch):
    ids = []
    monkeypatch.setattr(mailing, "enqueue", lambda task, schedule_id: ids.append(schedule_id))
    return ids


def owner(role, site):
    browser = signed_in(role, site, "owner")
    User.objects.update(email="owner@example.org")
    return browser


def schedule(browser, **fields):
    return browser.post(NEW, as_shown(browser.get(NEW)) | {"frequency": "weekly", "format": "csv"} | fields)


def mails():
    return list(Delivery.objects.filter(key__startswith="report:").order_by("pk"))


def beat(queued):
    tasks.mail_reports()
    while queued:
        tasks.mail_report(queued.pop())


@pytest.mark.parametrize(
    ("frequency", "after", "expected"),
    [
        ("weekly", "2026-03-02T10:59Z", "2026-03-02T11:00Z"),
        ("weekly", "2026-03-02T11:00Z", "2026-03-09T10:00Z"),  # The clocks went forward.
        ("monthly", "2026-12-01T03:00Z", "2026-12-01T11:00Z"),
        ("monthly", "2026-12-01T11:00Z", "2027-01-01T11:00Z"),
        ("monthly", "2026-01-31T12:00Z", "2026-02-01T11:00Z"),
    ],
)
def test_mails_go_at_six_on_the_sites_clock(frequency, after, expected):
    slot = next_slot(frequency, datetime.fromisoformat(after), ZoneInfo("America/New_York"))
    assert slot == datetime.fromisoformat(expected)


def test_a_weekly_mail_goes_once_with_last_weeks_work_at_the_owners_sites(api, other_site, clock, queued):
    api.axis(site="NY"), api.axis("SECRET")
    assert schedule(owner("viewer", other_site)).status_code == 302
    clock.move_to(datetime(2026, 6, 22, 9, 59, tzinfo=UTC))
    for at in ("2026-06-14T23:30", "2026-06-15T00:30", "2026-06-21T23:30", "2026-06-22T00:30"):
        for tag in ("X1", "SECRET"):
            api.post("services/", {"axis": tag, "kind": "regrease", "at": at})
    beat(queued)
    assert not mails()
    clock.shift(timedelta(minutes=1))
    tasks.mail_reports(), tasks.mail_reports()
    assert len(queued) == 1
    queued.clear()  # The broker lost it.
    clock.shift(mailing.LEASE)
    beat(queued), tasks.mail_report(Schedule.objects.get().pk), beat(queued)
    (mail,) = mails()
    rows = csv_rows(b"".join(chunks_of(mail.attachments.get())))
    assert [(row["tag"], row["at"]) for row in rows] == [("X1", "2026-06-21 23:30:00"), ("X1", "2026-06-15 00:30:00")]
    assert (mail.to, "15 Jun 2026 to 21 Jun 2026" in mail.subject, "Regreases: 2" in mail.body) == (
        "owner@example.org",
        True,
        True,
    )
    clock.shift(timedelta(weeks=5))
    beat(queued), beat(queued)
    assert len(mails()) == 2


def test_only_an_admin_mails_others_and_only_while_they_are_one(site, other_site, clock, queued):
    browser = owner("admin", site)
    user, others = User.objects.get(), {"other_recipients": "boss@example.org; OWNER@example.org"}
    Membership.objects.create(user=user, site=other_site, role="viewer")
    assert "Only an admin" in schedule(browser, **others).context["form"].errors["other_recipients"][0]
    assert "not an e-mail address" in schedule(browser, other_recipients="boss").content.decode()
    assert schedule(browser, **others, **{"options.site": "MAIN"}).status_code == 302

    def next_mails():
        Delivery.objects.all().delete()
        clock.shift(timedelta(weeks=1))
        beat(queued)
        return [mail.to for mail in mails()], Schedule.objects.get().problem

    assert next_mails() == (["owner@example.org", "boss@example.org"], "")
    user.memberships.update(role="planner")
    assert next_mails() == (["owner@example.org"], "Only an admin of every site in the report can mail it to others.")
    User.objects.update(is_active=False)
    assert next_mails()[0] == []
    User.objects.update(is_active=True)
    user.memberships.filter(site=site).delete()
    assert next_mails() == ([], "The last one was not sent: site: There is no site with the code MAIN.")
    assert Schedule.objects.get().next_at > timezone.now()


def test_an_owner_sends_one_now_and_stops_it_and_nobody_else_can(site, queued, monkeypatch):
    browser = owner("viewer", site)
    schedule(browser), schedule(browser)
    planned, stranger = Schedule.objects.get(), signed_in("admin", site)
    assert "no e-mail address" in schedule(stranger).content.decode()
    stranger.post("/reports/mails/", {"stop": planned.pk}), stranger.post("/reports/mails/", {"send": planned.pk})
    assert not queued and b"22 Jun 2026, 06:00" in browser.get("/reports/mails/").content
    monkeypatch.setattr(mailing, "MAX_ATTACHMENT_BYTES", 10)
    browser.post("/reports/mails/", {"send": planned.pk})
    beat(queued)
    assert "too large to mail" in mails()[0].body and not mails()[0].attachments.exists()
    assert Schedule.objects.get().next_at == planned.next_at
    browser.post("/reports/mails/", {"stop": planned.pk})
    assert not Schedule.objects.exists()
