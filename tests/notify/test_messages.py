"""Who is told what, and when."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import User
from lifecycle.accounts.users import set_role
from lifecycle.condition.models import Alert
from lifecycle.fleet.models import Axis, FittedGuide
from lifecycle.notify.announcing import announce
from lifecycle.notify.destinations import delete_destination
from lifecycle.notify.models import Delivery
from lifecycle.notify.subscriptions import next_digest_at, subscribe
from lifecycle.notify.sweeping import sweep
from lifecycle.workflows.settling import settle
from tests.notify.support import at_85_percent, destination, member, overdue
from tests.support import LLS, NOW, ago

DUE = "[Main works] Due - Regrease - X1"
WARNING = "[Main works] Warning - Regrease - X1"


def test_five_job_runs_send_one_mail_within_seconds(api, smtp, later, settings):
    settings.BASE_URL = "https://guidelife.example.com"
    destination()
    alert_id = overdue(api)
    later(seconds=4)
    assert smtp.subjects == [DUE]
    for _ in range(5):
        settle([Axis.objects.get().pk])
        later()
    [mail] = smtp.mails
    assert mail["To"] == "team@example.com" and mail.get_content_type() == "text/plain"
    assert f"https://guidelife.example.com/alerts/{alert_id}/" in mail.get_content()


def test_acknowledged_at_85_percent_an_alert_still_notifies_at_100(api, smtp, later):
    destination()
    destination("boss@example.com", at_once_level="due")
    alert_id = at_85_percent(api)
    later()
    assert api.post(f"alerts/{alert_id}/acknowledge/", {})["acknowledged_by"] == "admin (token)"
    api.post(f"alerts/{alert_id}/snooze/", {"days": 30})
    api.send((0.5, 900))
    later()
    assert smtp.subjects == [WARNING]
    api.send((0, 1000))
    later()
    assert sorted((mail["To"], mail["Subject"]) for mail in smtp.mails[1:]) == [
        ("boss@example.com", DUE),
        ("team@example.com", DUE),
    ]
    alert = api.get(f"alerts/{alert_id}/")
    assert (alert["acknowledged_at"], alert["acknowledged_by"], alert["snoozed_until"]) == (None, "", None)


def test_500_overdue_axes_that_come_singly_and_in_chunks_send_one_summary(api, site, smtp, later):
    destination()
    for number in range(5):
        overdue(api, f"Single {number}")
        later(seconds=2)
    for chunk in range(3):
        axes = Axis.objects.bulk_create(
            Axis(site=site, tag=f"{chunk}-{n}", tag_key=f"{chunk}-{n}", installed_at=ago(400)) for n in range(165)
        )
        FittedGuide.objects.bulk_create(FittedGuide(axis=axis, spec={"designation": LLS}) for axis in axes)
        settle([axis.pk for axis in axes])
        later(seconds=20)
    later()
    assert smtp.subjects == ["[Main works] 500 alerts, 500 due"]
    assert "And 450 more alerts." in smtp.mails[0].get_content()


def test_a_stream_of_alerts_that_never_ends_is_sent_after_five_minutes(api, smtp, later):
    destination()
    for number, pause_s in enumerate([3] * 13 + [29] * 9):  # 300 s in all.
        assert smtp.mails == []
        overdue(api, f"A{number}")
        later(seconds=pause_s)
    assert smtp.subjects == ["[Main works] 22 alerts, 22 due"]


def test_an_alert_that_closed_while_its_message_waited_is_left_out(api, smtp, later):
    destination()
    overdue(api), overdue(api, "X2")
    smtp.answer = "451 Try later"
    later(seconds=10)
    api.service(tag="X2")
    smtp.answer = "250 OK"
    later()
    overdue(api, "X3")
    api.service(tag="X3")
    later()
    assert smtp.subjects == [DUE]
    assert Delivery.objects.latest("pk").cause == "settled"


def test_a_notice_that_missed_its_delivery_gets_another(api, smtp, later):
    destination()
    overdue(api)
    Delivery.objects.all().delete()
    later()
    assert smtp.subjects == [DUE]


def test_a_destination_hears_only_of_its_sites_and_nothing_once_deleted(api, other_site, smtp, later):
    destination("ny@example.com", site="NY")
    destination("all@example.com", site=None)
    gone = destination("gone@example.com")
    overdue(api)
    delete_destination(OPERATOR, gone)
    later()
    assert [mail["To"] for mail in smtp.mails] == ["all@example.com"]
    assert not Delivery.objects.filter(finished_at=None).exists()


def test_a_message_is_in_the_language_of_its_destination(api, smtp, later):
    destination(language="de")
    overdue(api)
    Alert.objects.update(translations={"de": "Die Frist ist überschritten."})
    later()
    assert "Die Frist ist überschritten." in smtp.mails[0].get_content()


@pytest.mark.parametrize("loss", ["role", "account"])
def test_a_user_who_lost_access_gets_nothing_even_of_what_was_waiting(api, site, smtp, later, loss):
    member("technician", site, "tech").post(
        f"/my-alert-mails/{site.pk}/", {"at_once_level": "due", "digest_level": "due"}
    )
    overdue(api)
    later()
    api.post(f"alerts/{overdue(api, 'X2')}/assign/", {"assignee": "tech"})
    if loss == "role":
        set_role(OPERATOR, User.objects.get(), site.pk, "gateway")
    else:
        User.objects.update(is_active=False)
    overdue(api, "X3")
    later()
    later(days=1)
    assert [(mail["To"], mail["Subject"]) for mail in smtp.mails] == [("tech@example.com", DUE)]


def test_assigning_tells_the_assignee_once_unless_they_did_it(api, site, smtp, later):
    tech, first, second = member("technician", site, "tech"), overdue(api), overdue(api, "X2")
    for _ in range(2):
        api.post(f"alerts/{first}/assign/", {"assignee": "tech"})
        later()
    tech.post(f"/alerts/{second}/", {"action": "assign", "assignee": "tech"})
    later()
    assert smtp.subjects == ["[Main works] Assignment - Due - Regrease - X1"]
    assert len(tech.get("/alerts/?show=mine").context["rows"]) == 2


def test_a_snoozed_alert_comes_back_with_one_reminder(api, smtp, later, planner):
    alert_id = overdue(api)
    destination(at_once_level="due", digest_level="due")
    api.post(f"alerts/{alert_id}/snooze/", {"until": "2026-06-16T15:00"})  # 13:00 UTC, in 25 hours.
    later(hours=24, minutes=59)
    assert planner.get("/alerts/").context["rows"] == [] and smtp.mails == []
    later(minutes=1)
    assert len(planner.get("/alerts/").context["rows"]) == 1
    later(), later()
    assert smtp.subjects == ["[Main works] End of a snooze - Due - Regrease - X1"]


def test_only_an_unacknowledged_due_alert_escalates_and_only_once(api, site, smtp, later):
    boss = destination("boss@example.com", escalate_after_hours=4)
    at_85_percent(api)
    _, seen, put_off = (overdue(api, tag) for tag in ("Ignored", "Seen", "Put off"))
    api.post(f"alerts/{seen}/acknowledge/", {})
    api.post(f"alerts/{put_off}/snooze/", {"days": 1})
    later(hours=3, minutes=59), later()
    assert smtp.mails == []
    later(minutes=1), later()
    assert smtp.subjects == ["[Main works] Escalation - Due - Regrease - Ignored"]
    subscribe(OPERATOR, boss, site, {"escalate_after_hours": 2})
    later(days=1), later(), later(days=1), later()
    assert smtp.subjects[1:] == ["[Main works] Escalation - Due - Regrease - Put off"]


def test_an_alert_that_escalated_by_mistake_escalates_again_when_it_is_really_due(api, smtp, later):
    destination(escalate_after_hours=4)
    at_85_percent(api)
    axis = api.get("axes/")["results"][0]
    for interval_km in (800, 1000, 800):
        api.patch(axis, lubrication={"interval_km": interval_km})
        later(hours=5), later()
    assert smtp.subjects == ["[Main works] Escalation - Due - Regrease - X1"] * 2


def test_a_digest_goes_once_a_day_on_the_sites_clock_across_daylight_saving(api, other_site, smtp, later, clock):
    overdue(api, site="NY")
    clock.move_to(datetime(2026, 10, 31, 0, tzinfo=UTC))
    destination(site="NY", digest_level="due", digest_hour=1)  # 01:00 comes twice on 1 November.
    for _ in range(72):
        later(hours=1)
    assert [f"{each.created_at:%d %H}" for each in Delivery.objects.order_by("pk")] == ["31 05", "01 05", "02 06"]
    assert smtp.subjects == ["[New York works] Daily digest - Due - Regrease - X1"] * 3


def test_days_of_downtime_give_one_digest_and_a_quiet_day_none(api, smtp, later, clock):
    destination(digest_level="warning", digest_hour=7)
    overdue(api)
    clock.shift(timedelta(days=1))
    sweep()  # The senders are down already.
    clock.move_to(datetime(2026, 6, 19, 3, tzinfo=UTC))  # 05:00 in Berlin.
    later(), later(hours=3)
    assert len(smtp.mails) == 1
    later(days=1)
    api.service()
    later(days=1)
    assert len(smtp.mails) == 2


@settings(max_examples=30)
@given(
    st.sampled_from(["Europe/Berlin", "America/New_York", "America/Santiago", "Australia/Lord_Howe", "Asia/Shanghai"]),
    st.integers(0, 23),
)
def test_each_day_of_a_year_has_one_digest_at_its_hour(zone_name, hour):
    zone, moments = ZoneInfo(zone_name), [NOW]
    for _ in range(366):
        moments.append(next_digest_at(moments[-1], hour, zone))
    local = [moment.astimezone(zone) for moment in moments[1:]]
    assert [each.date() for each in local] == [local[0].date() + timedelta(days) for days in range(366)]
    assert sum(each.hour != hour for each in local) <= 1  # The hour that spring skips.


def test_with_nothing_to_tell_nothing_is_written(api, smtp, later, django_assert_num_queries):
    destination(at_once_level="due", digest_level="due", escalate_after_hours=1)
    overdue(api)
    later(hours=2), later()
    with django_assert_num_queries(0):
        announce([], timezone.now())
    with django_assert_num_queries(7) as idle:
        sweep()
    assert all(query["sql"].startswith("SELECT") for query in idle.captured_queries)
