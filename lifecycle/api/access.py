"""Bearer tokens, and the right that each route asks for."""

from typing import Any

from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from lifecycle.accounts.actors import NOBODY, Actor
from lifecycle.accounts.roles import Right
from lifecycle.accounts.tokens import use_token


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[None, Actor] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = use_token(secret.strip())
        if token is None:
            raise AuthenticationFailed("This token is unknown, expired or revoked.")
        return None, Actor.of_token(token)

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class HasRight(BasePermission):
    """Lets in whoever holds the view's right at some site. Selectors and services then check the site itself."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Actor):
            return False
        if right := view.read_right if request.method in SAFE_METHODS else view.write_right:
            request.auth.require_anywhere(right)
        return True


class Scoped:
    read_right: Right | None = Right.VIEW
    write_right: Right | None = Right.PLAN
    lookup_value_regex = r"\d{1,18}"

    @property
    def actor(self) -> Actor:
        auth: object = getattr(getattr(self, "request", None), "auth", None)
        return auth if isinstance(auth, Actor) else NOBODY
