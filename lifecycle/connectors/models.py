from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lifecycle.accounts.models import Token
from lifecycle.fleet.models import Axis, Site
from lifecycle.telemetry.meters import meter_in_use
from lifecycle.telemetry.models import Meter

SILENT_AFTER = timedelta(minutes=2)
SENDER_SILENT_AFTER = timedelta(hours=1)


class Source(models.Model):
    class Kind(models.TextChoices):
        MTCONNECT = "mtconnect", "MTConnect"
        MQTT = "mqtt", "MQTT"
        OPCUA = "opcua", "OPC UA"
        INFLUX = "influx", "Telegraf (Influx)"

    site = models.ForeignKey(Site, models.CASCADE, related_name="sources")
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    enabled = models.BooleanField(default=True)
    address = models.CharField(max_length=500, blank=True)
    username = models.CharField(max_length=200, blank=True)
    sealed_password = models.TextField(blank=True)
    ca_certificate = models.TextField(blank=True)
    client_id = models.CharField(max_length=200, blank=True)
    security = models.CharField(max_length=10, blank=True)
    certificate_login = models.BooleanField(default=False)
    certificate = models.TextField(blank=True, help_text="Ours, as PEM.")
    sealed_key = models.TextField(blank=True)
    trusted_certificate = models.TextField(blank=True, help_text="The server's, as PEM.")
    offered_certificate = models.TextField(blank=True, help_text="The server's, until an admin trusts it.")
    token = models.OneToOneField(Token, models.SET_NULL, null=True, related_name="+")

    offers = models.JSONField(default=list, help_text="What the source was seen to have, for mapping.")
    cursor = models.JSONField(default=dict, help_text="Where to resume. Written with the batch that it follows.")
    batch_ids = models.JSONField(default=list, help_text="The latest, to show what they rejected.")
    lease = models.CharField(max_length=32, blank=True, help_text="Only its holder may hand readings over.")
    lease_until = models.DateTimeField(default=timezone.now, db_index=True)
    failing = models.BooleanField(default=False)
    last_contact_at = models.DateTimeField(null=True)
    last_error = models.TextField(blank=True)
    last_error_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("source", args=[self.pk])

    @property
    def is_followed(self) -> bool:
        """Telegraf calls us; we call the others."""
        return self.kind != self.Kind.INFLUX

    @property
    def state(self) -> tuple[str, object]:
        """A style and a word."""
        patience = SILENT_AFTER if self.is_followed else SENDER_SILENT_AFTER
        if not self.enabled:
            return "retired", _("Paused")
        if self.offered_certificate and not self.trusted_certificate:
            return "check", _("Not trusted yet")
        if self.failing:
            return "overdue", _("Failing")
        if self.is_followed and not any(link.meter for link in self.links.all()):
            return "check", _("No axes yet")
        if self.last_contact_at is None:
            return "check", _("Waiting")
        if timezone.now() - self.last_contact_at > patience:
            return "due_soon", _("Silent")
        if self.last_error_at and self.last_contact_at - self.last_error_at < SILENT_AFTER:
            return "due_soon", _("Recent error")
        return "ok", _("Connected")


class Link(models.Model):
    """`key` is Device:item for MTConnect, a topic, a node id, or a series with its field."""

    source = models.ForeignKey(Source, models.CASCADE, related_name="links")
    axis = models.OneToOneField(Axis, models.CASCADE, related_name="link")
    key = models.CharField(max_length=500)
    value_path = models.CharField(max_length=200, blank=True)
    time_path = models.CharField(max_length=200, blank=True)
    meter_kind = models.CharField(max_length=10)

    def __str__(self) -> str:
        return f"{self.key} → {self.axis}"

    @property
    def meter(self) -> Meter | None:
        """None once the axis is retired or has another kind of meter, which would misread these values."""
        meter = meter_in_use(self.axis)
        return meter if meter and meter.kind == self.meter_kind and not self.axis.retired_at else None
