"""One-time links for setting a password. A link ends when the password or the address changes, or at a sign-in."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import send_mail
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from lifecycle.accounts import users
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.common.queue import enqueue

ASK_AGAIN_AFTER = timedelta(minutes=5)


def _path(user: User) -> str:
    return reverse(
        "password-set", args=[urlsafe_base64_encode(b"%d" % user.pk), default_token_generator.make_token(user)]
    )


def make_link(actor: Actor, user: User) -> str:
    """The path, for an admin to hand over."""
    users.require_manager(actor, user)
    users.record(actor, "link_made", user)
    return _path(user)


def can_mail() -> bool:
    """The address in a mail must be the operator's: a request's Host header is the sender's to choose."""
    return bool(settings.EMAIL_URL and settings.BASE_URL)


def ask_for_link(name_or_email: str) -> None:
    """A worker sends it, so that the caller does not wait for the mail server and cannot tell whether it was used."""
    now = timezone.now()
    rested = User.objects.filter(Q(link_asked_at=None) | Q(link_asked_at__lte=now - ASK_AGAIN_AFTER))
    named = rested.filter(Q(username=name_or_email) | Q(email__iexact=name_or_email), is_active=True)
    # A password of their own would let people in after their provider has shut them out.
    for user in named.exclude(email="").exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX):
        if rested.filter(pk=user.pk).update(link_asked_at=now, link_language=translation.get_language()):
            enqueue("guidelife.slow.mail_link", user.pk)


def mail_link(user_id: int) -> None:
    """Not through the outbox, which would keep a working link in the database."""
    user = User.objects.get(pk=user_id)
    with translation.override(user.link_language):
        body = _(
            "Open this link to set a new password for %(username)s. It works once, for three days.\n\n%(link)s\n\n"
            "If you did not ask for it, ignore this mail: your password stays as it is."
        ) % {"username": user.username, "link": settings.BASE_URL + _path(user)}
        send_mail(_("Set a new Guidelife password"), body, None, [user.email])
