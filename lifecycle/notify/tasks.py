from lifecycle.celery import app


@app.task(name="guidelife.sweep_messages")
def sweep_messages() -> None:
    pass
