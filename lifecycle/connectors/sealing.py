"""Passwords and private keys are stored encrypted, so a copy of the database alone does not give them away."""

import base64

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from sizing import InvalidInput


def _fernet() -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("guidelife.sources", "seal", algorithm="sha256").digest()))


def seal(secret: str) -> str:
    return _fernet().encrypt(secret.encode()).decode() if secret else ""


def unseal(sealed: str) -> str:
    try:
        return _fernet().decrypt(sealed).decode() if sealed else ""
    except InvalidToken:
        message = _("The stored credentials were encrypted with another secret key. Edit the source and save it again.")
        raise InvalidInput({"": message}) from None
