"""Starting and running jobs. A job whose worker dies is run again, so a runner must be safe to repeat."""

import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.common.queue import enqueue
from lifecycle.jobs.models import Job, StoredFile
from sizing import InvalidInput

Progress = Callable[[float], None]
Runner = Callable[[Job, Actor, Progress], None]  # Sets the job's `result` or `output`.
RUNNERS: dict[str, Runner] = {}
REQUEUE_AFTER = timedelta(seconds=30)
LEASE = timedelta(minutes=5)
KEPT_FOR = timedelta(days=7)
MAX_ATTEMPTS = 3
log = logging.getLogger(__name__)


def jobs(actor: Actor, kind: str) -> QuerySet[Job]:
    return Job.objects.filter(owner_key=actor.key, kind=kind)


@transaction.atomic
def start_job(actor: Actor, kind: str, options: Mapping[str, Any], upload: StoredFile | None = None) -> Job:
    job = Job.objects.create(
        kind=kind,
        owner_key=actor.key,
        owner=asdict(Actor(actor.name, actor.key, actor.role_everywhere, dict(actor.roles))),
        language=translation.get_language() or "en",
        options=options,
        upload=upload,
        leased_until=timezone.now() + REQUEUE_AFTER,
    )
    enqueue("guidelife.slow.run_job", job.pk)
    return job


def run_job(job_id: int) -> None:
    now, row = timezone.now(), Job.objects.filter(pk=job_id)
    free = row.filter(Q(state=Job.State.PENDING) | Q(state=Job.State.RUNNING, leased_until__lte=now))
    if not free.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, leased_until=now + LEASE):
        return
    job = row.get()
    with translation.override(job.language):
        try:
            job.error = _error_of(job)
        except (OperationalError, InterfaceError):  # The database's fault, not the job's.
            row.update(state=Job.State.PENDING, leased_until=timezone.now() + REQUEUE_AFTER)
            raise
    job.state, job.progress, job.finished_at = Job.State.FAILED if job.error else Job.State.DONE, 1, timezone.now()
    job.save()


def _error_of(job: Job) -> str:
    if job.attempts > MAX_ATTEMPTS:
        return _("The worker stopped each time that it tried this.")
    owner = Actor(**job.owner | {"roles": {int(site_id): role for site_id, role in job.owner["roles"].items()}})
    try:
        RUNNERS[job.kind](job, owner, _progress_of(job))
    except (InvalidInput, PermissionDenied) as error:
        return str(error).replace("\0", "?")
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        log.exception("%s failed.", job)
        return _("It failed unexpectedly. The server's log has the details.")
    return ""


def _progress_of(job: Job) -> Progress:
    told_at = 0.0

    def tell(share: float) -> None:
        nonlocal told_at
        if time.monotonic() - told_at > 0.5:
            Job.objects.filter(pk=job.pk).update(progress=min(share, 1), leased_until=timezone.now() + LEASE)
            told_at = time.monotonic()

    return tell


def release_leases() -> None:
    """For the start of an installation's only process: whatever was running has died."""
    Job.objects.filter(finished_at=None).update(leased_until=timezone.now())


def sweep_jobs() -> None:
    now = timezone.now()
    lapsed = Job.objects.filter(state__in=[Job.State.PENDING, Job.State.RUNNING], leased_until__lte=now)
    for job_id in list(lapsed.values_list("pk", flat=True)):
        if lapsed.filter(pk=job_id).update(state=Job.State.PENDING, leased_until=now + REQUEUE_AFTER):
            enqueue("guidelife.slow.run_job", job_id)
    for old in (
        Job.objects.filter(finished_at__lt=now - KEPT_FOR),
        StoredFile.objects.filter(created_at__lt=now - KEPT_FOR),
    ):
        if old.exists():
            old.delete()
