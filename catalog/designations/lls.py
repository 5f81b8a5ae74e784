"""Ewellix LLS ordering keys: systems, ZRC carriages and ZRC rails."""

from catalog.carriages import Carriage, Rail, carriage_types, rails
from catalog.designations.model import Designation
from catalog.designations.rail_parts import check_carriages_fit, end_distance, rail_length_mm, spaced
from catalog.designations.scanner import Scanner, check
from catalog.words import say

SYSTEM_CARRIAGES = (1, 2, 3, 4, 6)
# Without spaces a rail's size runs into its length: 7550 is size 7, 12550 is size 12.
SIZE = r"\d{1,2}(?!\d)|1\d|\d"


def read(scanner: Scanner) -> Designation:
    series = "LLS" + scanner.choice("[A-Z]", say("range code after LLS"), ("H", "W"))
    kind = scanner.choice("[A-Z]", say("type code (system, carriage or rail)"), ("S", "C", "R"))
    rail = rails(series)[int(scanner.choice(SIZE, say("{series} size", series=series), rails(series)))]
    return {"S": _system, "C": _zrc_carriage, "R": _zrc_rail}[kind](scanner, rail)


def _carriage(scanner: Scanner, rail: Rail) -> tuple[Carriage, str]:
    types = carriage_types(rail.series, rail.size)
    carriage = types[scanner.choice(r"[A-Z]A|[A-Z]+?(?=R?T?\d)", say("carriage type"), types)]
    return carriage, scanner.maybe("R")


def _length_mm(scanner: Scanner, rail: Rail) -> int:
    length_mm = rail_length_mm(scanner)
    shortest_mm = 2 * rail.min_end_distance_mm
    check(
        shortest_mm <= length_mm <= rail.max_length_mm,
        say(
            "The rail length of {series} {size} must be {shortest_mm} to {max_length_mm:,} mm, not {length_mm:,} mm.",
            series=rail.series,
            size=rail.size,
            shortest_mm=shortest_mm,
            max_length_mm=rail.max_length_mm,
            length_mm=length_mm,
        ),
    )
    return length_mm


def _system(scanner: Scanner, rail: Rail) -> Designation:
    carriage, seal = _carriage(scanner, rail)
    count = int(scanner.choice(r"\d+", say("number of carriages a rail"), SYSTEM_CARRIAGES))
    preload = scanner.choice(r"T\d", say("preload class"), carriage.preloads)
    length_mm = _length_mm(scanner, rail)
    precision = scanner.choice(r"P\d", say("precision class"), ("P5", "P1"))
    parallel = scanner.maybe(r"W\d{1,2}")
    check(
        not parallel or int(parallel[1:]),
        say("The number of parallel rails must be W2 or more, not {parallel}.", parallel=parallel),
    )
    parallel = f"W{int(parallel[1:])}" if parallel and int(parallel[1:]) > 1 else ""  # One edition prints W1.
    custom = scanner.maybe("D")
    end_code, end_mm = end_distance(scanner, rail, length_mm)
    scanner.finish(say("W2 for parallel rails, D, and an E dimension, in this order; ZRC is for single parts only"))
    check_carriages_fit(carriage, count, length_mm)
    options = parallel + custom + end_code
    return Designation(
        f"{rail.series}S{rail.size}{carriage.carriage_type}{seal}{count}{preload}-{length_mm}{precision}"
        + (f"/{options}" if options else ""),
        "LLS",
        "system",
        rail.size,
        rail.series,
        carriage.carriage_type,
        preload,
        precision,
        carriages_per_rail=count,
        rails=int(parallel[1:]) if parallel else None,
        rail_length_mm=length_mm,
        rail_type=custom,
        end_distance_mm=end_mm,
        seal=seal,
        carriage=carriage,
    )


def _zrc_precision(scanner: Scanner) -> str:
    check(not scanner.maybe("P1"), say("ZRC parts come in precision class P5. P1 is sold as a mounted system only."))
    return scanner.choice(r"P\d", say("precision class"), ("P5",))


def _zrc_carriage(scanner: Scanner, rail: Rail) -> Designation:
    carriage, seal = _carriage(scanner, rail)
    check(
        not scanner.maybe("T2"),
        say("ZRC carriages come in preload class T0 or T1. T2 is sold as a mounted system only."),
    )
    preload = scanner.choice(r"T\d", say("preload class"), ("T0", "T1"))
    precision = _zrc_precision(scanner)
    scanner.maybe("ZRC")
    scanner.finish("ZRC")
    return Designation(
        spaced(f"{rail.series}C", rail.size, carriage.carriage_type + seal, preload, precision, "ZRC"),
        "LLS",
        "carriage",
        rail.size,
        rail.series,
        carriage.carriage_type,
        preload,
        precision,
        seal=seal,
        carriage=carriage,
    )


def _zrc_rail(scanner: Scanner, rail: Rail) -> Designation:
    length_mm = _length_mm(scanner, rail)
    precision = _zrc_precision(scanner)
    custom = scanner.maybe("D")
    end_code, end_mm = end_distance(scanner, rail, length_mm)
    scanner.maybe("ZRC")
    scanner.finish(say("D, an E dimension and ZRC, in this order"))
    return Designation(
        spaced(f"{rail.series}R", f"{rail.size}-{length_mm}", precision, custom, end_code, "ZRC"),
        "LLS",
        "rail",
        rail.size,
        rail.series,
        precision=precision,
        rail_length_mm=length_mm,
        rail_type=custom,
        end_distance_mm=end_mm,
    )
