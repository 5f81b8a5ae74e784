from lifecycle.celery import app


@app.task(name="guidelife.sweep_messages")
def sweep_messages() -> None:
    pass


@app.task(name="guidelife.slow.send_messages")
def send_messages() -> None:
    pass
