"""Follows each live source in a thread. A lease on its row keeps two processes from following it twice."""

import logging
import secrets
import threading
import time
import traceback
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import DatabaseError, InterfaceError, close_old_connections, connection
from django.db.models import Exists, OuterRef
from django.utils import timezone

from lifecycle.connectors.errors import EXPECTED, explain
from lifecycle.connectors.kinds import driver
from lifecycle.connectors.models import Link, Source
from lifecycle.connectors.outbox import Outbox, Superseded, database

TICK_S = 1.0
LEASE = timedelta(seconds=30)
CLAIMS_A_TICK = 10  # So that processes which start together share the sources.
FIRST_RETRY_S = 1.0
LAST_RETRY_S = 30.0
STOP_WAIT_S = 5.0
log = logging.getLogger(__name__)


class Follower(NamedTuple):
    thread: threading.Thread
    stop: threading.Event


def run(stop: threading.Event | None = None) -> None:
    """Follows the live sources until `stop` is set, or the process ends."""
    stop = stop or threading.Event()
    followers: dict[str, Follower] = {}
    take_over = settings.BROKER_IN_PROCESS  # Running alone, a lease can only be that of our own last run.
    while not stop.is_set():
        try:
            close_old_connections()
            if take_over:
                Source.objects.exclude(lease="").update(lease="", lease_until=timezone.now())
                take_over = False
            _renew(followers)
            _claim(followers)
        except Exception:
            log.exception("The live sources cannot be looked up.")
        stop.wait(TICK_S)
    _hand_back(followers)


def _renew(followers: dict[str, Follower]) -> None:
    now, ours = timezone.now(), Source.objects.filter(lease__in=list(followers))
    held = dict(ours.values_list("lease", "lease_until"))
    for lease in [lease for lease, each in followers.items() if lease not in held or not each.thread.is_alive()]:
        followers.pop(lease).stop.set()
    if held and min(held.values()) < now + LEASE * 2 / 3:
        ours.update(lease_until=now + LEASE)


def _claim(followers: dict[str, Follower]) -> None:
    now = timezone.now()
    free = Source.objects.filter(lease_until__lte=now, enabled=True).exclude(kind=Source.Kind.INFLUX)
    mapped = free.filter(Exists(Link.objects.filter(source=OuterRef("pk"))))
    for source_id in list(mapped.values_list("pk", flat=True)[:CLAIMS_A_TICK]):
        lease, stop = secrets.token_hex(16), threading.Event()
        if free.filter(pk=source_id).update(lease=lease, lease_until=now + LEASE):
            thread = threading.Thread(target=follow, args=(source_id, lease, stop), daemon=True)
            followers[lease] = Follower(thread, stop)
            thread.start()


def _hand_back(followers: dict[str, Follower]) -> None:
    deadline = time.monotonic() + STOP_WAIT_S
    for follower in followers.values():
        follower.stop.set()
    for follower in followers.values():
        follower.thread.join(max(deadline - time.monotonic(), 0))
    Source.objects.filter(lease__in=list(followers)).update(lease="", lease_until=timezone.now())
    connection.close()


def follow(source_id: int, lease: str, stop: threading.Event) -> None:
    """Each attempt starts from what is stored, so whatever was not committed is asked for again."""
    wait_s = FIRST_RETRY_S
    while not stop.is_set():
        try:
            if _attempt(Outbox(source_id, lease, stop)):
                wait_s = FIRST_RETRY_S
        except Superseded:
            wait_s = FIRST_RETRY_S
        except (DatabaseError, InterfaceError) as error:
            log.warning("Source %s waits for the database (%s).", source_id, type(error).__name__)
        stop.wait(wait_s)
        wait_s = min(wait_s * 2, LAST_RETRY_S)


def _attempt(outbox: Outbox) -> bool:
    """Returns whether the source answered."""
    source = outbox.source
    try:
        driver(source.kind).follow(outbox)
    except (Superseded, DatabaseError, InterfaceError):
        raise
    except EXPECTED as error:
        outbox.note(error, failing=True)
        if outbox.answered or explain(error, source) != source.last_error:
            log.warning("Source %s: %s", source.pk, explain(error, source))
    except Exception as error:
        # The place without the message, which could hold a credential. The cursor may be half updated: drop it.
        log.error("Source %s: %s\n%s", source.pk, type(error), "".join(traceback.format_tb(error.__traceback__)))
        with database():
            failure = {"failing": True, "last_error": explain(error, source), "last_error_at": timezone.now()}
            Source.objects.filter(pk=source.pk).update(**failure)
        return False
    outbox.commit()
    return outbox.answered
