"""Prometheus metrics. All but the request timings come from the database, so any web process gives the same."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from django.db.models import Count, Min, QuerySet
from django.utils import timezone
from prometheus_client import CollectorRegistry, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.condition.selectors import work_is_behind
from lifecycle.heartbeat.models import Heartbeat
from lifecycle.jobs.models import Job
from lifecycle.notify.outbox import unsent
from lifecycle.operations.traffic import DURATIONS
from lifecycle.telemetry.models import Batch


def exposition(actor: Actor) -> bytes:
    actor.require(Right.VIEW, None)
    registry = CollectorRegistry()
    registry.register(Plant())
    registry.register(DURATIONS)
    return generate_latest(registry)


class Plant(Collector):
    def collect(self) -> Iterator[Metric]:
        now = timezone.now()
        yield from _backlog("pending_batches", Batch.objects.filter(state=Batch.State.PENDING), "received_at")
        yield from _backlog("unsent_messages", unsent(), "created_at")
        yield from _backlog("pending_jobs", Job.objects.filter(state=Job.State.PENDING), "created_at")
        yield from _backlog("due_statuses", AxisStatus.objects.filter(next_change_at__lte=now), "next_change_at")
        failed = Batch.objects.filter(state=Batch.State.FAILED).count()
        yield GaugeMetricFamily("guidelife_failed_batches", "Batches that could not be counted.", failed)
        yield GaugeMetricFamily("guidelife_out_of_date", "1 while the dashboard warns.", work_is_behind())
        beats = GaugeMetricFamily("guidelife_heartbeat_age_seconds", "Since scheduled work last ran.", labels=["queue"])
        for each in Heartbeat.objects.all():
            beats.add_metric([each.queue], (now - each.at).total_seconds())
        yield beats
        yield _counts("axes", AxisStatus.objects.all(), state=AxisStatus.State.values)
        yield _counts(
            "open_alerts", Alert.objects.filter(closed_at=None), kind=Alert.Kind.values, level=Alert.Level.values
        )


def _backlog(name: str, rows: QuerySet[Any], since: str) -> Iterator[Metric]:
    found, words = rows.aggregate(count=Count("pk"), oldest=Min(since)), name.replace("_", " ")
    age_s = (timezone.now() - found["oldest"]).total_seconds() if found["oldest"] else 0
    yield GaugeMetricFamily(f"guidelife_{name}", f"The number of {words}.", found["count"])
    yield GaugeMetricFamily(f"guidelife_{name}_age_seconds", f"The wait of the oldest of the {words}.", age_s)


def _counts(name: str, rows: QuerySet[Any], **labels: list[str]) -> Metric:
    """With the zeros, so that no series comes and goes."""
    metric = GaugeMetricFamily(f"guidelife_{name}", f"The number of {name.replace('_', ' ')}.", labels=list(labels))
    counts = {row[:-1]: row[-1] for row in rows.values_list(*labels).annotate(Count("pk"))}
    for values in product(*labels.values()):
        metric.add_metric(values, counts.get(values, 0))
    return metric
