"""Settings, from the environment. docs/running.md lists them."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from lifecycle.common.datadir import data_dir, secret_key

django_stubs_ext.monkeypatch()
env = environ.Env()
PACKAGE_DIR = Path(__file__).resolve().parent
DATA_DIR = data_dir()
SECRET_KEY = env.str("GUIDELIFE_SECRET_KEY", "") or secret_key(DATA_DIR)
DEBUG = env.bool("GUIDELIFE_DEBUG", False)

BASE_URL = env.str("GUIDELIFE_BASE_URL", "").rstrip("/")
_base = urlsplit(BASE_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("GUIDELIFE_ALLOWED_HOSTS", default=[])]
if _base.hostname:
    ALLOWED_HOSTS.append(_base.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_base.scheme}://{_base.netloc}"]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _base.scheme == "https"

INSTALLED_APPS = [
    "lifecycle.cli",
    "lifecycle.accounts",
    "lifecycle.fleet",
    "lifecycle.telemetry",
    "lifecycle.maintenance",
    "lifecycle.jobs",
    "lifecycle.condition",
    "lifecycle.notify",
    "lifecycle.reports",
    "lifecycle.connectors",
    "lifecycle.web",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "lifecycle.web.middleware.ActorMiddleware",
]
ROOT_URLCONF = "lifecycle.urls"
WSGI_APPLICATION = "lifecycle.wsgi.application"

# A wheel carries the templates inside the package; a checkout has them beside it.
_templates = PACKAGE_DIR / "templates" if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_templates],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "lifecycle.web.templatetags.figures",
                *(f"django.templatetags.{name}" for name in ("i18n", "l10n", "static", "tz")),
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "lifecycle.web.forms.base.Renderer"
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # Serves from the installed packages, so there is no collectstatic step.

DATABASES: dict[str, Any] = {
    "default": env.db_url("DATABASE_URL")
    if env.str("DATABASE_URL", "")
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

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword", "UserAttributeSimilarity")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "dashboard"

TIME_ZONE = "UTC"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch"), ("zh-hans", "简体中文")]
LANGUAGE_COOKIE_AGE = 365 * 86400
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # A duty of 100 phases with their loads.

EMAIL_URL = env.str("GUIDELIFE_EMAIL_URL", "")
if EMAIL_URL:
    vars().update(env.email_url_config(EMAIL_URL))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("GUIDELIFE_EMAIL_FROM", "") or f"guidelife@{_base.hostname or 'localhost'}"
NOTIFY_ALLOW = env.list("GUIDELIFE_NOTIFY_ALLOW", default=[])

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "memory://localhost/"
BROKER_IN_PROCESS = CELERY_BROKER_URL.startswith("memory:")
CELERY_TASK_DEFAULT_QUEUE = env.str("GUIDELIFE_QUEUE", "guidelife")
SLOW_QUEUE = f"{CELERY_TASK_DEFAULT_QUEUE}.slow"  # So that a long import or a mail server never holds up readings.
CELERY_TASK_QUEUES = {name: {"routing_key": name} for name in (CELERY_TASK_DEFAULT_QUEUE, SLOW_QUEUE)}
CELERY_TASK_ROUTES = {"guidelife.slow.*": {"queue": SLOW_QUEUE}}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.05} if BROKER_IN_PROCESS else {}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_IMPORTS = [f"lifecycle.{name}.tasks" for name in ("workflows", "jobs", "notify", "reports", "imports")]
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # Keeps no file: what is due is in the database.
CELERY_BEAT_SCHEDULE = {
    task: {"task": f"guidelife.{task}", "schedule": every_s}
    for task, every_s in {"sweep": 15, "sweep_jobs": 15, "sweep_messages": 15, "mail_reports": 60}.items()
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["lifecycle.api.access.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["lifecycle.api.access.HasRight"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["lifecycle.api.parsers.JsonParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "lifecycle.api.paging.Paging",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "lifecycle.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Guidelife",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "POSTPROCESSING_HOOKS": [],
    "OAS_VERSION": "3.1.0",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": env.str("GUIDELIFE_LOG_LEVEL", "WARNING").upper()},
    "loggers": {"django": {"handlers": []}, "django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
