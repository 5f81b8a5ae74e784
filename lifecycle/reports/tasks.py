import tempfile

from lifecycle.accounts.actors import Actor
from lifecycle.celery import app
from lifecycle.jobs.files import store_file
from lifecycle.jobs.models import Job
from lifecycle.jobs.running import RUNNERS, Progress
from lifecycle.reports import mailing
from lifecycle.reports.exports import Export
from lifecycle.reports.kinds import Order
from lifecycle.reports.preview import preview


@app.task(name="guidelife.mail_reports")
def mail_reports() -> None:
    mailing.queue_due()


@app.task(name="guidelife.slow.mail_report")
def mail_report(schedule_id: int) -> None:
    mailing.mail_report(schedule_id)


def run_report(job: Job, actor: Actor, progress: Progress) -> None:
    """Gives what the page shows, and a file too where a format is asked for."""
    name, extension, data = (job.options[key] for key in ("name", "extension", "data"))
    if extension:
        export = Export(actor, name, extension, data)
        with tempfile.TemporaryFile() as file:
            report = export.write(file, progress)
            file.seek(0)
            job.output = store_file(export.file_name, file)
    else:
        report = Order(actor, name, data).build(progress)
    job.result = preview(report) | {"site_ids": [site.pk for site in report.scope.sites]}


RUNNERS["report"] = run_report
