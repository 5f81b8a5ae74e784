from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Axis
from lifecycle.telemetry.verdicts import DOUBTFUL, INTEGER_MAXIMA, Cursor, Review, State

KM_PER_UNIT = {"um": 1e-9, "mm": 1e-6, "m": 1e-3, "km": 1.0, "in": 25.4e-6}
COUNTS = {"cycles": _("cycles"), "strokes": _("strokes"), "hours": _("hours")}
DISPLACED = ~models.Q(at=models.F("order_at"))
STUCK_AFTER = timedelta(hours=1)


class Meter(models.Model):
    class Kind(models.TextChoices):
        ODOMETER = "odometer", _("Odometer (running distance)")
        CYCLES = "cycles", _("Cycle counter (there and back)")
        STROKES = "strokes", _("Stroke counter (one way)")
        HOURS = "hours", _("Hours in motion")
        DISTANCE = "distance", _("Distance since the reading before")
        POSITION = "position", _("Position")

    axis = models.ForeignKey(Axis, models.CASCADE, related_name="meters")
    kind = models.CharField(max_length=10, choices=Kind)
    unit = models.CharField(max_length=2, blank=True)
    rollover = models.FloatField(null=True)
    restarts = models.BooleanField(default=False)
    scale = models.FloatField(default=1)
    source_key = models.CharField(max_length=200, blank=True)
    stale_after_hours = models.FloatField(default=96)
    created_at = models.DateTimeField(default=timezone.now)
    swapped_in_at = models.DateTimeField(null=True, help_text="Earlier readings belong to the meter before.")
    retired_at = models.DateTimeField(null=True)

    # Derived from the readings, so that a new one needs no look at the old. Amounts are in the meter's own unit.
    rules_key = models.CharField(max_length=64, blank=True)
    total = models.FloatField(default=0)
    marks = models.JSONField(default=dict, help_text="The total at each instant that the status last asked about.")
    outages = models.JSONField(default=dict, help_text="End → start of each silence that lost the count.")
    sampling = models.JSONField(default=dict, help_text="Of a position meter: sampling.Sampling.")
    held_count = models.IntegerField(default=0)
    restart_count = models.IntegerField(default=0)
    first_at = models.DateTimeField(null=True)
    latest_at = models.DateTimeField(null=True, help_text="No stored reading is later than this.")
    merged_until = models.DateTimeField(null=True, help_text="Readings up to here are compacted, and final.")
    compacted_until = models.DateTimeField(null=True, help_text="Retention has looked at the readings up to here.")
    cursor_at = models.DateTimeField(null=True)
    cursor_value = models.FloatField(null=True)
    changed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["axis"], condition=models.Q(retired_at=None), name="one_meter_in_use")
        ]

    def __str__(self) -> str:
        return f"{self.kind} meter of {self.axis}"

    @property
    def is_counter(self) -> bool:
        return self.kind not in (self.Kind.DISTANCE, self.Kind.POSITION)

    @property
    def unit_label(self) -> str:
        return self.unit.replace("um", "µm") or str(COUNTS[self.kind])

    @property
    def cursor(self) -> Cursor | None:
        return Cursor(self.cursor_at, self.cursor_value, self.changed_at) if self.cursor_at else None

    @cursor.setter
    def cursor(self, cursor: Cursor | None) -> None:
        self.cursor_at, self.cursor_value, self.changed_at = cursor or (None, None, None)

    @property
    def is_stuck(self) -> bool:
        if not (self.is_counter and self.cursor_at and self.changed_at):
            return False
        return self.cursor_value in INTEGER_MAXIMA and self.cursor_at - self.changed_at >= STUCK_AFTER

    @property
    def measured_until(self) -> datetime | None:
        """Held, unavailable and stuck readings measure nothing."""
        return self.changed_at if self.cursor_value is None or self.is_stuck else self.cursor_at

    @property
    def stale_at(self) -> datetime:
        return (self.measured_until or self.created_at) + timedelta(hours=self.stale_after_hours)


class Reading(models.Model):
    """Kept as sent. `state`, `step` and `since_at` are derived, as in verdicts.Verdict."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="readings", db_index=False, db_constraint=False)
    at = models.DateTimeField()
    order_at = models.DateTimeField()
    since_at = models.DateTimeField(null=True)
    value = models.FloatField(null=True)
    step = models.FloatField()
    repeat = models.IntegerField(help_text="Numbers the positions that share one time stamp; negative for gaps.")
    state = models.SmallIntegerField(choices=State)
    review = models.SmallIntegerField(choices=Review)
    reset = models.BooleanField()

    class Meta:
        # Each index that holds every row slows ingest, so one serves order and uniqueness.
        constraints = [
            models.UniqueConstraint(fields=["meter", "order_at", "at", "repeat"], name="one_reading_a_place"),
            models.UniqueConstraint(
                fields=["meter", "at", "repeat"], condition=DISPLACED, name="one_displaced_reading"
            ),
        ]
        indexes = [
            models.Index(
                fields=["meter"], condition=models.Q(state__in=list(map(int, DOUBTFUL))), name="reading_doubt"
            ),
        ]

    def __str__(self) -> str:
        return f"Reading {self.value} at {self.at:%Y-%m-%d %H:%M:%S} UTC"

    @property
    def is_doubtful(self) -> bool:
        return self.state in DOUBTFUL


class DailyTravel(models.Model):
    """A day is the site's; the amount is in the meter's own unit."""

    meter = models.ForeignKey(Meter, models.CASCADE, related_name="days", db_index=False)
    day = models.DateField()
    amount = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["meter", "day"], name="one_total_a_day")]

    def __str__(self) -> str:
        return f"Travel on {self.day}"


class Batch(models.Model):
    """Readings as they came, committed before the sender is answered."""

    class State(models.TextChoices):
        PENDING = "pending"
        DONE = "done"
        FAILED = "failed"

    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    sender = models.CharField(max_length=250)
    sender_key = models.CharField(max_length=50)
    site_ids = models.JSONField(null=True, help_text="Where the sender could send at the time; null for everywhere.")
    body = models.BinaryField()
    row_count = models.IntegerField(default=0)
    received_at = models.DateTimeField(default=timezone.now)
    queued_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    attempts = models.IntegerField(default=0)
    accepted = models.IntegerField(default=0)
    duplicate = models.IntegerField(default=0)
    held = models.IntegerField(default=0)
    rejected = models.JSONField(default=list)
    error = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "queued_at"]), models.Index(fields=["state", "sender_key", "id"])]

    def __str__(self) -> str:
        return f"Batch {self.pk}"
