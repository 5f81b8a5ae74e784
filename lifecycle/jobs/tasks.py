from lifecycle.celery import app
from lifecycle.jobs import running


@app.task(name="guidelife.slow.run_job")
def run_job(job_id: int) -> None:
    running.run_job(job_id)


@app.task(name="guidelife.sweep_jobs")
def sweep_jobs() -> None:
    running.sweep_jobs()
