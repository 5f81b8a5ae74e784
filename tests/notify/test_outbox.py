from lifecycle.notify.outbox import queue_mail, unsent


def test_a_mail_queued_twice_under_one_key_is_one_mail(site):
    for subject in ("First", "Second"):
        queue_mail(key="report:1", to="boss@example.com", subject=subject, body="Attached.", site_id=site.pk)
    assert [delivery.subject for delivery in unsent()] == ["First"]
