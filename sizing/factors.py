"""The factors of the life formula, each noted with its reason."""

import itertools

from catalog.words import say
from sizing.motion import Step
from sizing.request import Duty
from sizing.result import Notes, Pattern, Ratings

# Stroke over body length → f_s; LLS table 8 and LLT table 9. The first point is ours.
STROKE_TABLE = (
    (0.0, 0.0), (0.2, 0.23), (0.3, 0.34), (0.4, 0.44), (0.5, 0.54),
    (0.6, 0.63), (0.7, 0.73), (0.8, 0.82), (0.9, 0.91), (1.0, 1.0),
)  # fmt: skip
CLOSE_CARRIAGES = {2: 0.81, 3: 0.72}  # LLS table 10 and LLT table 8.
RELIABILITY = {90: 1.0, 95: 0.62, 96: 0.53, 97: 0.44, 98: 0.33, 99: 0.21}  # LLT table 6.
SMOOTH_UP_TO_M_S = 2


def stroke_factor(ratio: float) -> float:
    """f_s for a stroke of `ratio` body lengths, interpolated linearly.

    >>> round(stroke_factor(0.55), 3)  # Halfway between 0.54 and 0.63.
    0.585
    """
    for (low, at_low), (high, at_high) in itertools.pairwise(STROKE_TABLE):
        if ratio < high:
            return at_low + (at_high - at_low) * (ratio - low) / (high - low)
    return 1.0


def f_s(step: Step, ratings: Ratings, notes: Notes) -> float:
    if not step.distance_mm or ratings.body_length_mm is None:
        return 1.0
    ratio = step.stroke_mm / ratings.body_length_mm
    if ratio >= 1:
        return notes.factor(
            "f_s",
            1.0,
            say(
                "The stroke is at least the body length of {body_length_mm:g} mm.",
                body_length_mm=ratings.body_length_mm,
            ),
        )
    below_table, borrowed = ratio < STROKE_TABLE[1][0], ratings.family == "other"
    if below_table:
        notes.ours(
            "stroke_below_table", say("below 0.2 body lengths, f_s falls in a straight line to zero."), "warning"
        )
    if borrowed:
        notes.ours("borrowed_stroke_factor", say("the short-stroke factor f_s of LLS and LLT is used for this make."))
    reason = say(
        "A stroke of {stroke_mm:g} mm is {ratio:.2f} of the body length.", stroke_mm=step.stroke_mm, ratio=ratio
    )
    return notes.factor("f_s", stroke_factor(ratio), reason, ours=below_table or borrowed)


def f_i(pattern: Pattern, ratings: Ratings, notes: Notes) -> float:
    count = pattern.carriages_per_rail
    if ratings.body_length_mm is None:
        return 1.0
    if count == 1:
        return notes.factor("f_i", 1.0, say("One carriage a rail."))
    if not pattern.carriage_spacing_mm:
        return notes.factor("f_i", 1.0, say("No spacing is given: assumed to be 1.5 body lengths or more."), ours=True)
    if pattern.carriage_spacing_mm >= 1.5 * ratings.body_length_mm - 1e-9:
        return notes.factor("f_i", 1.0, say("The carriages are 1.5 body lengths apart or more."))
    past_table, borrowed = count not in CLOSE_CARRIAGES, ratings.family == "other"
    if past_table:
        notes.ours("carriages_past_table", say("for more than three close carriages a rail, f_i is n^−0.3."))
    if borrowed:
        notes.ours(
            "borrowed_spacing_factor", say("the close-carriage factor f_i of LLS and LLT is used for this make.")
        )
    reason = say("{count} carriages a rail, closer than 1.5 body lengths.", count=count)
    return notes.factor("f_i", CLOSE_CARRIAGES.get(count, count**-0.3), reason, ours=past_table or borrowed)


def f_d(step: Step, duty: Duty, ratings: Ratings, notes: Notes) -> float:
    if given := step.phase.load_factor or duty.load_factor:
        return notes.factor("f_d", given, say("As entered."))
    if ratings.family == "EGIS":
        return notes.factor("f_d", 1.0, say("None was entered, and EGIS uses none."))
    notes.ours("default_load_factor", say("with no load factor entered, f_d is 1.2 up to 2 m/s and 2.0 above."))
    if step.speed_m_s <= SMOOTH_UP_TO_M_S:
        return notes.factor("f_d", 1.2, say("Assumed for phases at up to 2 m/s."), ours=True)
    return notes.factor("f_d", 2.0, say("Assumed for phases above 2 m/s."), ours=True)


def c1_and_c2(duty: Duty, ratings: Ratings, notes: Notes) -> tuple[float, float]:
    c1, c2 = RELIABILITY[duty.reliability_percent], duty.conditions_factor
    borrowed = ratings.family != "LLT"
    if borrowed and (c1, c2) != (1, 1):
        notes.ours("borrowed_life_factors", say("the LLT factors c1 and c2 are used for this guide."))
    notes.factor(
        "c1",
        c1,
        say("For a reliability of {reliability_percent} %.", reliability_percent=duty.reliability_percent),
        ours=borrowed and c1 != 1,
    )
    notes.factor("c2", c2, say("Normal conditions.") if c2 == 1 else say("As entered."), ours=borrowed and c2 != 1)
    return c1, c2
