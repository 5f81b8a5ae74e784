from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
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
