"""SKF LLT ordering keys: systems, carriages and rails."""

from typing import Any

from catalog.carriages import Carriage, Rail, carriage_types, rails
from catalog.designations import llt_accessories
from catalog.designations.model import Designation
from catalog.designations.rail_parts import check_carriages_fit, end_distance, rail_length_mm, spaced
from catalog.designations.scanner import Scanner, check
from catalog.words import either, say

MIN_RAIL_MM = 80
MAX_JOINED_RAIL_MM = 50_000
MAX_CARRIAGES = 20


def read(scanner: Scanner) -> Designation:
    scanner.choice("[A-Z]", say("letter after LLT"), ("H",))
    kind = scanner.choice("[A-Z]", say("type code (system, carriage, rail or accessory)"), ("S", "C", "R", "Z"))
    rail = rails("LLTH")[int(scanner.choice(r"\d\d?", say("LLT size"), rails("LLTH")))]
    if kind == "Z":
        return llt_accessories.read(scanner, rail.size)
    return {"S": _system, "C": _single_carriage, "R": _single_rail}[kind](scanner, rail)


def _carriage(scanner: Scanner, rail: Rail) -> tuple[str, Carriage]:
    types = carriage_types("LLTH", rail.size)
    code = scanner.choice(r"[A-SU-Z]+|TA", say("carriage type in size {size}", size=rail.size), types)
    return code, types[code]


def _preload(scanner: Scanner, carriage: Carriage) -> str:
    part = say("preload class of a short carriage") if carriage.is_short else say("preload class")
    return scanner.choice(r"T\d", part, carriage.preloads)


def _finish_classes(scanner: Scanner, preload: str, coatings: tuple[str, ...]) -> tuple[str, str]:
    """Precision and coating, which depend on the preload and on each other."""
    offered = ("P5", "P3") if preload == "T0" else ("P5", "P3", "P1")
    precision = scanner.choice(
        r"P\d", say("precision class with T0") if preload == "T0" else say("precision class"), offered
    )
    coating = scanner.maybe("HDN|HD|HN")
    if coating:
        check(
            coating in coatings,
            say(
                "The coating of this part must be {offered}, not {coating}.", offered=either(coatings), coating=coating
            ),
        )
        check(preload != "T2", say("Coated parts ({coating}) come in preload class T0 or T1, not T2.", coating=coating))
        check(
            precision == "P5",
            say(
                "Coated parts ({coating}) come in precision class P5, not {precision}.",
                coating=coating,
                precision=precision,
            ),
        )
    return precision, coating


def _shield(scanner: Scanner, size: int) -> str:
    shield = scanner.maybe("S0")
    if shield:
        llt_accessories.check_offered(shield, size)
    return shield


def _rail_options(scanner: Scanner, rail: Rail, length_mm: int) -> tuple[str, dict[str, Any]]:
    joined, bellows = scanner.maybe("A"), scanner.maybe("B0")
    rail_type = scanner.maybe(r"D\d?")
    check(
        rail_type in ("", "D", "D4", "D6"),
        say("The rail type must be D, D4 or D6, not {rail_type}.", rail_type=rail_type),
    )
    if rail_type == "D6":
        llt_accessories.check_offered(rail_type, rail.size)
    end_code, end_mm = end_distance(scanner, rail, length_mm)
    check(
        MIN_RAIL_MM <= length_mm <= MAX_JOINED_RAIL_MM,
        say(
            "The rail length must be {min_rail_mm} to {max_joined_rail_mm:,} mm, not {length_mm:,} mm.",
            min_rail_mm=MIN_RAIL_MM,
            max_joined_rail_mm=MAX_JOINED_RAIL_MM,
            length_mm=length_mm,
        ),
    )
    if length_mm > rail.max_length_mm:
        check(
            joined,
            say(
                "A size {size} rail is one piece up to {max_length_mm:,} mm. For {length_mm:,} mm, add A (joined "
                "rail) after the precision class.",
                size=rail.size,
                max_length_mm=rail.max_length_mm,
                length_mm=length_mm,
            ),
        )
    else:
        check(
            not joined,
            say(
                "A size {size} rail is one piece up to {max_length_mm:,} mm, so {length_mm:,} mm cannot be "
                "ordered joined: leave out the A.",
                size=rail.size,
                max_length_mm=rail.max_length_mm,
                length_mm=length_mm,
            ),
        )
    return spaced(joined, bellows, rail_type, end_code), {
        "rail_length_mm": length_mm,
        "joined": bool(joined),
        "for_bellows": bool(bellows),
        "rail_type": rail_type,
        "end_distance_mm": end_mm,
    }


