"""The API's answers. Requests are read by the services' own input dataclasses."""

from datetime import datetime
from typing import Any

from django.db import models
from django.utils import timezone
from rest_framework import serializers

from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.fleet.history import load_histories
from lifecycle.fleet.models import Axis, DutyRevision, GuideType, Machine, Site
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.telemetry.models import Batch
from lifecycle.workflows.axes import entered_data


class OfAxis(serializers.ModelSerializer[Any]):
    """A row of an axis, with its times in the site's zone."""

    axis = serializers.CharField(source="axis.tag")
    site = serializers.CharField(source="axis.site.code")

    def to_representation(self, instance: Any) -> dict[str, Any]:
        with timezone.override(instance.axis.site.zone):
            return super().to_representation(instance)


class SiteSerializer(serializers.ModelSerializer[Site]):
    class Meta:
        model = Site
        exclude = ["code_key"]


class MachineSerializer(serializers.ModelSerializer[Machine]):
    site = serializers.CharField(source="site.code")

    class Meta:
        model = Machine
        fields = ["id", "site", "name", "area"]


class GuideTypeSerializer(serializers.ModelSerializer[GuideType]):
    site = serializers.CharField(source="site.code")
    guide = serializers.JSONField(source="spec")

    class Meta:
        model = GuideType
        fields = ["id", "site", "guide"]


class StatusSerializer(serializers.ModelSerializer[AxisStatus]):
    class Meta:
        model = AxisStatus
        exclude = ["axis", "site", "urgency", "search_text", "next_change_at"]


class AxisListSerializer(serializers.ListSerializer[Axis]):
    def to_representation(self, data: Any) -> list[Any]:
        axes = list(data.all() if isinstance(data, models.Manager) else data)
        self.histories = {history.axis.pk: history for history in load_histories(axes)}
        return super().to_representation(axes)


class AxisSerializer(serializers.Serializer[Axis]):
    """The fields of AxisInput, with id, guide_fitted_at, retired_at and status."""

    id = serializers.IntegerField()
    tag = serializers.CharField()
    retired_at = serializers.DateTimeField(allow_null=True)
    status = StatusSerializer()

    class Meta:
        list_serializer_class = AxisListSerializer

    def to_representation(self, instance: Axis) -> dict[str, Any]:
        history = getattr(self.parent, "histories", {}).get(instance.pk) or load_histories([instance])[0]
        fitted_at: datetime = history.start_of(history.guide).astimezone(instance.site.zone)
        with timezone.override(instance.site.zone):
            own = super().to_representation(instance)
        return {"id": instance.pk} | entered_data(history) | {"guide_fitted_at": fitted_at.isoformat()} | own


class DutyRevisionSerializer(OfAxis):
    class Meta:
        model = DutyRevision
        fields = ["id", "axis", "site", "effective_at", "duty", "recorded_at", "recorded_by", "voided_at"]


class ServiceSerializer(OfAxis):
    class Meta:
        model = ServiceRecord
        exclude = ["new_guide"]


class AlertSerializer(OfAxis):
    open = serializers.SerializerMethodField()
    assignee = serializers.CharField(source="assignee.username", allow_null=True)

    class Meta:
        model = Alert
        exclude = ["counts_from", "translations"]

    def get_open(self, alert: Alert) -> bool:
        return alert.closed_at is None


class BatchSerializer(serializers.ModelSerializer[Batch]):
    class Meta:
        model = Batch
        fields = ["id", "state", "accepted", "duplicate", "held", "rejected", "error", "received_at", "finished_at"]
