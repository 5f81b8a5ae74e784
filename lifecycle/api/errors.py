"""Refusals as {field: [cause]}. What concerns no one field is under "detail"."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.response import Response
from rest_framework.views import exception_handler

from lifecycle.common.errors import Conflict
from sizing import InvalidInput


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InvalidInput):
        body = {_encodable(path) or "detail": [_encodable(cause)] if path else _encodable(cause)
                for path, cause in error.problems.items()}  # fmt: skip
        return Response(body, 409 if isinstance(error, Conflict) else 400)
    if isinstance(error, RequestDataTooBig):
        return Response({"detail": f"A request has at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20} MB."}, 413)
    return exception_handler(error, context)


def _encodable(text: str) -> str:
    """JSON may carry half a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="replace").decode()
