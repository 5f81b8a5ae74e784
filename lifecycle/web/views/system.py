"""Routes that need no sign-in: the health check and plotly.js."""

import gzip
from functools import cache
from importlib.resources import files

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.vary import vary_on_headers


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "The database does not answer."}, status=503)
    return JsonResponse({"status": "ok"})


@cache
def _packed_plotly() -> bytes:
    return gzip.compress(files("plotly").joinpath("package_data", "plotly.min.js").read_bytes(), 6)


@login_not_required
@cache_control(public=True, max_age=7 * 86400)
@vary_on_headers("Accept-Encoding")
def plotly_js(request: HttpRequest) -> HttpResponse:
    """From the installed package, and compressed: it is some megabytes, and phones load it too."""
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(_packed_plotly(), "text/javascript; charset=utf-8", headers={"Content-Encoding": "gzip"})
    return HttpResponse(gzip.decompress(_packed_plotly()), "text/javascript; charset=utf-8")
