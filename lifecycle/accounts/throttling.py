"""How django-axes counts failed sign-ins."""

from collections.abc import Mapping
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.models import AccessAttempt
from django.http import HttpRequest


class Throttle(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """Code that checks a password without a request has no client to throttle."""
        if request is not None:
            super().authenticate(request, **credentials)


def client_address(request: HttpRequest) -> str | None:
    return request.META.get("REMOTE_ADDR")


def tried_name(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """Cut to the length of its column, as the sign-in form passes on any length."""
    return str((credentials or {}).get("username") or "")[:255]


def end_pause(username: str) -> None:
    AccessAttempt.objects.filter(username=username).delete()
