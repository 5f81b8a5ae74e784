"""Host names, HTTPS, the content security policy and signing in. docs/security.md explains them."""

import ipaddress
from datetime import timedelta

from django.core.exceptions import ImproperlyConfigured

from lifecycle.settings.environment import address, base_url, env, names

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *names("GUIDELIFE_ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = []
if base_url.hostname:
    ALLOWED_HOSTS.append(f"[{base_url.hostname}]" if ":" in base_url.hostname else base_url.hostname)
    CSRF_TRUSTED_ORIGINS.append(f"{base_url.scheme}://{base_url.netloc}")
try:
    TRUSTED_PROXIES = [ipaddress.ip_network(each, strict=False) for each in names("GUIDELIFE_TRUSTED_PROXIES")]
except ValueError as error:
    raise ImproperlyConfigured(f"GUIDELIFE_TRUSTED_PROXIES takes addresses and networks: {error}.") from None

HTTPS = base_url.scheme == "https"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_SSL_HOST = base_url.netloc or None
# A program has sent its token by the time it could be redirected, and would repeat a POST as a GET.
SECURE_REDIRECT_EXEMPT = [r"^api/", r"^healthz$", r"^metrics$"]
SECURE_HSTS_SECONDS = 180 * 86400 if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["lifecycle.accounts.throttling.Throttle", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword", "UserAttributeSimilarity")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "dashboard"
PASSWORD_RESET_TIMEOUT = 3 * 86400

# By name and address together: a stranger cannot lock a user out, nor one user a whole plant behind one address.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_CLIENT_IP_CALLABLE = "lifecycle.accounts.throttling.client_address"
AXES_USERNAME_CALLABLE = "lifecycle.accounts.throttling.tried_name"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"

_issuer = address("GUIDELIFE_OIDC_ISSUER", "https", "http")
OIDC_ISSUER = _issuer.geturl().rstrip("/")
OIDC_NAME = env.str("GUIDELIFE_OIDC_NAME", "") or _issuer.hostname
_client = {
    "name": OIDC_NAME,
    "provider_id": OIDC_ISSUER,  # A person's id means something only at the provider that gave it.
    "client_id": env.str("GUIDELIFE_OIDC_CLIENT_ID", ""),
    "secret": env.str("GUIDELIFE_OIDC_CLIENT_SECRET", ""),
    "settings": {"server_url": OIDC_ISSUER, "oauth_pkce_enabled": True},
}
if bool(OIDC_ISSUER) != bool(_client["client_id"]):
    raise ImproperlyConfigured("OpenID Connect needs both GUIDELIFE_OIDC_ISSUER and GUIDELIFE_OIDC_CLIENT_ID.")
if _issuer.scheme == "http" and _issuer.hostname not in ("localhost", "127.0.0.1", "::1"):
    raise ImproperlyConfigured("GUIDELIFE_OIDC_ISSUER must start with https://, as TLS vouches for its answers.")
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_client]}} if OIDC_ISSUER else {}
SOCIALACCOUNT_ADAPTER = "lifecycle.web.oidc.Adapter"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # Plotly and the API reference write styles as they draw.
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
        # Browsers apply this to redirects too, and a provider may pass the browser on to further hosts.
        "form-action": ["'self'", *([f"{_issuer.scheme}:"] if OIDC_ISSUER else [])],
    }
}
