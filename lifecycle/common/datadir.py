"""The folder that holds the SQLite database and the secret key."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock
from platformdirs import user_data_path


def data_dir() -> Path:
    folder = Path(os.environ.get("GUIDELIFE_DATA_DIR") or user_data_path("guidelife", appauthor=False))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot use {folder} for data: {error.strerror}. Set GUIDELIFE_DATA_DIR.") from None
    return folder


def secret_key(folder: Path) -> str:
    """Made at the first start. The lock keeps processes that start together from making one each."""
    path = folder / "secret_key"
    with FileLock(folder / "secret_key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()
