from django.db import models


class Heartbeat(models.Model):
    """Written by a scheduled task, so it shows that the scheduler, the broker and a worker of the queue all run."""

    class Queue(models.TextChoices):
        READINGS = "readings"
        SLOW = "slow"

    queue = models.CharField(max_length=10, choices=Queue, primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Heartbeat of {self.queue}"
