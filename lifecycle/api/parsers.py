import json
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.parsers import BaseParser
from rest_framework.request import Request

from sizing import InvalidInput


class JsonParser(BaseParser):
    """Lets NaN through, so that its refusal can name the field, and keeps to Django's limit on size."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if len(body := stream.read(limit + 1)) > limit:
            raise RequestDataTooBig
        try:
            return json.loads(body)
        except (ValueError, RecursionError) as error:
            raise InvalidInput({"": f"The body is not JSON: {error}"}) from None


def fields_of(request: Request, *, ignoring: tuple[str, ...] = ()) -> dict[str, Any]:
    """`ignoring` names the fields that answers add, so that an answer can be sent back."""
    if not isinstance(request.data, dict):
        raise InvalidInput({"": "Must be an object with named fields."})
    return {name: value for name, value in request.data.items() if name not in ignoring}
