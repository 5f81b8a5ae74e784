"""Line protocol over HTTP, for Telegraf's outputs.http and outputs.influxdb_v2."""

from dataclasses import asdict

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.accounts.tokens import use_token
from lifecycle.api.access import BearerAuthentication, Scoped
from lifecycle.api.schema import BearerScheme
from lifecycle.connectors import influx
from lifecycle.connectors.lineprotocol import NS_PER
from lifecycle.connectors.models import Source

LINES = {"text/plain": {"type": "string", "example": "travel,axis=X1 value=1200.5 1767225600000000000"}}
PRECISION = OpenApiParameter("precision", enum=list(NS_PER), default="ns")
COUNT = {"type": "integer"}
BAD_LINE = {"type": "object", "properties": {"line": COUNT, "reason": {"type": "string"}}}
RECEIPT = {
    "type": "object",
    "properties": {
        "batches": {"type": "array", "items": COUNT},
        "readings": COUNT,
        "unmapped": COUNT,
        "rejected_count": COUNT,
        "rejected": {"type": "array", "items": BAD_LINE},
    },
}


class InfluxAuthentication(BearerAuthentication):
    """InfluxDB's clients write “Token” for “Bearer”."""

    def authenticate(self, request: Request) -> tuple[None, Actor] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "token":
            return super().authenticate(request)
        if (token := use_token(secret.strip())) is None:
            raise AuthenticationFailed(_("This token is unknown, expired or revoked."))
        return None, Actor.of_token(token)


class InfluxScheme(BearerScheme):
    target_class = "lifecycle.api.influx.InfluxAuthentication"
    name = "sourceToken"


class LinesView(Scoped, APIView):
    authentication_classes = [InfluxAuthentication]
    write_right = Right.SEND_READINGS

    @extend_schema(request=LINES, parameters=[PRECISION], responses={200: RECEIPT})
    def post(self, request: Request, pk: int) -> Response:
        """Takes line protocol, gzipped or not, for a Telegraf source. A bad line is skipped."""
        reachable = self.actor.scope(Source.objects.filter(kind=Source.Kind.INFLUX), Right.SEND_READINGS)
        source = get_object_or_404(reachable, pk=pk)
        if self.actor.key != f"token:{source.token_id}" and not self.actor.can(Right.ADMINISTER, source.site_id):
            raise PermissionDenied(_("This needs the source's own token, or an admin's."))
        try:
            receipt = influx.receive(source, request.body, request.query_params.get("precision", "ns"))
        except influx.TooLarge as error:
            return Response({"detail": str(error)}, 413)
        return Response(asdict(receipt) | {"rejected": [line._asdict() for line in receipt.rejected]}, 200)


class WriteView(LinesView):
    @extend_schema(request=LINES, parameters=[PRECISION], responses={204: None}, operation_id="influx_write")
    def post(self, request: Request, pk: int) -> Response:
        """The same, answered as InfluxDB 2 does. The organisation and bucket are ignored."""
        response = super().post(request, pk)
        return Response(status=204) if response.status_code == 200 else response


urlpatterns = [
    path("influx/<int:pk>/", LinesView.as_view(), name="influx"),
    path("influx/<int:pk>/api/v2/write", WriteView.as_view(), name="influx-write"),
]
