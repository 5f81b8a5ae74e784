from lifecycle.celery import app


@app.task(name="guidelife.mail_reports")
def mail_reports() -> None:
    pass