def _extra_seals(scanner: Scanner) -> tuple[str, str, str]:
    mounted = scanner.maybe("M")
    seal = scanner.maybe(r"S\d")
    if not seal:
        return mounted, "", ""
    check(
        seal in ("S1", "S3", "S7"),
        say("The additional seal must be S1, S3 or S7, not {seal}. S0 goes before A and B0.", seal=seal),
    )
    placing = scanner.choice("[CS]", say("number of additional seals (two a carriage or two a system)"), ("C", "S"))
    seals_mounted = scanner.maybe("M")
    check(
        mounted or not seals_mounted,
        say("Seals come mounted only on mounted carriages: put M before {seal} too.", seal=seal),
    )
    return spaced(mounted, seal, placing, seals_mounted), seal, placing


def _system(scanner: Scanner, rail: Rail) -> Designation:
    code, carriage = _carriage(scanner, rail)
    count = int(scanner.need(r"\d+", say("number of carriages a rail"), say("a number, such as 2")))
    check(
        1 <= count <= MAX_CARRIAGES,
        say(
            "The number of carriages a rail must be 1 to {max_carriages}, not {count}.",
            max_carriages=MAX_CARRIAGES,
            count=count,
        ),
    )
    preload = _preload(scanner, carriage)
    length_mm = rail_length_mm(scanner)
    precision, coating = _finish_classes(scanner, preload, ("HD", "HDN"))
    shield = _shield(scanner, rail.size)
    rail_codes, rail_facts = _rail_options(scanner, rail, length_mm)
    seal_codes, extra_seal, placing = _extra_seals(scanner)
    scanner.finish(
        say("HD or HDN, S0, A, B0, a rail type, an E dimension, M, and a seal such as S1 C M, in this order")
    )
    check_carriages_fit(carriage, count, length_mm)
    return Designation(
        spaced("LLTHS", rail.size, code, count, preload, length_mm, precision, coating, shield, rail_codes, seal_codes),
        "LLT",
        "system",
        rail.size,
        "LLTH",
        code,
        preload,
        precision,
        carriages_per_rail=count,
        coating=coating,
        seal=shield,
        extra_seal=extra_seal,
        extra_seal_placing=placing,
        notes=_shield_advice(rail.size, coating, shield),
        carriage=carriage,
        **rail_facts,
    )


def _single_carriage(scanner: Scanner, rail: Rail) -> Designation:
    code, carriage = _carriage(scanner, rail)
    preload = _preload(scanner, carriage)
    precision, coating = _finish_classes(scanner, preload, ("HN",))
    shield = _shield(scanner, rail.size)
    scanner.finish(say("HN and S0, in this order"))
    return Designation(
        spaced("LLTHC", rail.size, code, preload, precision, coating, shield),
        "LLT",
        "carriage",
        rail.size,
        "LLTH",
        code,
        preload,
        precision,
        coating=coating,
        seal=shield,
        notes=_system_only(precision) + _shield_advice(rail.size, coating, shield),
        carriage=carriage,
    )


def _single_rail(scanner: Scanner, rail: Rail) -> Designation:
    length_mm = rail_length_mm(scanner)
    precision, coating = _finish_classes(scanner, "", ("HD",))
    rail_codes, rail_facts = _rail_options(scanner, rail, length_mm)
    scanner.finish(say("HD, A, B0, a rail type and an E dimension, in this order"))
    return Designation(
        spaced("LLTHR", f"{rail.size}-{length_mm}", precision, coating, rail_codes),
        "LLT",
        "rail",
        rail.size,
        "LLTH",
        precision=precision,
        coating=coating,
        notes=_system_only(precision),
        **rail_facts,
    )


def _system_only(precision: str) -> tuple[str, ...]:
    return (say("P1 parts are delivered only within a whole system."),) if precision == "P1" else ()


def _shield_advice(size: int, coating: str, shield: str) -> tuple[str, ...]:
    return (
        (say("SKF advises the S0 shield for coated sizes 15 and 20."),) if coating and size <= 20 and not shield else ()
    )
