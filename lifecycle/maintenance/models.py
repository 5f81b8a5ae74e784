from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Axis, FittedGuide


class ServiceRecord(models.Model):
    """Work done on an axis. A mistake is voided, never removed."""

    class Kind(models.TextChoices):
        REGREASE = "regrease", _("Regrease")
        INSPECTION = "inspection", _("Inspection")
        REPLACEMENT = "replacement", _("Replacement")

    class Condition(models.TextChoices):
        GOOD = "good", _("Good")
        DRY = "dry", _("Dry")
        DIRTY = "dirty", _("Dirty")
        ROUGH = "rough", _("Noisy or rough")
        DAMAGED = "damaged", _("Damaged")

    class Cause(models.TextChoices):
        PLANNED = "planned", _("Planned")
        FAILED = "failed", _("Failed")

    class FailureMode(models.TextChoices):
        FATIGUE = "fatigue", _("Fatigue (pitting, flaking)")
        LUBRICATION = "lubrication", _("Lack of lubricant")
        CONTAMINATION = "contamination", _("Contamination")
        CORROSION = "corrosion", _("Corrosion")
        OVERLOAD = "overload", _("Crash or overload")
        MISALIGNMENT = "misalignment", _("Misalignment")
        OTHER = "other", _("Other or unknown")

    axis = models.ForeignKey(Axis, models.PROTECT, related_name="services", db_index=False)
    kind = models.CharField(max_length=20, choices=Kind)
    at = models.DateTimeField()
    lubricant = models.CharField(max_length=200, blank=True)
    quantity = models.FloatField(null=True, help_text="For each carriage.")
    quantity_unit = models.CharField(max_length=3, blank=True)
    notes = models.TextField(blank=True)
    condition = models.CharField(max_length=10, choices=Condition, blank=True)
    cause = models.CharField(max_length=10, choices=Cause, blank=True, help_text="Of a replacement, where known.")
    failure_mode = models.CharField(max_length=20, choices=FailureMode, blank=True)
    done_by = models.CharField(max_length=200, blank=True, help_text="Where that is not who recorded it.")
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

    @property
    def worker(self) -> str:
        return self.done_by or self.recorded_by


class Receipt(models.Model):
    """Remembers a request's idempotency key, so that a retry or a double tap gets the first answer."""

    key = models.CharField(max_length=64, unique=True)
    request_digest = models.CharField(max_length=64)
    service = models.ForeignKey(ServiceRecord, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"Receipt for service {self.service_id}"
