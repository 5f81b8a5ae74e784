from lifecycle.accounts import links
from lifecycle.celery import app


@app.task(name="guidelife.slow.mail_link", autoretry_for=(OSError,), retry_backoff=15, max_retries=4)
def mail_link(user_id: int) -> None:
    links.mail_link(user_id)
