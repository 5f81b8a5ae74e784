from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone


class StoredFile(models.Model):
    """Kept in the database, so that web servers and workers need no shared folder."""

    name = models.CharField(max_length=255)
    size_bytes = models.BigIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.name


class Chunk(models.Model):
    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="chunks")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Part of file {self.file_id}"


class Job(models.Model):
    """Only its owner sees a job. It runs with the roles and the language that they had when they started it."""

    class State(models.TextChoices):
        PENDING = "pending"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=30)
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    owner_key = models.CharField(max_length=50, db_index=True)
    owner = models.JSONField()
    language = models.CharField(max_length=10)
    options = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    upload = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="jobs")
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    result = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    output = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="+")
    error = models.TextField(blank=True)
    attempts = models.IntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    leased_until = models.DateTimeField(help_text="After this, the sweep queues an unfinished job again.")
    finished_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["state", "leased_until"])]

    def __str__(self) -> str:
        return f"{self.kind.capitalize()} {self.pk}"

    @property
    def is_finished(self) -> bool:
        return self.finished_at is not None
