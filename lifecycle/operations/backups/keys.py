"""The secret key, without which stored credentials cannot be read."""

import hashlib

from django.conf import settings

from lifecycle.operations.backups.archive import Manifest

LOST = "Until then, or if the key is lost, the passwords of live sources must be entered again."


def digest(key: str) -> str:
    """Slow, as an operator's own key may be weak."""
    return hashlib.scrypt(key.encode(), salt=b"guidelife.backup", n=2**14, r=8, p=1, dklen=16).hex()


def adopt(manifest: Manifest) -> str:
    """Take over the backup's key where that is possible. Returns what is left for the operator to do."""
    if manifest.key_digest == digest(settings.SECRET_KEY):
        return ""
    if manifest.secret_key is None:
        return f"Set GUIDELIFE_SECRET_KEY to the value that it had where the backup was made. {LOST}"
    path = settings.DATA_DIR / "secret_key"
    draft = path.with_suffix(".new")
    draft.touch(mode=0o600)
    draft.write_text(manifest.secret_key)
    draft.replace(path)
    if settings.SECRET_KEY_IS_SET:
        return f"Set GUIDELIFE_SECRET_KEY to the backup's key, which is now in {path}. {LOST}"
    return ""
