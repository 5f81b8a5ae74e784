"""The simulated plant's worn-out guides and its price list. All of it is made up: no maker's price or field life."""

import random
from datetime import datetime, timedelta
from typing import NamedTuple

from lifecycle.accounts.actors import Actor
from lifecycle.common.times import DAY
from lifecycle.fleet.models import Site
from lifecycle.reports.prices import price_list, save_price

CREWS = ("Crew A", "Crew B", "Crew C")
KEPT_FOR = 4 * 365 * DAY
SHAPE, SCALE, PLANNED_AT = 2.2, 1.9, 1.6  # Lives are in rated lives.
MODES = ("fatigue", "fatigue", "fatigue", "contamination", "lubrication")
BAD_ACTOR, WORN = "PF3-X", "PF1-X"


class Change(NamedTuple):
    at: datetime
    cause: str | None = None
    failure_mode: str | None = None


def guide_changes(tag: str, rated_life: timedelta, now: datetime) -> list[Change]:
    """The installation, then each replacement. Counts back from today, so that the last guide is part worn."""
    chance, changes = random.Random(f"{tag} guides"), []
    at = now - rated_life * (0.86 if tag == WORN else chance.uniform(0.1, 0.65))
    while now - at < KEPT_FOR:
        life = chance.weibullvariate(SCALE / 2 if tag == BAD_ACTOR else SCALE, SHAPE)
        mode = "misalignment" if tag == BAD_ACTOR and life < 1 else chance.choice(MODES)
        changes.append(Change(at, "failed", mode) if life < PLANNED_AT else Change(at, "planned"))
        at -= rated_life * min(life, PLANNED_AT * chance.uniform(1, 1.05))
    return [Change(at), *reversed(changes)]


def enter_prices(actor: Actor, site: Site) -> None:
    """The rails of the case erectors are left open, as real lists have gaps."""
    for item, _ in price_list(actor, site):
        chance = random.Random(item.name)
        if item.unit != "piece":
            price = {"amount": chance.randrange(18, 40), "pack_size": 400}
        elif item.name.startswith("LLTHR 15"):
            continue
        else:
            price = {"amount": chance.randrange(50, 250, 5), "lead_time_days": chance.choice((14, 28, 42, 56))}
        save_price(actor, site, {"item": item.name, "unit": item.unit, "currency": "EUR"} | price)
