"""Readings, service records and alerts."""

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.mixins import RetrieveModelMixin
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView
from rest_framework.viewsets import GenericViewSet, ReadOnlyModelViewSet

from lifecycle.accounts.roles import Right
from lifecycle.api import filters, serializers
from lifecycle.api.access import Scoped
from lifecycle.condition.alerts import alerts
from lifecycle.condition.models import Alert
from lifecycle.maintenance.lubricants import warnings_for
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.maintenance.records import ServiceInput, services
from lifecycle.telemetry.batches import MAX_ROWS
from lifecycle.telemetry.models import Batch
from lifecycle.workflows import batches, servicing

READINGS = {
    "type": "array",
    "maxItems": MAX_ROWS,
    "items": {
        "type": "object",
        "required": ["axis", "at", "value"],
        "properties": {
            "axis": {"type": "string"},
            "site": {"type": "string"},
            "at": {"type": "string", "format": "date-time"},
            "value": {"type": ["number", "null"]},
            "reset": {"type": "boolean"},
        },
    },
}


class ReadingsView(Scoped, APIView):
    write_right = Right.SEND_READINGS

    @extend_schema(request={"application/json": READINGS}, responses={202: serializers.BatchSerializer})
    def post(self, request: Request) -> Response:
        """Stores the batch and answers. Its outcome is at batches/{id}/."""
        return Response(serializers.BatchSerializer(batches.submit_batch(self.actor, request.body)).data, 202)


class BatchViewSet(Scoped, RetrieveModelMixin, GenericViewSet[Batch]):
    serializer_class = serializers.BatchSerializer
    queryset = Batch.objects.defer("body")
    read_right = None  # A gateway reads its own batches.

    def get_object(self) -> Batch:
        if not batches.may_see(self.actor, batch := super().get_object()):
            raise Http404("No Batch matches the given query.")
        return batch


class ServiceViewSet(Scoped, ReadOnlyModelViewSet[ServiceRecord]):
    serializer_class = serializers.ServiceSerializer
    filterset_class = filters.ServiceFilter
    write_right = Right.SERVICE

    def get_queryset(self) -> QuerySet[ServiceRecord]:
        return services(self.actor)

    @extend_schema(request=ServiceInput, parameters=[OpenApiParameter("Idempotency-Key", location="header")])
    def create(self, request: Request) -> Response:
        record = servicing.log_service(self.actor, request.data, request.headers.get("Idempotency-Key", ""))
        return Response({**self.get_serializer(record).data, "warnings": warnings_for(record)}, 201)

    @extend_schema(request=servicing.VoidInput)
    @action(["POST"], detail=True)
    def void(self, request: Request, pk: str) -> Response:
        return Response(self.get_serializer(servicing.void_service(self.actor, self.get_object(), request.data)).data)


class AlertViewSet(Scoped, ReadOnlyModelViewSet[Alert]):
    serializer_class = serializers.AlertSerializer
    filterset_class = filters.AlertFilter

    def get_queryset(self) -> QuerySet[Alert]:
        return alerts(self.actor)
