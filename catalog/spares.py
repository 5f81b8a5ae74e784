"""The parts to order to renew an installed guide."""

from dataclasses import dataclass

from catalog.designations import decode
from catalog.designations.model import Designation
from catalog.designations.rail_parts import spaced
from catalog.words import say


@dataclass(frozen=True)
class SparePart:
    designation: str
    quantity: int
    note: str = ""


def system_only_reason(designation: Designation) -> str:
    """Why carriage and rail cannot be renewed apart; empty where they can."""
    if designation.precision == "P1":
        return say("Precision class P1 is replaced as a whole system.")
    if designation.family == "LLS" and designation.preload == "T2":
        return say("LLS with preload T2 is replaced as a whole system.")
    return say("Joined rails are replaced as a whole system.") if designation.joined else ""


def spare_parts(designation: Designation, rails: int, carriages_per_rail: int) -> tuple[SparePart, ...]:
    """
    >>> [(part.quantity, part.designation) for part in spare_parts(decode("LLSHS12TAR2T1-500P5/E10"), 2, 2)]
    [(4, 'LLSHC 12 TAR T1 P5 ZRC'), (2, 'LLSHR 12-500 P5 E10 ZRC')]
    """
    reason, count = system_only_reason(designation), rails * carriages_per_rail
    if designation.kind != "system":
        note = (
            reason + " " + say("Order it with the rail's length.")
            if reason
            else say("For the rails, give the system's designation.")
        )
        return (SparePart(designation.canonical, count, note),)
    if reason:
        matched = (
            " " + say("One order is the set of {rails} matched rails.", rails=designation.rails)
            if designation.rails
            else ""
        )
        return (SparePart(designation.canonical, 1 if designation.rails else rails, reason + matched),)
    carriage, rail = _lls_parts(designation) if designation.family == "LLS" else _llt_parts(designation)
    unmatched = say(
        "Single parts are not matched in height as the parallel rails were. To keep that, order the system."
    )
    parts = [
        SparePart(decode(carriage).canonical, count, unmatched if designation.rails else ""),
        SparePart(
            decode(rail).canonical, rails, say("Give the drawing number.") if designation.rail_type == "D" else ""
        ),
    ]
    if designation.extra_seal:
        seals = 2 * (count if designation.extra_seal_placing == "C" else rails)
        parts.append(SparePart(f"LLTHZ {designation.size} {designation.extra_seal}", seals))
    return tuple(parts)


def _end_code(system: Designation) -> str:
    return f"E{system.end_distance_mm or 0:g}"


def _lls_parts(system: Designation) -> tuple[str, str]:
    return (
        spaced(f"{system.series}C", system.size, system.carriage_type, system.seal, system.preload, "P5"),
        spaced(
            f"{system.series}R", f"{system.size}-{system.rail_length_mm}", "P5", system.rail_type, _end_code(system)
        ),
    )


def _llt_parts(system: Designation) -> tuple[str, str]:
    nickel, chrome = "HN" * system.is_nickel_plated, "HD" * bool(system.coating)
    shield = "S0" if system.coating and system.size <= 20 else system.seal  # Such systems are delivered with S0.
    rail_options = spaced(chrome, "B0" * system.for_bellows, system.rail_type, _end_code(system))
    return (
        spaced("LLTHC", system.size, system.carriage_type, system.preload, system.precision, nickel, shield),
        spaced("LLTHR", f"{system.size}-{system.rail_length_mm}", system.precision, rail_options),
    )
