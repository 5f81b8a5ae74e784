"""Expected values are the shared cases, published examples, or hand calculations shown beside them."""

import pytest

from sizing import InvalidInput, calculate
from tests.support import LLS, LLT, MOTION, cases, duty

approx = pytest.approx
TABLE = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}


def size(designation=LLT, **request):
    return calculate({"designation": designation} | request)


def findings(result):
    return {finding.code: finding for finding in result.findings}


@pytest.mark.parametrize("case", cases("sizing") + cases("published"))
def test_the_reference_cases_match(case):
    result, expected = calculate(case["request"]).as_dict(), dict(case["expect"])
    for got, want in ((result["lubrication"], expected.pop("lubrication", {})), (result, expected)):
        for name, value in want.items():
            exact = value is None or isinstance(value, str)
            assert got[name] == (value if exact else approx(value, rel=case.get("tolerance", 1e-4))), name


def test_an_offset_force_loads_the_near_rail_more():
    # 1,000 N at y = 75 mm between rails 300 mm apart: 750 N on one rail and 250 N on the other.
    result = size(layout=TABLE, duty=MOTION | {"forces": [{"fz_n": -1000, "y_mm": 75}]})
    assert [each.phases[0].fz_n for each in result.carriages] == approx([-125, -125, -375, -375])


def test_without_loads_life_is_unknown_and_llt_takes_its_shorter_interval():
    for result in (size(), size(duty=MOTION)):
        assert (result.life_state, result.life_km, result.lubrication.interval_km) == ("unknown", None, 2400)
        assert findings(result)["lubrication_load_unknown"].ours


def test_a_mass_on_the_line_of_a_vertical_drive_loads_nothing():
    result = size(layout=TABLE | {"orientation": "vertical"}, duty=MOTION | {"masses": [{"kg": 50, "x_mm": 30}]})
    assert (result.life_state, result.life_km, result.static_safety) == ("unlimited", None, None)


@pytest.mark.parametrize(
    ("request_fields", "code", "value", "limit"),
    [
        ({"duty": duty(10_000)}, "dynamic_overload", 10_000, 9400),
        ({"duty": duty(16_000)}, "static_overload", 16_000, 15_350),
        ({"duty": duty(16_000)}, "static_safety", 30_700 / 16_000, 2),
        ({"duty": duty(3070), "layout": {"orientation": "overhead"}}, "static_safety", 10, 15),
        ({"duty": duty(100)}, "minimum_load", 100, 376),
        ({"duty": duty(1880, temperature_c=90)}, "temperature", 90, 80),
        ({"duty": duty(1880, temperature_c=-30)}, "temperature", -30, -20),
        ({"duty": {"motion": {"stroke_mm": 2000, "speed_m_s": 6, "acceleration_m_s2": 50}}}, "speed", 6, 5),
        ({"duty": {"motion": {"stroke_mm": 200, "speed_m_s": 1, "acceleration_m_s2": 80}}}, "acceleration", 80, 75),
        ({"designation": LLS, "layout": {"carriage_spacing_mm": 60}, "duty": MOTION}, "rail_too_short", 595, 500),
    ],
)
def test_a_limit_passed_gives_a_finding_with_value_and_limit(request_fields, code, value, limit):
    finding = findings(size(**request_fields))[code]
    assert (finding.value, finding.limit) == approx((value, limit))


def test_a_sound_design_has_no_warning():
    assert {finding.severity for finding in size(layout=TABLE, duty=duty(1880)).findings} <= {"info"}


def test_a_mass_at_the_origin_makes_the_life_an_upper_bound():
    assert "life_is_upper_bound" in findings(size(duty=MOTION | {"masses": [{"kg": 100}]}))
    assert "life_is_upper_bound" not in findings(size(duty=MOTION | {"masses": [{"kg": 100, "z_mm": 40}]}))


def test_every_assumed_value_is_named_and_gives_the_same_life_when_entered():
    short = size(duty={"motion": {"stroke_mm": 500}, "masses": [{"kg": 300, "y_mm": 40, "z_mm": 90}]})
    entered = {"layout": {}, "motion": {"stroke_mm": 500}}
    for path, value in short.assumptions.items():
        entered[path.split(".")[-2]][path.split(".")[-1]] = value
    full = size(layout=entered["layout"], duty={"motion": entered["motion"], "masses": short.duty.masses})
    assert (len(short.assumptions), full.assumptions, full.life_km) == (6, {}, short.life_km)


def test_a_system_designation_fills_in_the_layout():
    layout = size("LLSHS12LAR3T1-850P1/W2E10").layout
    assert (layout.rails, layout.carriages_per_rail) == (2, 3)


