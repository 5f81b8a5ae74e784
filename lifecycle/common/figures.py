"""Numbers rounded to what they can claim."""

import math


def significant(value: float, figures: int = 3) -> str:
    """12345.6 → 12,300 and 0.012345 → 0.0123."""
    if not value:
        return "0"
    decimals = figures - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{min(max(decimals, 0), 9)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def distance(km: float) -> str:
    """Whole kilometres from 100 up: travel is counted, unlike a life."""
    return f"{km:,.0f} km" if km >= 100 else f"{significant(round(km, 6))} km"


def percent(share: float) -> str:
    """Rounded down, so that 99.6 % does not read as used up."""
    if 0.0001 <= share < 0.01:
        return "< 1 %"
    return f"{math.floor(round(share * 100, 6)):,} %"
