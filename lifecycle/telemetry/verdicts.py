"""The vocabulary of the meter rules."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import msgspec
from django.db import models
from django.utils.translation import gettext_lazy as _


class State(models.IntegerChoices):
    COUNTED = 1, _("Counted")
    BASELINE = 2, _("Starting point")
    GAP = 3, _("Unavailable")
    RESTART = 4, _("Counter restarted")
    AFTER_RESTART = 5, _("Counted after a restart")
    HELD_BACKWARDS = 6, _("Held: lower than the last counted reading")
    HELD_TOO_FAST = 7, _("Held: more travel than the guide can cover in the time")
    VOID = 8, _("Voided")


class Review(models.IntegerChoices):
    """A person's word on a reading."""

    NONE = 0
    ACCEPT = 1
    RESET = 2
    VOID = 3
    MERGED = 4  # Not a person's: retention made this reading stand for those before it.


INTEGER_MAXIMA = (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)  # Where counters get stuck.
HELD = (State.HELD_BACKWARDS, State.HELD_TOO_FAST)
DOUBTFUL = (*HELD, State.RESTART)
# Counting can resume from these. Readings within a restart depend on the ones that follow.
ANCHORS = (State.COUNTED, State.BASELINE, State.GAP)


class Row(msgspec.Struct, gc=False):
    """A reading as sent. `number` is the row of a batch or the line of a file, from 1. `at` is in UTC."""

    number: int
    at: datetime
    value: float | None
    reset: bool = False


class Verdict(NamedTuple):
    """`step`, in the meter's own unit, is spread evenly from `since_at` to the reading."""

    state: int
    step: float = 0.0
    since_at: datetime | None = None


@dataclass(slots=True)
class Entry:
    """A reading. `order_at` is its time, moved on where needed to keep a position source's own order."""

    at: datetime
    order_at: datetime
    value: float | None
    reset: bool = False
    review: int = Review.NONE
    repeat: int = 0
    id: int | None = None
    verdict: Verdict | None = None


class Cursor(NamedTuple):
    """The last reading that counts. After a gap, `value` is None and `changed_at` is the last known position's time."""

    at: datetime
    value: float | None
    changed_at: datetime | None
