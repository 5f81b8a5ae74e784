"""An uploaded file is checked by one job, and loaded by another."""

from dataclasses import asdict

from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.imports.loading import load_file
from lifecycle.imports.questions import Choices
from lifecycle.jobs.files import opened
from lifecycle.jobs.models import Job
from lifecycle.jobs.running import RUNNERS, Progress
from sizing import InvalidInput


def run_import(job: Job, actor: Actor, progress: Progress) -> None:
    if job.upload is None:
        raise InvalidInput({"": _("The file is no longer kept. Upload it again.")})
    choices, write = Choices(**job.options["choices"]), job.options["write"]
    with opened(job.upload) as file:
        job.result = asdict(load_file(actor, file, job.upload.name, choices, write=write, progress=progress))


RUNNERS["import"] = run_import
