"""Apps, middleware, templates, languages and the API."""

from lifecycle.settings.environment import PACKAGE_DIR
from lifecycle.settings.security import OIDC_ISSUER

INSTALLED_APPS = [
    "lifecycle.cli",
    "lifecycle.heartbeat",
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
    "axes",  # django-axes, which throttles signing in. A machine's axes are in lifecycle.fleet.
    "allauth",  # Its tables are always there, so that a backup restores with or without OpenID Connect.
    "allauth.account",
    "allauth.socialaccount",
    *(["allauth.socialaccount.providers.openid_connect"] if OIDC_ISSUER else []),
]
MIDDLEWARE = [
    "lifecycle.operations.proxy.behind_proxy",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "lifecycle.operations.traffic.record_requests",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "lifecycle.web.middleware.ActorMiddleware",
    "lifecycle.web.middleware.limit_body",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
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


TIME_ZONE = "UTC"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch"), ("zh-hans", "简体中文")]
LANGUAGE_COOKIE_AGE = 365 * 86400
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
MAX_UPLOAD_BYTES = 501 * 2**20  # A file of 500 MB and the form around it.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # A duty of 100 phases with their loads.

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
