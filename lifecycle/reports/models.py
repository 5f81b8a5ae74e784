from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Site


class Price(models.Model):
    """What a site pays for a spare part or a lubricant, and how long it waits for it. Either may be left open."""

    class Unit(models.TextChoices):
        PIECE = "piece", _("pieces")
        CM3 = "cm3", "cm³"
        G = "g", "g"

    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_index=False)
    item = models.CharField(max_length=200)
    item_key = models.TextField()
    unit = models.CharField(max_length=5, choices=Unit)
    amount = models.DecimalField(max_digits=12, decimal_places=2, null=True)
    pack_size = models.FloatField(default=1, help_text="How many units the amount buys.")
    currency = models.CharField(max_length=3, blank=True)
    lead_time_days = models.PositiveSmallIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "item_key", "unit"], name="one_price_an_item")]

    def __str__(self) -> str:
        return f"Price of {self.item}"


class Schedule(models.Model):
    """A report that is mailed each week or month."""

    class Frequency(models.TextChoices):
        WEEKLY = "weekly", _("Every Monday")
        MONTHLY = "monthly", _("On the first of each month")

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="+", help_text="Null for all the owner's.")
    report = models.CharField(max_length=20)
    options = models.JSONField(default=dict)
    format = models.CharField(max_length=4)
    frequency = models.CharField(max_length=10, choices=Frequency)
    language = models.CharField(max_length=10)
    to_owner = models.BooleanField()
    other_recipients = models.JSONField(default=list)
    next_at = models.DateTimeField(db_index=True)
    leased_until = models.DateTimeField(help_text="Until then, a worker has been asked to send what is due.")
    sent_at = models.DateTimeField(null=True)
    problem = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.frequency.capitalize()} {self.report} report"
