from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Axis, Site


class AxisStatus(models.Model):
    """What assessment.assess last gave for an axis. Pages read this row."""

    class State(models.TextChoices):
        OVERDUE = "overdue", _("Overdue")
        DUE_SOON = "due_soon", _("Due soon")
        CHECK = "check", _("Check")
        OK = "ok", _("OK")
        RETIRED = "retired", _("Retired")

    axis = models.OneToOneField(Axis, models.CASCADE, primary_key=True, related_name="status")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_index=False)
    state = models.CharField(max_length=10, choices=State)
    urgency = models.FloatField(help_text="The larger of the two shares used, for sorting.")
    guide_name = models.CharField(max_length=200)
    search_text = models.TextField()
    measured_km = models.FloatField()
    estimated_km = models.FloatField()
    km_per_day = models.FloatField(null=True)
    rate_is_measured = models.BooleanField()
    duty_ratio = models.FloatField(null=True, help_text="Measured over declared travel, where they differ greatly.")
    life_state = models.CharField(max_length=10)
    life_km = models.FloatField(null=True)
    life_used = models.FloatField(null=True)
    end_of_life_on = models.DateField(null=True)
    lubricated_at = models.DateTimeField(null=True)
    km_since_lubrication = models.FloatField()
    lubrication_is_estimated = models.BooleanField()
    lubrication_used = models.FloatField()
    lubrication_due_on = models.DateField(null=True)
    interval_km = models.FloatField(null=True)
    interval_months = models.FloatField()
    computed_at = models.DateTimeField()
    next_change_at = models.DateTimeField(db_index=True)

    class Meta:
        indexes = [
            models.Index(fields=["site", "state", "-urgency", "axis"]),
            models.Index(fields=["state", "-urgency", "axis"]),
            models.Index(fields=["-urgency", "axis"]),
            models.Index(fields=["lubrication_due_on"]),
        ]

    def __str__(self) -> str:
        return f"Status of axis {self.pk}"

    @property
    def total_km(self) -> float:
        return self.measured_km + self.estimated_km


OPEN, CLOSED = models.Q(closed_at=None), models.Q(closed_at__isnull=False)
UNANSWERED = OPEN & models.Q(acknowledged_at=None)
INBOX_ORDER = ["level", "-level_since", "-id"]  # "due" sorts before "warning".


class Headcount(models.Model):
    """See census.py."""

    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    measure = models.CharField(max_length=5)
    bucket = models.CharField(max_length=10, blank=True)
    count = models.IntegerField()
    folded = models.BooleanField(db_index=True)

    def __str__(self) -> str:
        return f"{self.count:+} axes with {self.measure} {self.bucket}"


class Alert(models.Model):
    class Kind(models.TextChoices):
        REGREASE = "regrease", _("Regrease")
        INSPECTION = "inspection", _("Inspection")
        END_OF_LIFE = "end_of_life", _("End of life")
        METER_STALE = "meter_stale", _("Silent meter")
        METER_FAULT = "meter_fault", _("Meter fault")
        DESIGN_LIMIT = "design_limit", _("Design limit")

    class Level(models.TextChoices):
        WARNING = "warning", _("Warning")
        DUE = "due", _("Due")

    axis = models.ForeignKey(Axis, models.CASCADE, related_name="alerts")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_index=False)
    kind = models.CharField(max_length=20, choices=Kind)
    level = models.CharField(max_length=10, choices=Level)
    message = models.TextField()
    translations = models.JSONField(default=dict, help_text="The message in each language but English.")
    counts_from = models.DateTimeField(null=True, help_text="The regrease or fitting that the share is counted from.")
    opened_at = models.DateTimeField()
    level_since = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=250, blank=True)
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    snoozed_until = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["axis", "kind"], condition=models.Q(closed_at=None), name="one_open_alert")
        ]
        indexes = [
            models.Index(fields=INBOX_ORDER, condition=OPEN, name="open_alerts"),
            models.Index(fields=["site", *INBOX_ORDER], condition=OPEN, name="open_alerts_of_site"),
            models.Index(fields=INBOX_ORDER, condition=UNANSWERED, name="new_alerts"),
            models.Index(fields=["site", *INBOX_ORDER], condition=UNANSWERED, name="new_alerts_of_site"),
            models.Index(
                fields=["snoozed_until"], condition=OPEN & models.Q(snoozed_until__isnull=False), name="snoozed_alerts"
            ),
            models.Index(fields=["assignee", "site", *INBOX_ORDER], condition=OPEN, name="assigned_alerts"),
            models.Index(fields=["-closed_at", "-id"], condition=CLOSED, name="closed_alerts"),
            models.Index(fields=["site", "-closed_at", "-id"], condition=CLOSED, name="closed_alerts_of_site"),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} alert of {self.axis}"

    def get_absolute_url(self) -> str:
        return reverse("alert", args=[self.pk])

    @property
    def is_snoozed(self) -> bool:
        return self.closed_at is None and self.snoozed_until is not None and self.snoozed_until > timezone.now()

    @property
    def text(self) -> str:
        """The message in the reader's language."""
        return str(self.translations.get(get_language(), self.message))
