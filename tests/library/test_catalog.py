import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import DesignationError, carriages, decode
from tests.support import cases, shared

ACCEPTED = [case for case in cases("designations") if "expect" in case]
MORE = [
    "LLTHZ 25 B (40/-/40) LAS", "LLTHZ 25 B2 40", "LLTHZ 45 B9 12 WEL", "LLTHZ 25 VN UA", "LLTHZ 30 D6",
    "LLSHR 7-550 P5 ZRC", "M4020x300-T15-Q10-E2-US", "V4020x500-T03-Q10-US", "M/V/ML5025x300-Q6",
    "ML6025x300-T15L-Q6-2SX", "E-HW16x226-AL-G2", "EV5025", "E-FF2025ZWx100",
]  # fmt: skip
VALID = [case["text"] for case in ACCEPTED] + MORE


def test_there_are_16_lls_and_41_llt_carriages():
    assert Counter(each.family for each in carriages()) == {"LLS": 16, "LLT": 41}


@pytest.mark.parametrize(("family", "name"), [("LLS", "lls-de-2023.txt"), ("LLT", "llt-de-2012.txt")])
def test_each_carriage_s_ratings_stand_in_one_row_of_the_catalogue(family, name):
    text = shared(f"catalogues/{name}").read_text(encoding="utf-8")
    rows = [re.sub(r"[^\S\t]", "", line).replace(",", ".").split("\t") for line in text.splitlines()]
    numeric = [[float(cell) for cell in row if re.fullmatch(r"\d+\.?\d*", cell)] for row in rows]
    printed = {(row[0], *row[-6:]) for row in numeric if len(row) > 6}
    for each in carriages():
        if each.family == family:
            roll = (each.dynamic_roll_moment_nm, each.static_roll_moment_nm)
            pitch = (each.dynamic_pitch_moment_nm, each.static_pitch_moment_nm)
            assert (each.size, each.dynamic_rating_n, each.static_rating_n, *roll, *pitch) in printed, each.name


@pytest.mark.parametrize("case", ACCEPTED, ids=lambda case: case["text"])
def test_a_designation_is_decoded(case):
    facts = decode(case["text"]).as_dict()
    assert {name: facts[name] for name in case["expect"]} == case["expect"]


@pytest.mark.parametrize("case", [case for case in cases("designations") if "refuse" in case], ids=lambda c: c["text"])
def test_what_is_not_offered_is_refused(case):
    with pytest.raises(DesignationError):
        decode(case["text"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("LLSHC 10 TA T0 P5 ZRC", "size must be 7, 9, 12 or 15, not 10"),
        ("LLSHS7TA2T0-1200P5", "1,000 mm"),
        ("LLSHS12TA5T0-500P5", "1, 2, 3, 4 or 6, not 5"),
        ("LLSHS12TA2T0-50P5", "take 70 mm"),
        ("LLSHS12TA2T0-500P5/E30", "E5 to E20"),
        ("LLSHR 15-20 P5 E35", "at least 40 mm"),
        ("LLSHR 12-550 P1 ZRC", "mounted system only"),
        ("LLTHC 15 LA T1 P5", "SA, A, SU, U or R, not LA"),
        ("LLTHC 25 A", "preload class is missing"),
        ("LLTHC 35 A T1 P5 S0", "sizes 15 to 30"),
        ("LLTHC 25 A T1 P3 HN", "P5, not P3"),
        ("LLTHS 25 A 2 T1 5000 P5", "add A"),
        ("LLTHS 25 A 2 T1 1000 P5 A", "leave out the A"),
        ("LLTHS 25 A 2 T1 1000 P5 S1 C M", "put M before S1"),
        ("LLTHS 25 A 2 T1 1000 P5 XY", "“XY” does not belong"),
        ("LLTHZ 25 B2 151", "1 to 150 folds"),
        ("LLTHZ 25 B2 40 WEL", "sizes 35 to 45"),
        ("E-HW17x300", "E-HW10, E-HW15"),
        ("M4020x300-T16", "hole type"),
        ("HGH25CA", "enter its ratings"),
    ],
)
def test_a_refusal_names_the_wrong_part_and_what_is_right(text, words):
    with pytest.raises(DesignationError, match=re.escape(words)):
        decode(text)


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("LLSWS15LA2T0-1900P5W1E15", "LLSWS15LA2T0-1900P5/E15"),
        ("LLTHZ 25 40", "LLTHZ 25 B9 40"),
        ("LLTHZ 25 B 25 STD", "LLTHZ 25 B (25) STD"),
        ("M4020x300.ZZ LA(20/40)", "M4020x300-ZZ-LA(20/40)"),
    ],
)
def test_other_printed_forms_are_read(text, canonical):
    assert decode(text).canonical == canonical


@pytest.mark.parametrize("text", MORE)
def test_the_canonical_form_is_the_catalogue_s(text):
    assert decode(text.lower().replace(" ", "")).canonical == text


@given(st.sampled_from(VALID), st.randoms())
def test_spaces_and_case_change_nothing(text, chance):
    typed = "".join(chance.choice([c.lower(), c.upper()]) + chance.choice(["", "", " ", "\u00a0"]) for c in text)
    assert decode(typed) == decode(text) == decode(decode(text).canonical)


@given(
    st.sampled_from(VALID), st.integers(0, 50), st.integers(0, 3), st.text("0123456789ADEMPSTWX-/(). ²٣\0", max_size=4)
)
def test_a_mistyped_designation_is_refused_or_has_a_stable_canonical_form(text, place, cut, typo):
    try:
        read = decode(text[:place] + typo + text[place + cut :])
    except DesignationError:
        return
    assert decode(read.canonical) == read
