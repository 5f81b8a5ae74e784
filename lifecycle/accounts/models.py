from datetime import timedelta

from django.contrib.auth.models import AbstractUser
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from lifecycle.accounts.roles import Role


class User(AbstractUser):
    """A superuser is an admin at every site, and can add sites. The whole name is in `first_name`."""

    link_asked_at = models.DateTimeField(null=True, blank=True, help_text="When a password link was last asked for.")
    link_language = models.CharField(max_length=10, blank=True)


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    site = models.ForeignKey("fleet.Site", models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "site"], name="one_role_a_site")]

    def __str__(self) -> str:
        return f"{self.user} as {self.role}"


class Token(models.Model):
    """Only a digest of the secret is kept. Without a site, the role holds at every site."""

    name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64, unique=True)
    role = models.CharField(max_length=20, choices=Role)
    site = models.ForeignKey("fleet.Site", models.CASCADE, null=True, related_name="tokens")
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True)
    expires_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()

    @property
    def expires_soon(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now() + timedelta(days=30)


class AuditEntry(models.Model):
    at = models.DateTimeField(default=timezone.now)
    actor = models.CharField(max_length=250)
    actor_key = models.CharField(max_length=50, db_default="", help_text="Such as user:7. Anyone can pick any name.")
    site = models.ForeignKey("fleet.Site", models.PROTECT, null=True, related_name="+", db_index=False)
    action = models.CharField(max_length=50)
    subject = models.CharField(max_length=80, help_text="The model and id, such as fleet.axis:7.")
    label = models.TextField()
    details = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    class Meta:
        indexes = [models.Index(fields=["site", "-at"]), models.Index(fields=["subject"]), models.Index(fields=["-at"])]

    def __str__(self) -> str:
        return f"{self.actor}: {self.action} {self.label}"
