"""Mails the reports that are due, once a period, with the rights that their owners have by then."""

import logging
import tempfile
from datetime import date, datetime, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.words import language
from lifecycle.accounts import audit
from lifecycle.accounts.actors import NOBODY, Actor
from lifecycle.common.queue import enqueue
from lifecycle.common.times import DAY, local_date
from lifecycle.fleet.selectors import sites
from lifecycle.jobs.files import store_file
from lifecycle.jobs.models import StoredFile
from lifecycle.notify.outbox import queue_mail
from lifecycle.reports import cells
from lifecycle.reports.content import Report
from lifecycle.reports.exports import Export
from lifecycle.reports.models import Schedule
from lifecycle.reports.schedules import may_mail_others, next_slot
from lifecycle.reports.scope import Scope
from sizing import InvalidInput

LEASE = timedelta(minutes=30)
MAX_ATTACHMENT_BYTES = 10 * 2**20
log = logging.getLogger(__name__)


def queue_due() -> None:
    now = timezone.now()
    due = Schedule.objects.filter(next_at__lte=now, leased_until__lte=now)
    for schedule_id in list(due.values_list("pk", flat=True)):
        if due.filter(pk=schedule_id).update(leased_until=now + LEASE):
            enqueue("guidelife.slow.mail_report", schedule_id)


@transaction.atomic
def send_now(schedule: Schedule) -> None:
    """An extra one, of the latest period. The next comes as planned."""
    now = timezone.now()
    if Schedule.objects.filter(pk=schedule.pk, next_at__gt=now).update(next_at=now, leased_until=now):
        audit.record(Actor.of_user(schedule.owner), "schedule.asked", schedule, schedule.site_id)
        queue_due()


def mail_report(schedule_id: int) -> None:
    """After a long stop, it sends the latest period only."""
    now = timezone.now()
    schedule = Schedule.objects.filter(pk=schedule_id, next_at__lte=now).select_related("owner", "site").first()
    if schedule is None:
        return
    actor = Actor.of_user(schedule.owner) if schedule.owner.is_active else NOBODY
    zone = Scope([schedule.site] if schedule.site else list(sites(actor)[:1]), []).zone
    unsent = Schedule.objects.filter(pk=schedule.pk, next_at=schedule.next_at)
    moved_on = {"next_at": next_slot(schedule.frequency, now, zone), "leased_until": now}
    with translation.override(schedule.language):
        try:
            _send(schedule, actor, _options(schedule, local_date(now, zone)), unsent, moved_on)
        except (InvalidInput, PermissionDenied) as error:
            unsent.update(**moved_on, problem=_("The last one was not sent: %(cause)s") % {"cause": error})
        except (OperationalError, InterfaceError):  # The database's fault. It is tried again when the lease ends.
            raise
        except Exception:
            log.exception("Schedule %s failed.", schedule.pk)
            unsent.update(**moved_on, problem=_("It failed unexpectedly. The server's log has the details."))


def _options(schedule: Schedule, today: date) -> dict[str, Any]:
    options: dict[str, Any] = schedule.options | {"site": schedule.site.code if schedule.site else None}
    if schedule.report == "services":
        weekly = schedule.frequency == Schedule.Frequency.WEEKLY
        this = today - today.weekday() * DAY if weekly else today.replace(day=1)
        options |= {"start": this - (relativedelta(weeks=1) if weekly else relativedelta(months=1)), "end": this - DAY}
    if schedule.format == "csv":
        options["decimal_comma"] = language().decimal == ","
    return options


def _send(
    schedule: Schedule, actor: Actor, options: dict[str, Any], unsent: QuerySet[Schedule], moved_on: dict[str, datetime]
) -> None:
    export = Export(actor, schedule.report, schedule.format, options)
    recipients, problem = _recipients(schedule, actor, export.order.scope)
    if not recipients:
        raise InvalidInput({"": problem})
    with tempfile.TemporaryFile() as file:
        report = export.write(file)
        fits = file.tell() <= MAX_ATTACHMENT_BYTES
        file.seek(0)
        attachments: list[StoredFile] = [store_file(export.file_name, file)] if fits else []
    subject, body = f"{report.title}: {cells.subtitle(report)}"[:200], _body(report, schedule, actor, fits)
    with transaction.atomic():
        if unsent.update(**moved_on, sent_at=timezone.now(), problem=problem):  # Of two workers, one gets here.
            for number, address in enumerate(recipients):
                key = f"report:{schedule.pk}:{schedule.next_at.timestamp()}:{number}"
                queue_mail(
                    key=key, to=address, subject=subject, body=body, site_id=schedule.site_id, attachments=attachments
                )


def _recipients(schedule: Schedule, actor: Actor, scope: Scope) -> tuple[list[str], str]:
    own = [schedule.owner.email] if schedule.to_owner and schedule.owner.email else []
    if schedule.other_recipients and not may_mail_others(actor, scope):
        return own, _("Only an admin of every site in the report can mail it to others.")
    lacks_address = _("Your account has no e-mail address. Add one under My account.")
    return own + schedule.other_recipients, lacks_address if schedule.to_owner and not own else ""


def _body(report: Report, schedule: Schedule, actor: Actor, attached: bool) -> str:
    parts = [
        "\n".join([report.title, cells.subtitle(report), *cells.simulated_note(report)]),
        "\n".join(f"- {finding}" for finding in report.findings),
        "\n".join(f"{total.label}: {cells.shown_total(total)}" for total in report.totals),
        "" if attached else _("The file is too large to mail. Download it in Guidelife, under Reports."),
        settings.BASE_URL and f"{settings.BASE_URL}/reports/{schedule.report}/",
        _("%(name)s set up this mail, and can stop it under Reports.") % {"name": actor.name},
    ]
    return "\n\n".join(filter(None, parts))
