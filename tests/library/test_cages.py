"""Flat cages and other makes. The E-HW15 figures are the EGIS catalogue's example in 1.3.5.8 and 1.4."""

import pytest

from catalog import cage_types
from sizing import InvalidInput, calculate
from tests.support import MOTION, OTHER_MAKE, duty

approx = pytest.approx
EXAMPLE = {"load_n": 9500, "motion": {"stroke_mm": 100, "speed_m_s": 0.25, "acceleration_m_s2": 10}}
# Made up. A cage of 104 mm spans exactly the 100 mm that ratings are given for: Z = 25.
RATINGS = {"dynamic_rating_n": 10_000, "static_rating_n": 30_000, "pitch_mm": 4, "end_distance_mm": 4}


def cage(duty=EXAMPLE, **fields):
    return calculate({"cage": {"type": "E-HW15", "length_mm": 300} | fields, "duty": duty})


def codes(result):
    return {finding.code for finding in result.findings if finding.severity != "info"}


def test_the_catalogue_s_example():
    details = cage().cage
    assert (details.elements_per_row, details.effective_length_mm) == (66, 299.5)
    assert details.effective_dynamic_rating_n == approx(60_586, abs=1)
    assert details.effective_static_rating_n == approx(264_000, rel=1e-3)
    assert (round(details.deflection_um, 1), round(details.stiffness_n_um, -2)) == (1.6, 6100)
    assert (details.preload_min_n, details.preload_check_force_n) == approx((5280, 6.6), rel=1e-3)
    assert "M6 every 80 mm at 1.2 Nm" in details.preload_advice


def test_a_designation_gives_the_same_cage():
    assert calculate({"designation": "E-HW15x300-AL-G2", "duty": EXAMPLE}).life_km == cage().life_km


@pytest.mark.parametrize("name", [name for name in cage_types() if name != "E-HW15"])
def test_every_other_cage_asks_for_its_ratings_and_then_works(name):
    with pytest.raises(InvalidInput) as refusal:
        cage(type=name)
    assert set(refusal.value.problems) == {f"cage.{field}" for field in RATINGS}
    result = cage(EXAMPLE | {"load_n": 1000}, type=name.lower(), length_mm=104, **RATINGS)
    assert (result.life_km, result.static_safety) == approx((100 * 10 ** (10 / 3), 30))
    assert (result.lubrication.interval_months, result.cage.deflection_um) == (12, None)


def test_balls_have_their_own_exponents():
    # Z = 50: C_w = C · 2^(2/3) · (196/96)^(1/36); δ = 0.8776 · (400/50)^(2/3) / 8^(1/3) = 0.8776 · 4 / 2.
    fields = {"rolling_element": "ball", "length_mm": 204, "stiffness_factor": 0.8776, "element_size_mm": 8}
    result = cage(EXAMPLE | {"load_n": 400}, **RATINGS, **fields)
    assert result.life_km == approx(100 * (10_000 * 1.587401 * 1.020025 / 400) ** 3, rel=1e-5)
    assert result.cage.deflection_um == approx(1.7552)


def test_the_corrections_scale_ratings_and_loads():
    plain, corrected = cage(), cage(hardness_factor=0.5, static_direction_factor=0.5, static_eccentricity_factor=2)
    assert (corrected.life_km, corrected.static_safety) == approx(
        (plain.life_km / 2 ** (10 / 3), plain.static_safety / 4)
    )


@pytest.mark.parametrize(
    ("fields", "first_g"),
    [({}, 1.8), ({"damped": True}, 1.44), ({"high_speed": True}, 0.45), ({"type": "E-HRW 100"}, 19.8)],
)
def test_the_first_fill_follows_table_20_and_a_regrease_is_half(fields, first_g):
    plan = cage(**RATINGS, **fields).lubrication
    assert (plan.first_fill_per_carriage, plan.quantity_per_carriage) == approx((first_g, first_g / 2))
    assert (plan.quantity_unit, plan.interval_km, plan.first_fill_required) == ("g", None, True)


def test_friction_has_three_parts():
    # 0.0005 · 9,500; 120 · (200 · 15)^(2/3) · 16 · 299.5^(1/3) / 10⁶ = 120 · 208.01 · 16 · 6.6906 / 10⁶; 2 · 0.2 · 25.
    details = cage(width_mm=16, viscosity_mm2_s=200, wipers=2, rail_width_mm=25).cage
    parts = (details.rolling_friction_n, details.lubricant_friction_n, details.wiper_friction_n, details.friction_n)
    assert parts == approx((4.75, 2.672, 10, 17.422), rel=1e-3)
    assert cage().cage.friction_n is None


@pytest.mark.parametrize(
    ("changes", "fields", "expected"),
    [
        ({"motion": {"stroke_mm": 250}}, {}, set()),
        ({"motion": {"stroke_mm": 250}}, {"arrangement": "open"}, {"cage_too_short"}),
        ({"motion": {"stroke_mm": 250, "speed_m_s": 2.1, "acceleration_m_s2": 260}}, {}, {"speed", "acceleration"}),
        ({"temperature_c": 130}, {}, set()),
        ({"temperature_c": 130}, {"material": "plastic"}, {"temperature"}),
        ({"temperature_c": 110}, {"wipers": 2}, {"temperature"}),
        ({"load_n": 100_000}, {}, {"dynamic_overload", "precision_safety"}),
    ],
)
def test_a_cage_s_limits(changes, fields, expected):
    assert codes(cage(EXAMPLE | changes, **fields)) == expected


@pytest.mark.parametrize(
    ("fields", "path"),
    [({"length_mm": 10}, "cage.length_mm"), ({"type": "E-X"}, "cage.type"),
     ({"duty": MOTION | {"masses": [{"kg": 5}]}}, "duty.load_n")],
)  # fmt: skip
def test_a_bad_cage_is_refused(fields, path):
    with pytest.raises(InvalidInput, match=path):
        cage(**fields)


@pytest.mark.parametrize(("element", "life_km"), [("ball", 50 * 10**3), ("roller", 50 * 10 ** (10 / 3))])
def test_a_50_km_rating_gives_the_life_that_its_maker_would(element, life_km):
    result = calculate({"guide": OTHER_MAKE | {"rolling_element": element}, "duty": duty(2000)})
    assert (result.life_km, result.lubrication.interval_km) == approx((life_km, 100))


def test_another_make_on_one_rail_needs_its_roll_moments():
    request = {"layout": {"rails": 1}, "duty": MOTION | {"load_factor": 1, "forces": [{"fz_n": 1000, "y_mm": 30}]}}
    with pytest.raises(InvalidInput, match="dynamic_roll_moment_nm"):
        calculate(request | {"guide": OTHER_MAKE})
    moments = {"dynamic_roll_moment_nm": 200, "static_roll_moment_nm": 300}
    # Each of two carriages: 500 N + 20,000 N · 15 Nm / 200 Nm = 2,000 N.
    assert calculate(request | {"guide": OTHER_MAKE | moments}).life_km == approx(50_000)


def test_an_open_guide_cannot_hang():
    request = {"cage": {"type": "E-HW15", "length_mm": 300, "arrangement": "open"}, "duty": EXAMPLE}
    assert codes(calculate(request | {"layout": {"orientation": "wall"}})) == {"open_guide_orientation"}
