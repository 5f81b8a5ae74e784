"""Speed and memory at a company's scale: `.venv/bin/python benchmarks/scale.py [--sqlite] [--share 0.1]`.

It starts its own database, broker and processes, and takes about seven minutes. `--share` shrinks every size.
"""

import argparse
import itertools
import os
import random
import statistics
import time
import urllib.request
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from stack import Stack, wait_for

PAGES = {"Dashboard": "/", "Axis list": "/axes/", "Axis page": "/axes/{}/", "Alert inbox": "/alerts/"}


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def p95(seconds: list[float]) -> float:
    return statistics.quantiles(seconds, n=20)[-1]


def ingest(stack: Stack, numbers: range, count: int, **more: timedelta) -> float:
    """Readings a second, from the first request until the last batch is done."""
    bodies = list(fleet.bodies(fleet.readings(numbers, count, **more)))
    start = time.perf_counter()
    ids = [stack.api("readings/", body)["id"] for body in bodies]
    stack.counted(ids[-1])
    seconds = time.perf_counter() - start
    assert sum(stack.counted(pk)["accepted"] for pk in ids) == len(numbers) * count
    return len(numbers) * count / seconds


def first_million(stack: Stack, numbers: range) -> None:
    rows = list(fleet.readings(numbers, 1000))
    raw = {name: len(rows) / seconds for name, seconds in baselines.raw_loads(rows).items()}
    stock = baselines.stock_serializer_rate(rows[: fleet.BATCH_ROWS])
    rate = ingest(stack, numbers, 1000)
    print(f"Ingest of {len(rows):,} readings over {len(numbers):,} axes: {rate:,.0f} a second")
    for name, baseline in raw.items():
        print(f"  {rate / baseline:.0%} of {name} ({baseline:,.0f} a second)")
    print(f"  {rate / stock:.0f} times a stock model serializer ({stock:,.0f} a second)")


def reading_to_alert(stack: Stack) -> None:
    def trial(tag: str) -> None:
        stack.api("readings/", [{"axis": tag, "at": datetime.now(UTC).isoformat(), "value": 1001}])
        wait_for(lambda: stack.api(f"alerts/?axis={tag}&open=true&kind=regrease")["results"], 0.005)

    axis = {"designation": "LLSHS12TA2T1-500P5", "meter": {"kind": "odometer"}}
    long_ago, tags = (fleet.NOW - timedelta(days=30)).isoformat(), [f"L{number}" for number in range(60)]
    for tag in tags:
        stack.api("axes/", axis | {"tag": tag, "installed_at": long_ago})
    stack.counted(stack.api("readings/", [{"axis": tag, "at": long_ago, "value": 0} for tag in tags])["id"])
    seconds = [timed(lambda tag=tag: trial(tag)) for tag in tags]
    idle = p95([timed(stack.is_healthy) for _ in tags])
    print(f"One reading to an open alert, p95: {p95(seconds) * 1000:.0f} ms (/healthz: {idle * 1000:.0f} ms)")


def pages(stack: Stack, metered: range) -> None:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from lifecycle.accounts.models import User
    from lifecycle.condition.models import Alert, AxisStatus
    from lifecycle.workflows.tasks import sweep

    def get(path: str) -> None:
        with urllib.request.urlopen(urllib.request.Request(stack.url + path, headers=cookie)) as response:
            assert response.url.endswith(path) and response.read()

    baselines.settle_database()
    client, chance = Client(SERVER_NAME="localhost"), random.Random(1)
    user, _ = User.objects.get_or_create(username="planner")
    user.memberships.get_or_create(site=stack.site, role="planner")
    client.force_login(user)
    cookie = {"Cookie": f"sessionid={client.cookies['sessionid'].value}"}
    print(f"At {AxisStatus.objects.count():,} axes and {Alert.objects.filter(closed_at=None).count():,} open alerts:")
    for name, path in PAGES.items():
        with CaptureQueriesContext(connection) as queries:
            client.get(path.format(1))
        count = len(queries)
        seconds = [timed(lambda path=path: get(path.format(chance.choice(metered) + 1))) for _ in range(110)][10:]
        print(f"  {name}, p95: {p95(seconds) * 1000:.0f} ms, {count} queries")
    for name, path in {"Search": "/axes/?q=machine+77", "Sorting by life": "/axes/?sort=-life"}.items():
        print(
            f"  {name}, median: {statistics.median(timed(lambda path=path: get(path)) for _ in range(9)) * 1000:.0f} ms"
        )
    print(f"  Periodic check, median: {statistics.median(timed(sweep) for _ in range(50)) * 1000:.1f} ms")


def late_entries(stack: Stack, number: int, count: int) -> None:
    every = timedelta(seconds=3)
    ingest(stack, range(number, number + 1), count, every=every)
    (_, at, value), tag = (
        next(itertools.islice(fleet.readings(range(number, number + 1), count, every), 999, None)),
        fleet.tag(number),
    )
    late = [{"axis": tag, "at": (at + every / 2).isoformat(), "value": value}]
    reading_s = timed(lambda: stack.counted(stack.api("readings/", late)["id"], 0.005))
    work = {"axis": tag, "kind": "regrease", "at": (fleet.NOW - every * count / 2).isoformat()}
    regrease_s = timed(lambda: stack.api("services/", work))
    print(f"On an axis with {count:,} readings: a late one {reading_s:.2f} s, a backdated regrease {regrease_s:.2f} s")


def memory(stack: Stack, after: str) -> None:
    print(f"Peak memory after {after}: " + ", ".join(f"{name} {mb:.0f} MB" for name, mb in stack.peaks_mb().items()))


def run(stack: Stack, share: float) -> None:
    small, medium, large = (round(count * share) for count in (1000, 10_000, 100_000))
    fleet.register(stack.site, range(medium))
    first_million(stack, range(small))
    memory(stack, "that")
    reading_to_alert(stack)
    rate = statistics.harmonic_mean(ingest(stack, range(at, at + small), 1000) for at in range(small, medium, small))
    print(
        f"Ingest up to {medium * 1000:,} readings: {rate:,.0f} a second; {baselines.bytes_a_reading():.0f} bytes each"
    )
    memory(stack, "ten times the input")
    pages(stack, range(medium))
    seconds = timed(lambda: fleet.register(stack.site, range(medium, large), age_days=(10, 110)))
    print(f"Registering: {seconds / (large - medium) * 1000:.2f} ms an axis")
    print(f"Renewing a status: {baselines.renewal_s(range(1, medium + 1)) * 1000:.2f} ms an axis")
    pages(stack, range(medium))
    late_entries(stack, medium, small * 1000)
    memory(stack, "all")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sqlite", action="store_true", help="One process on SQLite, in place of the full stack.")
    parser.add_argument("--share", type=float, default=1)
    options = parser.parse_args()
    print(f"{'SQLite, one process' if options.sqlite else 'PostgreSQL, Redis, two workers'}; {os.cpu_count()} cores")
    with Stack(sqlite=options.sqlite) as started:
        import baselines
        import fleet

        run(started, options.share)
