"""Refusals as {field: [cause]}. What concerns no one field is under "detail"."""

import logging
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework.response import Response
from rest_framework.views import exception_handler

from lifecycle.common.errors import Conflict
from sizing import InvalidInput

log = logging.getLogger(__name__)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InvalidInput):
        body = {_encodable(path) or "detail": [_encodable(cause)] if path else _encodable(cause)
                for path, cause in error.problems.items()}  # fmt: skip
        return Response(body, 409 if isinstance(error, Conflict) else 400)
    if isinstance(error, RequestDataTooBig):
        return Response({"detail": f"A request has at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20} MB."}, 413)
    if isinstance(error, OperationalError | InterfaceError):
        log.error("The database failed.", exc_info=error)
        return Response({"detail": "The database does not answer. Try again."}, 503, headers={"Retry-After": "5"})
    return exception_handler(error, context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "There is no such route. See /api/v1/docs/."}, status=404)
    return page_not_found(request, exception)


def _encodable(text: str) -> str:
    """JSON may carry half a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="replace").decode()
