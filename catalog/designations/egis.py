"""EGIS designations, as far as the catalogue's ordering example and its first chapter explain them."""

import re

from catalog.cages import CageType, cage_types
from catalog.designations.model import Designation
from catalog.designations.scanner import Scanner, check
from catalog.files import table
from catalog.words import either, say

RAIL_LETTERS = r"(?:MVZ|ML|M|V|J|S)"
START = rf"E-?(?:H|FF)|EV\d|{RAIL_LETTERS}(?:/{RAIL_LETTERS})*\d{{4}}"
HOLES = ("T03", "T10", "T13", "T15", "T1503")
QUALITIES = ("Q10", "Q6", "Q2")
RAIL_OPTIONS = r"LA\(\d+(?:\.\d+)?/\d+(?:\.\d+)?\)|E2|PP|P|ZZ|US[12]?|\dS(?:AR|A|R)?X?"
MAX_LENGTH_MM = 10_000


def read(scanner: Scanner) -> Designation:
    if scanner.maybe("EV"):
        size = int(scanner.choice(r"\d+", say("rail size"), _rail_sizes()))
        scanner.finish(say("nothing"))
        return Designation(f"EV{size}", "EGIS", "accessory", size, "EV")
    return _cage(scanner) if scanner.rest.startswith("E") else _rail(scanner)


def cage_type(name: str) -> CageType:
    scanner = Scanner(name)
    cage = _cage_type(scanner)
    scanner.finish(say("nothing; the length has its own field"))
    return cage


def _cage_type(scanner: Scanner) -> CageType:
    written = scanner.need(r"E-?[A-Z]+\d+(?:ZW)?", say("cage type"), say("one such as E-HW15"))
    name = "E-" + written[1:].lstrip("-")
    series = re.sub(r"\d.*", "", name)
    alike = [each for each in cage_types() if re.match(rf"{series}\d", each)] or list(cage_types())
    check(name in cage_types(), say("The cage type must be {offered}, not {name}.", offered=either(alike), name=name))
    return cage_types()[name]


def _length_mm(scanner: Scanner, part: str) -> float:
    written = scanner.need(r"X\d+(?:[.,]\d+)?", part, say("x and millimetres, such as x300"))
    length_mm = float(written[1:].replace(",", "."))
    check(
        0 < length_mm <= MAX_LENGTH_MM,
        say("The {part} must be above 0 and at most {max_length_mm:,} mm.", part=part, max_length_mm=MAX_LENGTH_MM),
    )
    return length_mm


def _cage(scanner: Scanner) -> Designation:
    cage = _cage_type(scanner)
    length_mm = _length_mm(scanner, say("cage length"))
    material = scanner.maybe("[A-FH-Z][A-FH-Z]?").replace("AI", "AL")  # The catalogue prints “Al” as “AI” once.
    grade = scanner.maybe(r"G\d")
    scanner.finish(say("a material such as AL, then a grade such as G2"))
    return Designation(
        "-".join(filter(None, (f"{cage.name}x{length_mm:g}", material, grade))),
        "EGIS",
        "cage",
        cage.size,
        cage_length_mm=length_mm,
        precision=grade,
        notes=(say("The material code {material} is not checked.", material=material),)
        if material not in ("", "AL")
        else (),
        cage=cage,
    )


def _rail_sizes() -> list[str]:
    return sorted(row["rail"] for row in table("EGIS", "pressure_screws"))


def _rail(scanner: Scanner) -> Designation:
    series = scanner.maybe(rf"{RAIL_LETTERS}(?:/{RAIL_LETTERS})*")
    listed = series in ("M", "V")  # The text lists the sizes of these two only.
    size = scanner.choice(r"\d+", say("rail size"), _rail_sizes()) if listed else scanner.maybe(r"\d+")
    length_mm = _length_mm(scanner, say("rail length"))
    holes = scanner.maybe(r"T\d+L?")
    check(
        not holes or holes.rstrip("L") in HOLES,
        say("The hole type must be {offered}, not {holes}.", offered=either(HOLES), holes=holes),
    )
    quality = scanner.maybe(r"Q(?:10|\d+?(?=\dS)|\d+)")
    check(
        not quality or quality in QUALITIES,
        say("The quality must be {offered}, not {quality}.", offered=either(QUALITIES), quality=quality),
    )
    options = list(iter(lambda: scanner.maybe(RAIL_OPTIONS), ""))
    scanner.finish(say("a hole type, a quality, then LA(20/40), E2, P, ZZ, PP or a sorting such as US or 2SX"))
    return Designation(
        "-".join(filter(None, (f"{series}{size}x{length_mm:g}", holes, quality, *options))),
        "EGIS",
        "set" if "/" in series else "rail",
        int(size),
        series,
        precision=quality,
        rail_length_mm=round(length_mm),
        rail_type=holes,
        notes=() if listed else (say("The size of {series} rails is not checked.", series=series),),
    )
