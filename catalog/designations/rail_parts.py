"""The parts of an ordering key that LLS and LLT rails share."""

from catalog.carriages import Carriage, Rail
from catalog.designations.scanner import Scanner, check
from catalog.words import say


def rail_length_mm(scanner: Scanner) -> int:
    return int(scanner.need(r"\d+", say("rail length"), say("whole millimetres, such as 500")))


def end_distance(scanner: Scanner, rail: Rail, length_mm: int) -> tuple[str, float | None]:
    """The E code, and its distance. E0 means equal distances at both ends."""
    code = scanner.maybe(r"E\d+(?:[.,]\d+)?")
    if not code:
        return "", None
    distance_mm = float(code[1:].replace(",", "."))
    low, high = rail.min_end_distance_mm, rail.max_end_distance_mm
    check(
        distance_mm == 0 or low <= distance_mm <= high,
        say(
            "The E dimension of a size {size} rail must be E0, or E{low} to E{high}, not {code}.",
            size=rail.size,
            low=str(low),
            high=str(high),
            code=code,
        ),
    )
    check(
        distance_mm + low <= length_mm,
        say("With {code}, the rail must be at least {needed_mm:g} mm long.", code=code, needed_mm=distance_mm + low),
    )
    return f"E{distance_mm:g}", distance_mm or None


def check_carriages_fit(carriage: Carriage, count: int, length_mm: int) -> None:
    needed_mm = count * carriage.length_mm
    check(
        needed_mm <= length_mm,
        say(
            "The rail length of {length_mm} mm is too short: {count} × {name} take {needed_mm:g} mm.",
            length_mm=length_mm,
            count=count,
            name=carriage.name,
            needed_mm=needed_mm,
        ),
    )


def spaced(*parts: object) -> str:
    return " ".join(str(part) for part in parts if part)
