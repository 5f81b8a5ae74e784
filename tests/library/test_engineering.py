"""Selection, what-if, spare parts and the fitting sheet. Expected values are worked from the catalogues' tables."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import carriages
from catalog.fitting import holes
from sizing import InvalidInput, calculate, fitting_sheet, select, what_if
from tests.support import LLS, MOTION, OTHER_MAKE, duty

approx = pytest.approx
TABLE = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}
LOADED = MOTION | {"masses": [{"kg": 400, "y_mm": 40, "z_mm": 190}]}


def names(**requirement):
    return [each.designation for each in select({"layout": TABLE, "duty": duty(5000), "preload": "T0"} | requirement)]


def test_selection_lists_what_reaches_the_life_smallest_first():
    # 100,000 km at 5,000 N needs C ≥ 50,000 N, which only size 45 has.
    assert names(life_km=100_000) == [f"LLTHC 45 {kind} T0 P5" for kind in ("U", "R", "LU", "A", "LR", "LA")]
    assert names(life_h=100_000 / 0.6) == names(life_km=100_000)


def test_selection_heeds_static_safety_limits_and_room():
    assert {name.split()[2] for name in names(life_km=1, static_safety=20)} == {"LA", "LU", "LR"}  # C0 ≥ 100,000 N.
    assert names(life_km=1)[0] == "LLTHC 20 U T0 P5"  # The first with 0.5·C ≥ 5,000 N.
    assert names(life_km=100_000, layout=TABLE | {"carriage_spacing_mm": 130}) == []  # Size 45 is 136.5 mm long.


def test_selection_offers_lls_only_within_its_rails_and_t2_as_a_system():
    light = {"duty": duty(10), "life_km": 1000}
    assert names(**light, preload="T2")[0] == "LLSHS7TA2T2-724P5/W2"  # 500 + 200 + 23.5 mm.
    long = light | {"duty": duty(10) | {"motion": {"stroke_mm": 1900}}}
    assert all(name.startswith("LLT") for name in names(**long))


@pytest.mark.parametrize(
    ("requirement", "path"),
    [({}, "life_km"), ({"life_km": 5, "layout": {}}, "carriage_spacing_mm"),
     ({"life_km": 5, "duty": MOTION}, "duty.masses"), ({"life_km": float("nan")}, "life_km"),
     ({"life_km": 5, "layout": TABLE | {"rails": 8, "carriages_per_rail": 20}}, "duty.phases")],
)  # fmt: skip
def test_a_selection_that_cannot_be_made_is_refused(requirement, path):
    with pytest.raises(InvalidInput, match=path):
        names(**requirement)


def options(designation, **request):
    return {
        each.change: each for each in what_if({"designation": designation, "layout": TABLE, "duty": LOADED} | request)
    }


def test_a_longer_flanged_carriage_bolts_on_and_lengthens_life_and_interval():
    found = options("LLTHC 25 A T0 P5", duty=duty(3000))
    longer = found["Longer carriage LA"]
    assert (longer.result.life_km, longer.result.lubrication.interval_km) == approx(
        (100 * (24_400 / 3000) ** 3, 10_000)
    )
    assert {change for change, option in found.items() if not option.bolts_on} == {
        "Longer carriage LU",
        "Longer carriage LR",
    }


def test_an_option_with_other_holes_or_too_short_a_rail_does_not_bolt_on():
    assert "hole pattern" in options("LLSHC 12 TA T1 P5")["Longer carriage LA"].note
    tight = options("LLTHS 25 A 2 T1 790 P5")["Longer carriage LA"]  # 500 + 200 + 106.5 mm.
    assert (tight.bolts_on, tight.note) == (False, "It needs a longer rail for this stroke.")


def test_an_option_that_is_not_offered_or_cannot_run_says_why():
    assert "mounted system only" in options("LLSHC 12 TA T1 P5")["Preload T2"].note
    assert "whole system" in options("LLSHS12TA2T1-900P5")["Preload T2"].note
    hurried = options("LLTHC 25 A T1 P5", duty=LOADED | {"cycles_per_minute": 27})["Acceleration 2.5 m/s²"]
    assert hurried.result is None and "at most 25 fit in a minute" in hurried.note  # 2 × (1 s + 0.2 s) a cycle.


def test_less_acceleration_gives_more_static_safety_for_any_make():
    present = calculate({"guide": OTHER_MAKE, "layout": TABLE, "duty": LOADED})
    less, least = options(None, guide=OTHER_MAKE).values()
    assert present.static_safety < less.result.static_safety < least.result.static_safety


@pytest.mark.parametrize(
    ("designation", "parts"),
    [
        ("LLSWS9LAR2T0-260P5", [(4, "LLSWC 9 LAR T0 P5 ZRC"), (2, "LLSWR 9-260 P5 E0 ZRC")]),
        ("LLSHS12TA2T2-500P5", [(2, "LLSHS12TA2T2-500P5")]),
        ("LLSHS12TA2T1-500P1/W2", [(1, "LLSHS12TA2T1-500P1/W2")]),
        ("LLTHS 25 A 2 T2 1000 P3", [(4, "LLTHC 25 A T2 P3"), (2, "LLTHR 25-1000 P3 E0")]),
        ("LLTHS 25 A 2 T1 1000 P1", [(2, "LLTHS 25 A 2 T1 1000 P1")]),
        ("LLTHS 30 LR 2 T1 5000 P3 A D6", [(2, "LLTHS 30 LR 2 T1 5000 P3 A D6")]),
        ("LLTHS 25 A 2 T1 1000 P5 S7 S", [(4, "LLTHC 25 A T1 P5"), (2, "LLTHR 25-1000 P5 E0"), (4, "LLTHZ 25 S7")]),
        (
            "LLTHS 25 A 2 T1 1000 P5 HDN S0 B0 D4 E15 M S1 C M",  # Folds: (1000 − 304.4) / 14.5 = 47.97, and 3.
            [(4, "LLTHC 25 A T1 P5 HN S0"), (2, "LLTHR 25-1000 P5 HD B0 D4 E15"), (8, "LLTHZ 25 S1"),
             (4, "LLTHZ 25 B2 51 STD")],
        ),
        ("LLTHC 25 A T1 P5", [(4, "LLTHC 25 A T1 P5")]),
    ],
)  # fmt: skip
def test_the_spare_parts_of_an_axis(designation, parts):
    sheet = fitting_sheet({"designation": designation, "layout": TABLE})
    assert [(part.quantity, part.designation) for part in sheet.spares] == parts


def test_the_fitting_sheet_of_an_llt_axis():
    sheet = fitting_sheet({"designation": "LLTHS 25 A 2 T1 970 P3 D4", "layout": TABLE, "duty": duty(2000)})
    assert (sheet.holes.count, sheet.holes.first_end_mm) == (16, 35)  # 17 holes would leave 5 mm, under E_min.
    assert [(each.size, each.torque_nm["8.8 into steel or cast iron"]) for each in sheet.screws] == [
        ("M8 × 20", 24), ("M6 × 18", 9.9), ("M6 × 20", 9.9),
    ]  # fmt: skip
    allowed = sheet.tolerances
    assert (allowed.across_um, allowed.along_um, allowed.parallelism_um) == approx((102, 9.4, 24))
    assert len(allowed.notes) == 1 and "S2" in allowed.notes[0]  # 9.4 µm is under the parts' 15; 102 is over 2 × 40.
    assert (sheet.loaded_friction_n, sheet.cleaning_stroke_hours) == (approx((24, 40)), 8)


def test_the_fitting_sheet_of_an_lls_axis():
    sheet = fitting_sheet({"designation": "LLSWS15TAR2T1-500P5/E10", "layout": TABLE})
    assert (sheet.holes.rows, sheet.holes.count, sheet.holes.last_end_mm) == (2, 13, 10)
    assert [(each.size, *each.torque_nm.values()) for each in sheet.screws] == [("M4 × 10", 2.6), ("M4 × 12", 2.6)]
    allowed = sheet.tolerances
    assert (allowed.across_um, allowed.along_um, allowed.parallelism_um) == approx(
        (40, 14, 7)
    )  # S1: 45 µm, capped at 2·H.
    assert (sheet.unloaded_friction_n, sheet.bellows) == (approx(4 * 3.3), None)


def test_no_tolerance_is_given_for_an_assumed_spacing():
    assert fitting_sheet({"designation": LLS, "duty": LOADED}).tolerances.along_um is None


@pytest.mark.parametrize("carriage", carriages(), ids=lambda each: each.name)
def test_every_carriage_has_a_sheet(carriage):
    sheet = fitting_sheet({"designation": f"{carriage.name} T1 P5", "layout": TABLE}, rail_length_mm=900)
    assert sheet.screws[0].size.startswith(carriage.thread) and sheet.holes.count > 1


@given(st.sampled_from(carriages()), st.integers(80, 1000))
def test_holes_fill_the_rail_and_keep_the_least_end_distance(carriage, length_mm):
    rail, found = carriage.rail, holes(carriage.rail, length_mm)
    assert found.first_end_mm + (found.count - 1) * found.pitch_mm + found.last_end_mm == length_mm
    assert rail.min_end_distance_mm <= found.first_end_mm <= rail.max_end_distance_mm


def test_bellows_limit_the_stroke_and_a_longer_carriage():
    # 1000 − 200 − 84.4 − 20 − 2 × 51 × 2.5 leaves 440.6 mm; with LA and 50 folds, 423.5 mm.
    own = {"duty": LOADED | {"motion": {"stroke_mm": 430}}}
    assert not options("LLTHS 25 A 2 T1 1000 P5 B0", **own)["Longer carriage LA"].bolts_on
    [note] = fitting_sheet({"designation": "LLTHS 25 A 2 T1 1000 P5 B0", "layout": TABLE, "duty": LOADED}).notes
    assert "441 mm" in note


def test_leaving_t2_is_a_whole_system_and_small_coated_spares_have_their_shield():
    assert "whole system" in options("LLSHS12TA2T2-1000P5")["Preload T1"].note
    assert fitting_sheet({"designation": "LLTHS 15 A 2 T1 1000 P5 HDN"}).spares[0].designation.endswith("HN S0")
