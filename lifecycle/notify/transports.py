"""Hands a message to a mail server, a webhook or Apprise."""

import base64
import hmac
import json
import logging
import os
import secrets
import smtplib
import ssl
import subprocess
import sys
from email.utils import parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone

from lifecycle.jobs.files import chunks_of
from lifecycle.notify.models import Cause, Delivery, Destination
from lifecycle.notify.wording import Message

COURIER_DEADLINE_S = 45
SECRET_PREFIX = "whsec_"
log = logging.getLogger(__name__)


class NotSent(Exception):
    def __init__(self, cause: str, detail: str = "") -> None:
        self.cause, self.detail = Cause(cause), detail


def transmit(delivery: Delivery, message: Message) -> None:
    destination = delivery.destination
    if destination is None:
        _mail(delivery, message, delivery.to)
    elif destination.kind == Destination.Kind.EMAIL:
        _mail(delivery, message, destination.user.email if destination.user else destination.address)
    elif destination.kind == Destination.Kind.WEBHOOK:
        _post(delivery, message, destination)
    else:
        # A zero-width space keeps a tag such as @everyone from calling a whole channel.
        text = f"{message.subject}\n\n{message.body}".replace("@", "@\u200b")
        run_courier(destination.kind, destination.address, body=text, tone=message.tone)


def _mail(delivery: Delivery, message: Message, to: str) -> None:
    if not settings.EMAIL_URL:
        raise NotSent(Cause.NO_MAIL_SERVER)
    if not to:
        raise NotSent(Cause.NO_ADDRESS)
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {"Message-ID": f"<{delivery.uid}@{domain}>", "Auto-Submitted": "auto-generated"}
    mail = EmailMessage(" ".join(message.subject.split()), message.body, to=[to], headers=headers)
    for stored in delivery.attachments.order_by("pk"):
        mail.attach(stored.name, b"".join(chunks_of(stored)))
    try:
        mail.send()
    except smtplib.SMTPRecipientsRefused as error:
        code, _ = next(iter(error.recipients.values()))
        raise NotSent(Cause.BAD_ADDRESS if code >= 500 else Cause.REFUSED, f"SMTP {code}") from None
    except smtplib.SMTPResponseException as error:
        raise NotSent(Cause.REFUSED, f"SMTP {error.smtp_code}") from None
    except (ssl.SSLError, smtplib.SMTPNotSupportedError):
        raise NotSent(Cause.CERTIFICATE) from None
    except OSError:
        raise NotSent(Cause.UNREACHABLE) from None
    except ValueError:
        raise NotSent(Cause.BAD_ADDRESS) from None


def new_secret() -> str:
    return SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def signature(secret: str, message_id: str, timestamp: str, body: str) -> str:
    """By the Standard Webhooks scheme."""
    key = base64.b64decode(secret.removeprefix(SECRET_PREFIX))
    return "v1," + base64.b64encode(hmac.digest(key, f"{message_id}.{timestamp}.{body}".encode(), "sha256")).decode()


def _post(delivery: Delivery, message: Message, destination: Destination) -> None:
    data = {"subject": message.subject, "text": message.body, **message.data}
    body = json.dumps({"type": delivery.purpose, "timestamp": delivery.created_at.isoformat(), "data": data})
    message_id, timestamp = str(delivery.uid), str(int(timezone.now().timestamp()))
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Guidelife",
        "webhook-id": message_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": signature(destination.secret, message_id, timestamp, body),
    }
    run_courier(destination.kind, destination.address, body=body, headers=headers)


def run_courier(kind: str, url: str, **more: Any) -> str:
    # Behind a proxy the guard would see only the proxy's address, and .netrc would lend the operator's passwords.
    env = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    env |= {"no_proxy": "*", "NETRC": os.devnull, "PYTHONPATH": os.pathsep.join(sys.path)}
    order = json.dumps({"kind": kind, "url": url, "allow": settings.NOTIFY_ALLOW, **more}).encode()
    command = [sys.executable, "-P", "-m", "lifecycle.notify.courier"]
    try:
        done = subprocess.run(command, input=order, capture_output=True, env=env, timeout=COURIER_DEADLINE_S)
    except subprocess.TimeoutExpired:
        raise NotSent(Cause.UNREACHABLE) from None
    if done.returncode:
        log.error("The process that calls webhooks and Apprise ended with status %s.", done.returncode)
        raise NotSent(Cause.BROKEN)
    cause, detail = json.loads(done.stdout)
    if cause:
        raise NotSent(cause, detail)
    return str(detail)
