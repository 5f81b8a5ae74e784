"""Where this installation is: its folder, address, database, mail server and log."""

from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from lifecycle.common.datadir import data_dir, secret_key

env = environ.Env()


def address(name: str, *schemes: str) -> SplitResult:
    """Empty where the variable is. A refusal does not repeat the value, which may hold a password."""
    try:
        parts = urlsplit(text := env.str(name, "").strip())
        parts.port  # noqa: B018  Reading it checks it.
    except ValueError:
        raise ImproperlyConfigured(f"{name} is not a valid URL. Percent-encode any / # ? in a password.") from None
    if text and (parts.scheme not in schemes or "://" not in text):
        raise ImproperlyConfigured(f"{name} must start with {' or '.join(f'{each}://' for each in schemes)}")
    return parts


def names(name: str) -> list[str]:
    return env.str(name, "").replace(",", " ").split()


def choice(name: str, default: str, *others: str) -> str:
    if (value := env.str(name, "").strip().lower() or default) not in (default, *others):
        raise ImproperlyConfigured(f"{name} must be one of {', '.join((default, *others))}.")
    return value


PACKAGE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = data_dir()
SECRET_KEY_IS_SET = bool(env.str("GUIDELIFE_SECRET_KEY", ""))
SECRET_KEY = env.str("GUIDELIFE_SECRET_KEY") if SECRET_KEY_IS_SET else secret_key(DATA_DIR)
DEBUG = env.bool("GUIDELIFE_DEBUG", False)

base_url = address("GUIDELIFE_BASE_URL", "https", "http")
BASE_URL = base_url.geturl().rstrip("/")

DATABASES: dict[str, Any] = {
    "default": env.db_url("DATABASE_URL")
    if address("DATABASE_URL", "postgres", "postgresql", "psql", "pgsql", "sqlite").scheme
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "guidelife.sqlite3"}
}
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # IMMEDIATE makes writers queue; a deferred transaction fails at once when it meets another writer.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

EMAIL_URL = env.str("GUIDELIFE_EMAIL_URL", "")
if address("GUIDELIFE_EMAIL_URL", *env.EMAIL_SCHEMES).scheme:
    vars().update(env.email_url_config(EMAIL_URL))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("GUIDELIFE_EMAIL_FROM", "") or f"guidelife@{base_url.hostname or 'localhost'}"
NOTIFY_ALLOW = names("GUIDELIFE_NOTIFY_ALLOW")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
        "json": {"()": "lifecycle.operations.logs.JsonFormatter"},
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": choice("GUIDELIFE_LOG_FORMAT", "plain", "json")}
    },
    "root": {
        "handlers": ["console"],
        "level": choice("GUIDELIFE_LOG_LEVEL", "warning", "debug", "info", "error", "critical").upper(),
    },
    "loggers": {
        "django": {"handlers": []},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "axes": {"level": "WARNING"},
    },
}
