"""The fault drill: `.venv/bin/python benchmarks/drill.py [--sqlite]`.

Two senders feed the same axes, so that two workers race on each. Meanwhile each process is killed in turn, its own
database and broker too. A batch that was answered is never sent again. Exits with 1 if anything is lost or doubled.
"""

import argparse
import http.client
import json
import sys
import threading
import time
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from stack import Stack, wait_for

AXES, ROWS_AN_AXIS, KM_A_READING = 40, 25, 0.125
START = datetime.now(UTC) - timedelta(days=3)
TAGS = [f"D{number}" for number in range(AXES)]


class Receiver(BaseHTTPRequestHandler):
    """The messages' ids, for each alert and level."""

    heard: dict[tuple[int, str], set[str]] = defaultdict(set)

    def do_POST(self) -> None:
        for alert in json.loads(self.rfile.read(int(self.headers["Content-Length"])))["data"]["alerts"]:
            self.heard[alert["id"], alert["level"]].add(self.headers["webhook-id"])
        self.send_response(204)
        self.end_headers()

    def log_message(self, *_: object) -> None:
        pass


class Sender(threading.Thread):
    """Sends every other second's reading. The meters count distances, so a reading counted twice would show."""

    def __init__(self, stack: Stack, token: str, offset_s: int) -> None:
        super().__init__(daemon=True)
        self.stack, self.token, self.offset_s = stack, token, offset_s
        self.answered: list[int] = []
        self.unanswered, self.stopping = 0, threading.Event()

    def run(self) -> None:
        while not self.stopping.wait(0.25):
            first = len(self.answered) * ROWS_AN_AXIS
            times = [START + timedelta(seconds=2 * (first + row) + self.offset_s) for row in range(ROWS_AN_AXIS)]
            self.send([{"axis": tag, "at": at.isoformat(), "value": KM_A_READING} for at in times for tag in TAGS])

    def send(self, rows: list[dict[str, object]]) -> None:
        while True:
            try:
                return self.answered.append(self.stack.api("readings/", rows, self.token)["id"])
            except (OSError, http.client.HTTPException):
                self.unanswered += 1
                time.sleep(0.2)


def prepare(stack: Stack, port: int) -> list[Sender]:
    """The intervals differ, so that alerts open and rise all through the drill."""
    from lifecycle.accounts.actors import OPERATOR
    from lifecycle.accounts.tokens import create_token
    from lifecycle.notify.destinations import add_destination

    hook = {"name": "Drill", "kind": "webhook", "address": f"http://127.0.0.1:{port}/", "site": stack.site.code}
    add_destination(OPERATOR, hook, {"at_once_level": "warning"})
    axis = {"designation": "LLTHC 25 A T0 P5", "installed_at": (START - timedelta(hours=1)).isoformat()}
    for number, tag in enumerate(TAGS, 1):
        own = {"tag": tag, "meter": {"kind": "distance"}, "lubrication": {"interval_km": 10 * number}}
        stack.api("axes/", axis | own)
    return [Sender(stack, create_token(OPERATOR, f"Sender {each}", "gateway"), each) for each in (0, 1)]


def strike(stack: Stack, senders: list[Sender]) -> None:
    faults = [("worker 1",), ("web",), ("broker",), ("database",), ("worker 1", "worker 2", "beat"), ("database",)]
    for names in [("web",)] * 4 if stack.sqlite else faults:
        sent = len(senders[0].answered)
        wait_for(lambda sent=sent: stack.revive() or len(senders[0].answered) >= sent + 10)
        stack.kill(*names)
        print(f"Killed {', '.join(names)} after {sum(len(each.answered) for each in senders)} batches.", flush=True)
        time.sleep(1)
        stack.start(*names)
    wait_for(lambda: stack.revive() or len(senders[0].answered) * ROWS_AN_AXIS * KM_A_READING > 10 * AXES / 2 + 50)


def verify(stack: Stack, senders: list[Sender]) -> dict[str, bool]:
    from django.db import connection

    from lifecycle.condition.models import Alert, AxisStatus
    from lifecycle.notify.models import Notice
    from lifecycle.notify.outbox import unsent
    from lifecycle.telemetry.models import Batch, Reading

    connection.close()
    poison = Batch.objects.create(sender="Drill", sender_key=Batch.objects.latest("pk").sender_key, body=b"\xff")
    for sender in senders:
        sender.stopping.set()
        sender.join()
    wait_for(lambda: stack.revive() or not Batch.objects.filter(state="pending").exists(), 0.5)
    answered = [batch_id for sender in senders for batch_id in sender.answered]
    readings = len(answered) * ROWS_AN_AXIS
    alerts = list(Alert.objects.filter(kind="regrease").values_list("pk", "level"))
    wait_for(lambda: not (Notice.objects.filter(delivery=None).exists() or unsent().exists()), 0.5)
    print(
        f"{readings * AXES:,} readings in {len(answered)} batches; {sum(s.unanswered for s in senders)} failed tries."
    )
    return {
        "Every answered batch is done": Batch.objects.filter(pk__in=answered, state="done").count() == len(answered),
        "Each reading is stored once": Reading.objects.count() == readings * AXES,
        "Each total is exact": all(
            abs(km - readings * KM_A_READING) < 1e-6 for km in AxisStatus.objects.values_list("measured_km", flat=True)
        ),
        "Each axis has had one alert, now due": [level for _, level in alerts] == ["due"] * AXES,
        "Each due alert was sent": all(alert in Receiver.heard for alert in alerts),
        "None went in two messages": all(len(ids) == 1 for ids in Receiver.heard.values()),
        "The poisonous batch failed alone": list(Batch.objects.filter(state="failed")) == [poison],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sqlite", action="store_true", help="Kill the single process on SQLite.")
    receiver = ThreadingHTTPServer(("127.0.0.1", 0), Receiver)
    threading.Thread(target=receiver.serve_forever, daemon=True).start()
    with Stack(sqlite=parser.parse_args().sqlite, GUIDELIFE_NOTIFY_ALLOW="127.0.0.1") as stack:
        senders = prepare(stack, receiver.server_port)
        for sender in senders:
            sender.start()
        strike(stack, senders)
        checks = verify(stack, senders)
    for claim, holds in checks.items():
        print(f"{'yes' if holds else 'NO '} {claim}")
    sys.exit(not all(checks.values()))


if __name__ == "__main__":
    main()
