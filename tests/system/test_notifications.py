"""Messages, with real workers and a real mail server."""

import sqlite3
from contextlib import closing

import psycopg
from celery import Celery
from playwright.sync_api import expect

from tests.notify.receivers import MailServer
from tests.support import LLS
from tests.system.conftest import PATIENCE_S, days_ago, set_up_in_browser, wait_for


def sql(installation, statement):
    url = installation.env.get("DATABASE_URL")
    file = installation.folder / "data" / "guidelife.sqlite3"
    with closing(psycopg.connect(url) if url else sqlite3.connect(file, timeout=60)) as database:
        cursor = database.execute(statement)
        rows = cursor.fetchall() if cursor.description else None
        database.commit()
        return rows


def test_five_job_runs_a_restart_and_two_racing_workers_send_one_mail(installation, on_redis, page):
    broker, queue = on_redis

    def run_jobs():
        with Celery(broker=installation.env["CELERY_BROKER_URL"], set_as_current=False) as celery:
            for _ in range(5):
                for task in ("guidelife.sweep", "guidelife.sweep_messages"):
                    celery.send_task(task, queue=queue)
                celery.send_task("guidelife.slow.send_messages", queue=f"{queue}.slow")

    def start_workers():
        started = [(installation.start("worker"), installation.log) for _ in range(2)]
        wait_for(lambda: all("[queues]" in log.read_text() for _, log in started))
        return [worker for worker, _ in started]

    def add_overdue_axis(tag):
        installation.api("axes/", {"tag": tag, "site": "MAIN", "designation": LLS, "installed_at": days_ago(400)})

    with MailServer() as smtp:
        installation.env["GUIDELIFE_EMAIL_URL"] = f"smtp://127.0.0.1:{smtp.port}"
        installation.serve("--web-only")
        set_up_in_browser(page, installation)
        page.goto(f"{installation.url}/notifications/new/")
        page.get_by_label("Name", exact=True).fill("Team")
        page.get_by_label("Address").fill("team@example.com")
        page.get_by_role("button", name="Save").click()
        installation.make_token()
        workers = start_workers()

        smtp.delay_s = 0.5  # Time for the other worker to try the same.
        add_overdue_axis("X1")
        run_jobs()
        page.reload()
        expect(page.locator("#latest .state")).to_have_text("Sent", timeout=PATIENCE_S * 1000)

        # The next mail is cut off in the middle, by the death of both workers.
        smtp.delay_s, smtp.answer = 3600, "451 Never said"
        add_overdue_axis("X2")
        wait_for(lambda: len(smtp.offered) == 2)
        for worker in workers:
            worker.kill()
            worker.wait()
        smtp.delay_s, smtp.answer = 0.5, "250 OK"
        sql(installation, "UPDATE notify_delivery SET due_at = created_at")  # Spares the test the lease's two minutes.
        start_workers()
        run_jobs()
        wait_for(lambda: sql(installation, "SELECT state FROM notify_delivery") == [("sent",)] * 2)
        wait_for(lambda: not broker.llen(queue) and not broker.llen(f"{queue}.slow"))
    assert smtp.subjects == ["[Works] Due - Regrease - X1", "[Works] Due - Regrease - X2"]
    assert len(smtp.offered) == 3 and smtp.offered[1]["Message-ID"] == smtp.offered[2]["Message-ID"]

    page.goto(f"{installation.url}/alerts/?show=new")
    page.get_by_label("Tick all on this page").press("Space")
    page.get_by_role("button", name="Acknowledge").press("Enter")
    expect(page.get_by_role("status")).to_have_text("Saved for 2 alerts.")
