import io
from datetime import timedelta

from django.utils import timezone

from lifecycle.jobs.files import store_file
from lifecycle.notify import sending
from lifecycle.notify.models import Delivery
from lifecycle.notify.outbox import queue_mail, unsent
from tests.notify.receivers import free_port
from tests.support import NOW, signed_in


def queue(site, **fields):
    queue_mail(
        **{"key": "k", "to": "boss@example.com", "subject": "Report", "body": "Hello", "site_id": site.pk} | fields
    )
    return Delivery.objects.latest("pk")


def test_a_mail_queued_twice_under_one_key_arrives_once_with_its_file(site, smtp, later):
    for subject in ("First\r\nBcc: thief@example.com", "Second"):
        queue(site, subject=subject, attachments=[store_file("Größe.pdf", io.BytesIO(b"%PDF\xff"))])
    assert unsent().count() == 1
    later()
    [mail] = smtp.mails
    assert mail["Subject"] == "First Bcc: thief@example.com" and mail["Bcc"] is None
    assert [(part.get_filename(), part.get_content()) for part in mail.iter_attachments()] == [
        ("Größe.pdf", b"%PDF\xff")
    ]
    assert not unsent().exists()


def test_attempts_back_off_and_keep_their_message_id(site, smtp, later):
    queue(site)
    smtp.answer, tried_at_s = "451 Try later", []
    for _ in range(16):
        later(seconds=5)
        tried_at_s += [(timezone.now() - NOW).seconds] * (len(smtp.offered) - len(tried_at_s))
    assert tried_at_s == [5, 15, 35, 75]
    assert Delivery.objects.get().detail == "SMTP 451"
    smtp.answer = "250 OK"
    later(seconds=80)
    assert len(smtp.mails) == 1 and len({mail["Message-ID"] for mail in smtp.offered}) == 1


def test_after_a_day_a_message_fails_visibly_and_can_be_sent_again(site, smtp, settings, later, clock):
    delivery, settings.EMAIL_PORT = queue(site), free_port()
    while waiting := unsent().first():
        clock.move_to(waiting.due_at)
        sending.send_due()
    assert timedelta(hours=23) < timezone.now() - NOW < timedelta(hours=25)
    admin = signed_in("admin", site)
    assert "could not be reached" in admin.get("/notifications/log/?state=failed").text
    settings.EMAIL_PORT = smtp.port
    admin.post(f"/notifications/log/{delivery.pk}/retry/")
    later()
    assert "Only a message that failed" in admin.post(f"/notifications/log/{delivery.pk}/retry/", follow=True).text
    later()
    assert smtp.subjects == ["Report"]


def test_an_unknown_mailbox_fails_at_once_and_alone(site, smtp, later):
    queue(site, to="unknown@example.com")
    queue(site, key="other")
    later()
    assert list(Delivery.objects.order_by("pk").values_list("state", "detail")) == [
        ("failed", "SMTP 550"),
        ("sent", ""),
    ]


def test_two_senders_that_read_the_same_row_send_it_once(site, smtp):
    queue(site)
    for copy in [Delivery.objects.get(), Delivery.objects.get()]:
        smtp.answer = "451 Try later"  # So that the row is still unsent when the second one comes.
        sending.send(copy)
    assert len(smtp.offered) == 1


def test_finished_deliveries_are_kept_for_90_days(site, smtp, later):
    queue(site)
    later()
    later(days=89)
    assert Delivery.objects.exists()
    later(days=2)
    assert not Delivery.objects.exists()
