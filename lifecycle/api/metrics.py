from typing import Any

from django.http import HttpResponse
from prometheus_client import CONTENT_TYPE_LATEST
from rest_framework.request import Request
from rest_framework.views import APIView

from lifecycle.api.access import Scoped
from lifecycle.operations.metrics import exposition


class MetricsView(Scoped, APIView):
    schema = None  # Prometheus's format is no part of the API's document.

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A scraper accepts no JSON, which only refusals are in."""
        return super().perform_content_negotiation(request, force=True)

    def get(self, request: Request) -> HttpResponse:
        return HttpResponse(exposition(self.actor), CONTENT_TYPE_LATEST)
