"""What the figures are compared with, on the same database. Import this after Django is set up."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime

from django.db import connection, models, transaction
from rest_framework import serializers

from lifecycle.telemetry.models import Meter, Reading
from lifecycle.workflows.settling import settle_all

Rows = Sequence[tuple[int, datetime, float]]


class Plain(models.Model):
    meter = models.ForeignKey(Meter, models.DO_NOTHING, related_name="+")
    at = models.DateTimeField()
    value = models.FloatField()

    class Meta:
        app_label = "benchmark"
        unique_together = [("meter", "at")]

    def __str__(self) -> str:
        return str(self.value)


class Stock(serializers.ModelSerializer):
    class Meta:
        model = Plain
        fields = ["meter", "at", "value"]


@contextmanager
def _raw_table(seconds: dict[str, float], name: str) -> Iterator[object]:
    with connection.cursor() as cursor:
        cursor.execute("CREATE TABLE raw (meter bigint, at timestamptz, value float8, PRIMARY KEY (meter, at))")
        start = time.perf_counter()
        with transaction.atomic():
            yield cursor
        seconds[name] = time.perf_counter() - start
        cursor.execute("DROP TABLE raw")


def raw_loads(rows: Rows) -> dict[str, float]:
    """Seconds to put the rows into a table keyed on meter and time, in one transaction."""
    seconds: dict[str, float] = {}
    if connection.vendor == "sqlite":
        texts = [(meter, str(at), value) for meter, at, value in rows]
        with _raw_table(seconds, "a raw executemany") as cursor:
            cursor.executemany("INSERT INTO raw VALUES (%s, %s, %s)", texts)
        return seconds
    with _raw_table(seconds, "a raw COPY of the rows") as cursor, cursor.copy("COPY raw FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
    text = "".join(f"{meter}\t{at}\t{value}\n" for meter, at, value in rows).encode()
    with _raw_table(seconds, "a raw COPY of ready text") as cursor, cursor.copy("COPY raw FROM STDIN") as copy:
        copy.write(text)
    return seconds


def stock_serializer_rate(rows: Rows) -> float:
    """One batch, validated and saved in one transaction, without HTTP."""
    meter_ids = list(Meter.objects.order_by("pk").values_list("pk", flat=True))
    data = [{"meter": meter_ids[number], "at": at.isoformat(), "value": value} for number, at, value in rows]
    with connection.schema_editor() as editor:
        editor.create_model(Plain)
    start = time.perf_counter()
    with transaction.atomic():
        stock = Stock(data=data, many=True)
        stock.is_valid(raise_exception=True)
        stock.save()
    seconds = time.perf_counter() - start
    with connection.schema_editor() as editor:
        editor.delete_model(Plain)
    return len(rows) / seconds


def settle_database() -> None:
    """What autovacuum would have done, had the fleet grown over more than minutes."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")


def bytes_a_reading() -> float:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_total_relation_size(%s)", [Reading._meta.db_table])
        else:
            cursor.execute("SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()")
        return cursor.fetchone()[0] / Reading.objects.count()


def renewal_s(axis_ids: Sequence[int]) -> float:
    start = time.perf_counter()
    settle_all(list(axis_ids))
    return (time.perf_counter() - start) / len(axis_ids)
