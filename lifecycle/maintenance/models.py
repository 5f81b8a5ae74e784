from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Axis, FittedGuide, Site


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


class Photo(models.Model):
    """In the database, so that a backup holds it and web servers need no shared folder."""

    service = models.OneToOneField(ServiceRecord, models.CASCADE, primary_key=True, related_name="photo")
    jpeg = models.BinaryField()

    def __str__(self) -> str:
        return f"Photo of service {self.pk}"


class Round(models.Model):
    site = models.ForeignKey(Site, models.PROTECT, related_name="rounds")
    name = models.CharField(max_length=200)
    due_by = models.DateField()
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    created_by = models.CharField(max_length=250)
    closed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.pk])


class Stop(models.Model):
    """Whether it is done follows from the service records, so work logged or voided anywhere shows here."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="stops")
    axis = models.ForeignKey(Axis, models.CASCADE, related_name="stops")
    kind = models.CharField(max_length=20, choices=ServiceRecord.Kind)
    due_on = models.DateField()
    skip_reason = models.CharField(max_length=200, blank=True)
    skipped_by = models.CharField(max_length=250, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "axis", "kind"], name="one_stop_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.axis}"


class CalendarFeed(models.Model):
    """Calendar programs cannot sign in, so a secret in the address stands for the user. Only its digest is kept."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    language = models.CharField(max_length=10)

    def __str__(self) -> str:
        return f"Calendar feed of {self.user}"
