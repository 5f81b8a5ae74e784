"""A log line and a timing for each request."""

import logging
import time

from django.http import HttpRequest, HttpResponse
from prometheus_client import Histogram

from lifecycle.accounts.actors import Actor
from lifecycle.operations.proxy import Handler

log = logging.getLogger("guidelife.request")
DURATIONS = Histogram(
    "guidelife_request_duration_seconds",
    "Time to answer, in this web process.",
    ["route", "status"],
    buckets=(0.05, 0.15, 0.5, 1, 5),
    registry=None,
)


def record_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        start = time.perf_counter()
        response = get_response(request)
        seconds = time.perf_counter() - start
        # The route's name, not the path: some paths hold a secret, such as a password link.
        route = request.resolver_match.view_name if request.resolver_match else "none"
        DURATIONS.labels(route, f"{response.status_code // 100}xx").observe(seconds)
        if log.isEnabledFor(logging.INFO):
            fields = {
                "method": request.method,
                "route": route,
                "status": response.status_code,
                "duration_ms": round(seconds * 1000),
                "client": request.META.get("REMOTE_ADDR"),
                "actor": _actor_key(request),
            }
            log.info(" ".join(f"{name}=%s" for name in fields), *fields.values(), extra={"fields": fields})
        return response

    return middleware


def _actor_key(request: HttpRequest) -> str | None:
    """Only from what the request has loaded already: the database may be the reason that it failed."""
    if isinstance(actor := getattr(request, "auth", None), Actor):
        return actor.key
    user = getattr(request, "_cached_user", None)
    return f"user:{user.pk}" if user and user.pk else None
