from django.contrib.sessions.backends.db import SessionStore

from lifecycle.accounts import links
from lifecycle.celery import app


@app.task(name="guidelife.slow.mail_link", autoretry_for=(OSError,), retry_backoff=15, max_retries=4)
def mail_link(user_id: int) -> None:
    links.mail_link(user_id)


@app.task(name="guidelife.slow.clear_sessions")
def clear_sessions() -> None:
    SessionStore.clear_expired()
