"""What a technician needs at an axis: which lubricant, how much and where."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.fleet.history import Period, load_histories
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.lubricants import differ, last_lubricants, mixing_warning
from sizing import Result


@dataclass(frozen=True)
class Card:
    axis: Axis
    period: Period
    last_lubricant: str

    @property
    def result(self) -> Result:
        return self.period.result

    @property
    def lubricant(self) -> str:
        """The planner's choice; else what is in the guide; else the maker's."""
        own = self.period.guide.spec.get("lubrication", {}).get("lubricant")
        return str(own or self.last_lubricant or self.result.lubrication.lubricant)

    @property
    def differs_from_maker(self) -> bool:
        return differ(self.lubricant, self.result.lubrication.lubricant)

    @property
    def mixes(self) -> bool:
        return differ(self.lubricant, self.last_lubricant)

    @property
    def mixing_warning(self) -> str:
        return mixing_warning(self.last_lubricant)

    @property
    def is_first_fill(self) -> bool:
        return self.result.lubrication.first_fill_required and self.axis.status.lubricated_at is None

    @property
    def count(self) -> int:
        """Of carriages; a flat cage is one."""
        return 1 if self.result.cage else self.result.layout.carriage_count

    @property
    def count_is_assumed(self) -> bool:
        assumed = self.result.assumptions.keys() & {"layout.rails", "layout.carriages_per_rail"}
        return bool(assumed) and not self.result.cage

    @property
    def quantity(self) -> float | None:
        """For each carriage."""
        plan = self.result.lubrication
        return plan.first_fill_per_carriage if self.is_first_fill else plan.quantity_per_carriage

    @property
    def per_port(self) -> float | None:
        return self.quantity and self.quantity / self.result.lubrication.ports

    @property
    def total(self) -> float | None:
        return self.quantity and self.quantity * self.count

    @property
    def steps(self) -> list[str]:
        safe = _("Stop the machine and secure it, as your plant's rules say.")
        if self.axis.central_lubrication:
            return [
                safe,
                _("Check the level in the reservoir, and that the pump runs."),
                _("Follow the lines to each carriage: look for leaks, kinks and loose fittings."),
                _("Look for a thin film along each rail, and for damage to seals and raceways."),
            ]
        return [
            safe,
            _("Wipe the rails and the lubrication points clean."),
            *self._applying(),
            _("Look for a thin film along each rail, and for damage to seals and raceways."),
            _("Wipe off what has come out."),
        ]

    def _applying(self) -> list[str]:
        spread = _("Move the axis slowly to and fro several times, to spread the lubricant.")
        if self.result.cage:
            return [_("Press the grease in through the feed line, or work it into the cage's pockets."), spread]
        if self.result.guide.family == "LLS":
            return [_("Feed the lubricant into the small hole at each end of each carriage, half into each."), spread]
        if self.result.guide.family != "LLT":
            return [_("Lubricate each carriage as its maker describes."), spread]
        if self.is_first_fill:
            return [
                _("Press a third of the quantity into each port."),
                _("Slide each carriage to and fro three times, by at least its own length."),
                _("Do both twice more."),
            ]
        if self.result.lubrication.ports == 2:
            return [_("Press the quantity into the nipple at each end of each carriage."), spread]
        return [_("Press the quantity into the nipple of each carriage."), spread]


def load_cards(axes: Sequence[Axis]) -> dict[int, Card]:
    """The axes should come with their status."""
    now, last = timezone.now(), last_lubricants([axis.pk for axis in axes])
    return {each.axis.pk: Card(each.axis, each.current(now), last[each.axis.pk]) for each in load_histories(axes)}


@dataclass
class Pick:
    lubricant: str
    unit: str
    quantity: float = 0.0
    axis_count: int = 0
    unknown_count: int = 0  # Axes whose quantity is not entered.


def pick_list(cards: Iterable[Card]) -> list[Pick]:
    picks: dict[tuple[str, str], Pick] = {}
    for card in cards:
        key = card.lubricant, card.result.lubrication.quantity_unit
        pick = picks.setdefault(key, Pick(*key))
        pick.quantity += card.total or 0
        pick.axis_count += 1
        pick.unknown_count += card.total is None
    return [picks[key] for key in sorted(picks)]
