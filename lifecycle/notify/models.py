import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from lifecycle.condition.models import Alert
from lifecycle.fleet.models import Site
from lifecycle.jobs.models import StoredFile


class Destination(models.Model):
    """Where messages go. One with a user is that user's own, and mails the address of their account."""

    class Kind(models.TextChoices):
        EMAIL = "email", _("E-mail")
        WEBHOOK = "webhook", _("Webhook")
        APPRISE = "apprise", _("Chat or push service")

    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="+", help_text="None: for any site.")
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="destination")
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    address = models.TextField(blank=True, help_text="A URL here is a credential.")
    hint = models.CharField(max_length=260, blank=True, help_text="What may be shown of the address.")
    secret = models.CharField(max_length=100, blank=True)
    language = models.CharField(max_length=10)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("subscriptions") if self.user_id else reverse("destination", args=[self.pk])


class Subscription(models.Model):
    """What a destination hears of a site. A level is the lowest that is wanted; an empty one means none."""

    destination = models.ForeignKey(Destination, models.CASCADE, related_name="subscriptions", db_index=False)
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    at_once_level = models.CharField(max_length=10, choices=Alert.Level, blank=True)
    digest_level = models.CharField(max_length=10, choices=Alert.Level, blank=True)
    digest_hour = models.PositiveSmallIntegerField(default=7)
    next_digest_at = models.DateTimeField(null=True, db_index=True)
    escalate_after_hours = models.PositiveSmallIntegerField(null=True)
    escalated_until = models.DateTimeField(null=True, help_text="Alerts that fell due up to here were looked at.")
    escalated = models.ManyToManyField(Alert, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["destination", "site"], name="one_subscription_a_site")]

    def __str__(self) -> str:
        return f"{self.destination} at {self.site}"


class Purpose(models.TextChoices):
    ALERTS = "alerts", _("Alerts")
    ESCALATION = "escalation", _("Escalation")
    ASSIGNMENT = "assignment", _("Assignment")
    REMINDER = "reminder", _("End of a snooze")
    DIGEST = "digest", _("Daily digest")
    TEST = "test", _("Test")
    MAIL = "mail", _("Mail")


class Cause(models.TextChoices):
    """Why an attempt sent nothing."""

    SETTLED = "settled", _("No alert was left to report.")
    UNWANTED = "unwanted", _("The destination or its subscription was removed, or its user has no access any more.")
    OVERTAKEN = "overtaken", _("A newer digest took its place.")
    NO_MAIL_SERVER = "no_mail_server", _("No mail server is set. The operator sets one with GUIDELIFE_EMAIL_URL.")
    NO_ADDRESS = "no_address", _("The account has no e-mail address.")
    BAD_ADDRESS = "bad_address", _("The address was refused.")
    PRIVATE = "private", _("This is a private address. The operator can allow it with GUIDELIFE_NOTIFY_ALLOW.")
    UNSUPPORTED = "unsupported", _("Only Apprise's web services can be used, and none that reads a file on the server.")
    UNREACHABLE = "unreachable", _("The server could not be reached, or did not answer in time.")
    CERTIFICATE = "certificate", _("No trusted, encrypted connection could be made.")
    REFUSED = "refused", _("The server did not accept the message.")
    BROKEN = "broken", _("Sending failed unexpectedly. The server's log has the details.")


class Delivery(models.Model):
    """One message. A plain mail brings its text; the others are worded at each attempt, from what holds then."""

    class State(models.TextChoices):
        GATHERING = "gathering", _("Gathering")
        PENDING = "pending", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", pgettext_lazy("delivery", "Failed")
        DROPPED = "dropped", _("Not needed")

    uid = models.UUIDField(default=uuid.uuid4, help_text="The same at each attempt, so receivers can spot a repeat.")
    key = models.TextField(unique=True, default=uuid.uuid4)
    purpose = models.CharField(max_length=10, choices=Purpose)
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="+", db_index=False)
    destination = models.ForeignKey(Destination, models.SET_NULL, null=True, related_name="deliveries")
    to = models.TextField(help_text="The address of a plain mail; otherwise the destination's name.")
    subject = models.TextField(blank=True)
    body = models.TextField(blank=True)
    attachments = models.ManyToManyField(StoredFile, related_name="+")
    attempts = models.IntegerField(default=0)
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    detail = models.CharField(max_length=100, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now, help_text="The next attempt, or the end of a sender's lease.")
    finished_at = models.DateTimeField(null=True, db_index=True)

    class Meta:
        indexes = [
            models.Index(fields=["due_at"], condition=models.Q(finished_at=None), name="unsent_deliveries"),
            models.Index(fields=["site", "-id"]),
        ]

    def __str__(self) -> str:
        return f"Message {self.pk}"


class Notice(models.Model):
    """An alert that a destination is to hear of. Those that arrive together share one delivery."""

    destination = models.ForeignKey(Destination, models.CASCADE, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_index=False)
    purpose = models.CharField(max_length=10, choices=Purpose)
    alert = models.ForeignKey(Alert, models.CASCADE, related_name="notices")
    created_at = models.DateTimeField()
    delivery = models.ForeignKey(Delivery, models.CASCADE, null=True, related_name="notices")

    def __str__(self) -> str:
        return f"Notice {self.pk}"


class Comment(models.Model):
    alert = models.ForeignKey(Alert, models.CASCADE, related_name="comments")
    at = models.DateTimeField(default=timezone.now)
    author = models.CharField(max_length=250)
    text = models.TextField()

    def __str__(self) -> str:
        return f"Comment {self.pk}"
