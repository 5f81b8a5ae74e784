"""EGIS designations, as far as the catalogue's ordering example and its first chapter explain them."""

import re

from catalog.cages import CageType, cage_types
from catalog.designations.model import Designation
from catalog.designations.scanner import Scanner, check, either
from catalog.files import table

RAIL_LETTERS = r"(?:MVZ|ML|M|V|J|S)"
START = rf"E-?(?:H|FF)|EV\d|{RAIL_LETTERS}(?:/{RAIL_LETTERS})*\d{{4}}"
HOLES = ("T03", "T10", "T13", "T15", "T1503")
QUALITIES = ("Q10", "Q6", "Q2")
RAIL_OPTIONS = r"LA\(\d+(?:\.\d+)?/\d+(?:\.\d+)?\)|E2|PP|P|ZZ|US[12]?|\dS(?:AR|A|R)?X?"
MAX_LENGTH_MM = 10_000


def read(scanner: Scanner) -> Designation:
    if scanner.maybe("EV"):
        size = int(scanner.choice(r"\d+", "rail size", _rail_sizes()))
        scanner.finish("nothing")
        return Designation(f"EV{size}", "EGIS", "accessory", size, "EV")
    return _cage(scanner) if scanner.rest.startswith("E") else _rail(scanner)


def cage_type(name: str) -> CageType:
    scanner = Scanner(name)
    cage = _cage_type(scanner)
    scanner.finish("nothing; the length has its own field")
    return cage


def _cage_type(scanner: Scanner) -> CageType:
    written = scanner.need(r"E-?[A-Z]+\d+(?:ZW)?", "cage type", "one such as E-HW15")
    name = "E-" + written[1:].lstrip("-")
    series = re.sub(r"\d.*", "", name)
    alike = [each for each in cage_types() if re.match(rf"{series}\d", each)] or list(cage_types())
    check(name in cage_types(), f"The cage type must be {either(alike)}, not {name}.")
    return cage_types()[name]


def _length_mm(scanner: Scanner, part: str) -> float:
    written = scanner.need(r"X\d+(?:[.,]\d+)?", f"{part} length", "x and millimetres, such as x300")
    length_mm = float(written[1:].replace(",", "."))
    check(0 < length_mm <= MAX_LENGTH_MM, f"The {part} length must be above 0 and at most {MAX_LENGTH_MM:,} mm.")
    return length_mm


def _cage(scanner: Scanner) -> Designation:
    cage = _cage_type(scanner)
    length_mm = _length_mm(scanner, "cage")
    material = scanner.maybe("[A-FH-Z][A-FH-Z]?").replace("AI", "AL")  # The catalogue prints “Al” as “AI” once.
    grade = scanner.maybe(r"G\d")
    scanner.finish("a material such as AL, then a grade such as G2")
    return Designation(
        "-".join(filter(None, (f"{cage.name}x{length_mm:g}", material, grade))),
        "EGIS",
        "cage",
        cage.size,
        cage_length_mm=length_mm,
        precision=grade,
        notes=(f"The material code {material} is not checked.",) if material not in ("", "AL") else (),
        cage=cage,
    )


def _rail_sizes() -> list[str]:
    return sorted(row["rail"] for row in table("EGIS", "pressure_screws"))


def _rail(scanner: Scanner) -> Designation:
    series = scanner.maybe(rf"{RAIL_LETTERS}(?:/{RAIL_LETTERS})*")
    listed = series in ("M", "V")  # The text lists the sizes of these two only.
    size = scanner.choice(r"\d+", "rail size", _rail_sizes()) if listed else scanner.maybe(r"\d+")
    length_mm = _length_mm(scanner, "rail")
    holes = scanner.maybe(r"T\d+L?")
    check(not holes or holes.rstrip("L") in HOLES, f"The hole type must be {either(HOLES)}, not {holes}.")
    quality = scanner.maybe(r"Q(?:10|\d+?(?=\dS)|\d+)")
    check(not quality or quality in QUALITIES, f"The quality must be {either(QUALITIES)}, not {quality}.")
    options = list(iter(lambda: scanner.maybe(RAIL_OPTIONS), ""))
    scanner.finish("a hole type, a quality, then LA(20/40), E2, P, ZZ, PP or a sorting such as US or 2SX")
    return Designation(
        "-".join(filter(None, (f"{series}{size}x{length_mm:g}", holes, quality, *options))),
        "EGIS",
        "set" if "/" in series else "rail",
        int(size),
        series,
        precision=quality,
        rail_length_mm=round(length_mm),
        rail_type=holes,
        notes=() if listed else (f"The size of {series} rails is not checked.",),
    )
