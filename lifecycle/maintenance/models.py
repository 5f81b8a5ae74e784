from django.db import models
from django.utils import timezone

from lifecycle.fleet.models import Axis, FittedGuide


class ServiceRecord(models.Model):
    """Work done on an axis. A mistake is voided, never removed."""

    class Kind(models.TextChoices):
        REGREASE = "regrease"
        INSPECTION = "inspection"
        REPLACEMENT = "replacement"

    axis = models.ForeignKey(Axis, models.PROTECT, related_name="services", db_index=False)
    kind = models.CharField(max_length=20, choices=Kind)
    at = models.DateTimeField()
    lubricant = models.CharField(max_length=200, blank=True)
    quantity = models.FloatField(null=True, help_text="For each carriage.")
    quantity_unit = models.CharField(max_length=3, blank=True)
    notes = models.TextField(blank=True)
    new_guide = models.OneToOneField(FittedGuide, models.PROTECT, null=True, related_name="service")
    recorded_at = models.DateTimeField(default=timezone.now)
    recorded_by = models.CharField(max_length=250)
    voided_at = models.DateTimeField(null=True)
    voided_by = models.CharField(max_length=250, blank=True)
    void_reason = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["axis", "kind", "at"])]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.axis}"


class Receipt(models.Model):
    """Remembers a request's idempotency key, so that a retry or a double tap gets the first answer."""

    key = models.CharField(max_length=64, unique=True)
    request_digest = models.CharField(max_length=64)
    service = models.ForeignKey(ServiceRecord, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"Receipt for service {self.service_id}"
