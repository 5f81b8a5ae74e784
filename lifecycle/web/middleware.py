from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.functional import SimpleLazyObject

from lifecycle.accounts.actors import NOBODY, Actor


class PageRequest(HttpRequest):
    actor: Actor


class ActorMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: PageRequest) -> HttpResponse:
        def actor() -> Actor:
            return Actor.of_user(request.user) if request.user.is_authenticated else NOBODY

        request.actor = SimpleLazyObject(actor)  # type: ignore[assignment]
        return self.get_response(request)


def limit_body(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Django's own limit leaves files out. Only a signed-in user may send a large one; the API answers for itself."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        size_bytes = int(length) if length.isdecimal() else 0
        if size_bytes > settings.DATA_UPLOAD_MAX_MEMORY_SIZE and not request.path.startswith("/api/"):
            is_upload = request.content_type == "multipart/form-data" and request.user.is_authenticated
            if not is_upload or size_bytes > settings.MAX_UPLOAD_BYTES:
                return render(request, "413.html", status=413)
        return get_response(request)

    return middleware