def test_the_environment_shortens_both_limits_and_an_override_stands():
    plan = size(LLS, lubrication={"environment_factor": 0.5}).lubrication
    assert (plan.interval_km, plan.interval_months, plan.quantity_per_port) == (500, 6, 45)
    plan = size(LLS, lubrication={"environment_factor": 0.5, "interval_km": 700, "reason": "Trial"}).lubrication
    assert (plan.interval_km, plan.interval_months) == (700, 6)


def test_skf_s_short_stroke_example_takes_three_times_1_4_cm3_in_each_port():
    plan = size("LLTHC 25 A T1 P5 HN", duty={"motion": {"stroke_mm": 100}}).lubrication
    assert (plan.ports, plan.quantity_per_port, plan.first_fill_per_carriage) == (2, 1.4, 8.4)
    assert plan.first_fill_required


def test_null_is_a_field_left_out_and_a_count_may_have_a_point():
    written = size(
        "LLTHC\t25 A T0 P5", layout=TABLE | {"rails": 2.0, "orientation": None}, duty=duty(1880, forces=None)
    )
    assert written == size(layout=TABLE, duty=duty(1880))


def go(travel_mm):
    return {"travel_mm": travel_mm, "speed_m_s": 0.5}


@pytest.mark.parametrize(
    ("request_fields", "path", "words"),
    [
        ({"layout": TABLE | {"rail_spacing_mm": 0}}, "layout.rail_spacing_mm", "at least"),
        ({"layout": TABLE | {"carriage_spacing_mm": -5}}, "layout.carriage_spacing_mm", "at least"),
        ({"layout": TABLE | {"carriage_spacing_mm": 80}}, "layout.carriage_spacing_mm", "overlap"),
        ({"layout": TABLE | {"rail_spacing_mm": 60}}, "layout.rail_spacing_mm", "overlap"),
        ({"layout": {"rails": 2}, "duty": MOTION | {"masses": [{"kg": 1}]}}, "layout.rail_spacing_mm", "distance"),
        ({"designation": LLS, "layout": {"carriages_per_rail": 3}}, "layout.carriages_per_rail", "has 2"),
        ({"duty": MOTION | {"masses": [{"kg": float("nan")}]}}, "duty.masses[0].kg", "finite"),
        ({"duty": MOTION | {"load_n": float("inf")}}, "duty.load_n", "finite"),
        ({"duty": MOTION | {"load_n": True}}, "duty.load_n", "number"),
        ({"duty": MOTION | {"mases": []}}, "duty.mases", "Did you mean masses?"),
        ({"duty": {"phases": [go(100), go(-90)]}}, "duty.phases", "+10 mm"),
        ({"duty": {"phases": [go(1), go(-1)] * 5000}}, "duty.phases", "at most 100"),
        ({"duty": {"phases": [go(100), {"travel_mm": -100}]}}, "duty.phases[1].speed_m_s", "speed"),
        ({"duty": MOTION | {"phases": [go(1), go(-1)]}}, "duty.phases", "not both"),
        ({"duty": {"phases": [go(500), go(-500)], "cycles_per_minute": 31}}, "duty.cycles_per_minute", "at most 30"),
        ({"duty": {"load_n": 5}}, "duty.motion", "stroke"),
        ({"duty": MOTION | {"reliability_percent": 93}}, "duty.reliability_percent", "90, 95"),
        ({"lubrication": {"environment_factor": 1.5}}, "lubrication.environment_factor", "at most 1"),
        ({"designation": "LLTHR 15-1000 P5"}, "designation", "no load rating"),
        ({"designation": None}, "designation", "Give a designation"),
    ],
)
def test_bad_input_is_refused_by_field(request_fields, path, words):
    with pytest.raises(InvalidInput) as refusal:
        size(**request_fields)
    assert words in refusal.value.problems[path]


def test_a_known_load_on_some_phases_only_is_pointed_out():
    phases = [go(300) | {"load_n": 9500}, go(-300)]
    assert "phase 2" in findings(size(duty={"phases": phases}))["phase_without_load"].message
    assert "phase 1 " in findings(size(duty={"phases": phases, "masses": [{"kg": 400}]}))["load_given"].message


def test_a_ramp_s_top_speed_is_twice_its_mean():
    ramps = [{"travel_mm": way * 500, "speed_m_s": 4, "acceleration_m_s2": 64} for way in (1, -1)]
    assert findings(size(duty={"phases": ramps}))["speed"].value == 8
