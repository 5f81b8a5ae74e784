"""SKF LLT ordering keys: bellows and accessories."""

import re

from catalog.designations.model import Designation
from catalog.designations.rail_parts import spaced
from catalog.designations.scanner import Scanner, check
from catalog.words import mark, say

MAX_FOLDS = 150
ACCESSORIES = {
    "S0": mark("Low-friction shield"),
    "S1": mark("Scraper plate"),
    "S3": mark("Seal kit: additional front seal with scraper plate"),
    "S7": mark("Additional front seal"),
    "PL": mark("Adapter plate for lubrication from the side"),
    "VN UA": mark("Lubrication connector; it does not fit with S1, S3 or S7"),
    "D6": mark("Tool for fitting metal caps"),
}
BELLOWS = {
    "B": mark("Bellows for a whole system"),
    "B2": mark("Bellows kit between a carriage and the rail's end"),
    "B4": mark("Bellows kit between two carriages"),
    "B9": mark("Spare bellows without fastenings"),
}
SIZE_RANGES = {"S0": (15, 30), "D6": (25, 45), "LAS": (15, 30), "WEL": (35, 45)}


def check_offered(code: str, size: int) -> None:
    low, high = SIZE_RANGES.get(code, (size, size))
    check(
        low <= size <= high,
        say("{code} comes in sizes {low} to {high}, not in size {size}.", code=code, low=low, high=high, size=size),
    )


def read(scanner: Scanner, size: int) -> Designation:
    # Without spaces, B with 240 folds looks like B2 with 40. B has brackets, slashes, or a space before its folds.
    if scanner.maybe("B" if re.search(r"B\s+\d\d+[\sA-Z]*$", scanner.text) else r"B(?=\(|[\d-]*/)"):
        return _bellows(scanner, size, "B")
    if scanner.rest[:1].isdigit():  # The table of bellows prints the spare one without its B9.
        return _bellows(scanner, size, "B9")
    if scanner.rest.startswith("B"):
        return _bellows(scanner, size, scanner.choice(r"B\d?", say("bellows type"), BELLOWS))
    if scanner.maybe("VNUA"):
        code = "VN UA"
    else:
        code = scanner.choice(r"[A-Z][A-Z\d]", say("accessory"), [*ACCESSORIES, *BELLOWS])
    check_offered(code, size)
    scanner.finish(say("nothing"))
    return Designation(spaced("LLTHZ", size, code), "LLT", "accessory", size, "LLTH", notes=(say(ACCESSORIES[code]),))


def _bellows(scanner: Scanner, size: int, code: str) -> Designation:
    example = say("the folds of each section, such as (40/-/40)") if code == "B" else say("a number, such as 40")
    if code == "B" and not scanner.rest.startswith("("):  # A leading dash is a section here, not a separator.
        scanner.rest = "(" + scanner.rest
    written = scanner.need(r"\(?(?:\d+|-)(?:/(?:\d+|-))*\)?", say("number of folds"), example)
    sections = [part if part == "-" else int(part) for part in re.findall(r"\d+|-", written)]
    folds = [part for part in sections if isinstance(part, int)]
    check(
        folds and (code == "B" or len(sections) == 1),
        say("The number of folds is wrong for {code}: give {example}.", code=code, example=example),
    )
    for count in folds:
        check(
            1 <= count <= MAX_FOLDS,
            say("One bellows has 1 to {max_folds} folds, not {count}.", max_folds=MAX_FOLDS, count=count),
        )
    material = scanner.choice("[A-Z]+", say("bellows material"), ("STD", "LAS", "WEL")) if scanner.rest else ""
    check_offered(material, size)
    scanner.finish(say("nothing"))
    listed = "/".join(map(str, sections))
    canonical = spaced("LLTHZ", size, code, f"({listed})" if code == "B" else listed, material)
    return Designation(canonical, "LLT", "bellows", size, "LLTH", notes=(say(BELLOWS[code]),))
