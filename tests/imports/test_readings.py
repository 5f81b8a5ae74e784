"""The site is in Berlin: 14:05 in January is 13:05 UTC."""

import io
import zipfile
from datetime import datetime

import pytest

from lifecycle.accounts.actors import Actor
from tests.imports.support import load, loaded, stored, workbook
from tests.support import ago

TAG = "Tür-007"
CLEAN = f"axis,at,value\n{TAG},2026-01-31T14:05:00,1000\n{TAG},2026-02-06T14:05:00,1234.5\n"
EXPECTED = [(TAG, "2026-01-31 13:05", 1000), (TAG, "2026-02-06 13:05", 1234.5)]


def table(first, second, low="1000", high="1234.5", gap=";", header=("axis", "at", "value")):
    return "\r\n".join(gap.join(row) for row in (header, (TAG, first, low), (TAG, second, high)))


SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "German": table("31.01.2026 14:05", "06.02.2026 14:05", "1.000", "1.234,5", header=("Achse", "ZEIT", "Wert")),
    "American": table("1/31/26 2:05 PM", "2/6/26 2:05 PM", '"1,000"', '"1,234.50"', ","),
    "British": table("31/01/2026 14:05:00", "06/02/2026 14:05:00", gap="\t"),
    "Swiss and French": table("31. Januar 2026 14:05", "6-Feb-26 14:05", "1'000", "1\u202f234,5"),
    "Chinese dates": table("2026/1/31 14:05", "2026年2月6日 14:05"),
    "Chinese clocks": table("2026/1/31 下午 2:05", "2026年2月6日14时05分"),
    "offset in the header": table("2026-01-31 21:05", "2026-02-06 21:05", header=("Tag", "Time (UTC+08:00)", "Value")),
    "city in the header": table("2026-01-31 21:05", "2026-02-06 21:05", header=("Tag", "At [Asia/Shanghai]", "Value")),
    "a row of units": f"Zeit;{TAG};Unit\n;[m]\n31.01.2026 14:05;1000000;mm\n06.02.2026 14:05;1234500;mm",
    "wide under titles": f"Datum;31.01.2026;Werk;Nord\nZeit;{TAG}\n31.01.2026 14:05;1000\n06.02.2026 14:05;1234,5",
    "Excel serials": table("46053,58680556", "46059.58680556"),
    "epoch": table("1769864700", "1770383100000000000"),
    "offsets": table("2026-01-31 13:05:00 UTC", "2026-02-06T08:05-05:00"),
    "zone in the header": table("2026-01-31 13:05", "2026-02-06 13:05", header=("Tag", "Time (UTC)", "Value")),
    "unit in the header": table(
        "20260131140500", "20260206T140500", "1e6", "1234500", header=("axis", "at", "Value [m]")
    ),
    "titles and spaces": "Export, line 3\nDate:,31.01.2026\n\n" + CLEAN.replace(",", " , ").replace("\n", ",,\n,,\n"),
    "two files joined": CLEAN.replace("1000\n", "1000\naxis,at,value\n"),
    "date and time apart": f"Datum;Uhrzeit;Achse;Wert\n31.01.2026;14:05;{TAG};1000\n06.02.2026;14:05:00;{TAG};1234,5",
    "wide": f"Timestamp;{TAG.upper()} (km)\n31.01.2026 14:05;1000\n01.02.2026 00:00;\n06.02.2026 14:05;1234,5",
    "workbook": workbook(
        Notes=[["Read me"]],
        Data=[
            ["Line 3"],
            [],
            ["", "Axis", "At", "Value"],
            ["", TAG, datetime.fromisoformat("2026-01-31 14:05"), 1000],
            ["", TAG, 46059.58680555556, "1234,5"],
        ],
    ),
}


@pytest.fixture
def axis(api):
    return api.axis(TAG, installed_at=ago(400))


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_result(axis, name):
    assert loaded("readings", SAVED[name]) == {"accepted": 2, "duplicate": 0, "held": 0}
    assert stored() == EXPECTED
    assert loaded("readings", CLEAN)["duplicate"] == 2


@pytest.mark.parametrize(
    ("tag", "encoding"),
    [(tag, "gb18030") for tag in ("X轴", "立式加工中心", "铣头")]
    + [("Größe", "cp1252"), ("É", "cp1252")]
    + [(tag, "utf-8") for tag in ("ü", "Ось", "Άξονας", "ș", "u\u0308")],
)
def test_a_legacy_code_page_is_told_from_the_other(api, tag, encoding):
    api.axis(tag)
    loaded("readings", f"axis,at,value\n{tag},2026-06-01T12:00Z,5".encode(encoding))
    assert stored() == [(tag, "2026-06-01 12:00", 5)]


def test_another_code_page_is_asked_about(api):
    api.axis("Пресс")
    content = "axis,at,value\nПресс,2026-06-01T12:00Z,5".encode("cp1251")
    assert "Пресс" in load("readings", content).questions[0].answers["windows-1251"]
    assert loaded("readings", content, encoding="windows-1251")["accepted"] == 1


def test_what_the_column_cannot_settle_is_asked_and_nothing_is_stored(axis):
    content = table("06/02/2026", "06/03/2026", "1,234", "1,300")
    asked = {question.choice: question for question in load("readings", content).questions}
    assert asked["date_order"].answers == {"dmy": "6 Feb 2026", "mdy": "2 Jun 2026"}
    assert "“1,234” in line 2" in asked["decimal"].text
    assert stored() == []
    loaded("readings", content, date_order="mdy", decimal="comma")
    assert stored() == [(TAG, "2026-06-01 22:00", 1.234), (TAG, "2026-06-02 22:00", 1.3)]


def test_a_point_is_decimal_between_commas_but_not_between_semicolons(axis):
    assert load("readings", table("2026-01-31", "2026-02-06", "1.234", "1.300")).questions
    loaded("readings", table("2026-01-31", "2026-02-06", "1.234", "1.300", ","))
    assert [value for _, _, value in stored()] == [1.234, 1.3]


def test_every_bad_row_is_listed_and_costs_the_good_ones_nothing(axis):
    rows = ["2026-02-07,abc", "31.02.2026,5", "2026-02-08,", "2026-02-09,1,5", "2027-01-01,5", "2026-03-29 02:30,5"]
    outcome = load("readings", CLEAN + "".join(f"{TAG},{row}\n" for row in rows) + "\nX9,2026-02-10,5\n,,7")
    causes = ["“abc” is not a number", "not a date", "Must be a number", "more cells", "future", "does not exist"]
    assert [line for line, _ in outcome.problems] == [4, 5, 6, 7, 8, 9, 11, 12]
    for (_, cause), words in zip(outcome.problems, [*causes, "no axis tagged X9", "empty"], strict=True):
        assert words in cause
    assert stored() == EXPECTED


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("clock", "utc"),
    [
        ("01:30 02:00 02:30 02:00 02:30 03:00", "23:30 00:00 00:30 01:00 01:30 02:00"),
        ("01:00 02:00 02:00 03:00", "23:00 00:00 01:00 02:00"),
        ("01:50 02:10 02:10 02:40 03:20", "23:50 00:10 01:10 01:40 02:20"),
        ("01:50 02:40 02:10 03:20", "23:50 00:40 01:10 02:20"),
    ],
)
def test_the_hour_that_repeats_keeps_its_order(axis, clock, utc, newest_first):
    rows = [f"{TAG};26.10.2025 {time};{value}" for value, time in enumerate(clock.split())]
    loaded("readings", "\n".join(["axis;at;value", *(rows[::-1] if newest_first else rows)]))
    assert [(at[11:], value) for _, at, value in stored()] == [(at, value) for value, at in enumerate(utc.split())]


def test_a_tag_keeps_its_zeros(api):
    api.axis("007"), api.axis("7")
    loaded("readings", 'axis,at,value\n007,2026-06-01T01:00Z,1\n="007",2026-06-01T02:00Z,2')
    rows = [["axis", "at", "value"], [(7, "000"), "2026-06-01T03:00Z", 3], [7, "2026-06-01T04:00Z", 4]]
    loaded("readings", workbook(Data=rows))
    assert [tag for tag, _, _ in stored()] == ["007", "007", "007", "7"]


def test_positions_newest_first_are_turned_round_and_a_gap_is_kept(api):
    api.axis(machine="Mill", meter={"kind": "position", "source_key": "Xabs"})
    values = ["0", "100", "UNAVAILABLE", "400", "350"]
    rows = [f"2026-06-14 10:00:0{second}\t{value}\t9" for second, value in enumerate(values)]
    outcome = load("readings", "\n".join(["time\tXabs\tSpindle", *rows[::-1]]), machine="mill")
    assert outcome.notes == ["These columns are not used: Spindle."]
    assert api.status()["measured_km"] == pytest.approx(150e-6)


def test_columns_can_be_matched_by_hand(axis):
    content = "Site,North\nStamp,Counter 1,Shift\n2026-01-31 14:05,1000,A\n2026-02-06 14:05,1234.5,B"
    outcome = load("readings", content)
    assert "No column was found for" in outcome.refusal and len(outcome.columns) == 3
    assert outcome.notes == ["Line 2 is taken as the header."]
    loaded("readings", content, columns={"Stamp": "at", "Counter 1": TAG})
    assert stored() == EXPECTED


def test_several_sheets_are_asked_about(axis):
    rows = [["axis", "at", "value"], [TAG, "2026-01-31 14:05", 1000]]
    content = workbook(January=rows, Empty=rows[:1])
    assert list(load("readings", content).questions[0].answers) == ["January", "Empty"]
    assert loaded("readings", content, sheet="january")["accepted"] == 1


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(51 * 2**20))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: "axis,at,value\n", "no rows under its header in line 1"),
        (lambda: CLEAN + '"X1,2026-03-01,5\nX1,2026-03-02,6', "quotation mark in line 4"),
        (lambda: CLEAN.encode() + CLEAN.encode("cp1252"), "Line 5 is not UTF-8"),
        (lambda: CLEAN + "x" * 2**21, "Line 4 is too long"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as XLSX"),
        (lambda: SAVED["workbook"][:-200], "damaged"),
        (bomb, "too large once unpacked"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_whole(axis, content, cause):
    assert cause in load("readings", content()).refusal
    assert stored() == []


def test_another_sites_axes_are_not_found(axis, other_site):
    outcome = load("readings", CLEAN, actor=Actor("Guest", "user:0", roles={other_site.pk: "admin"}))
    assert outcome.problem_count == 2 and stored() == []


def test_a_check_shows_how_cells_are_read_and_stores_nothing(axis):
    outcome = load("readings", SAVED["German"], write=False)
    assert [column.examples[1] for column in outcome.columns[1:]] == [
        ("06.02.2026 14:05", "6 Feb 2026 14:05:00"),
        ("1.234,5", "1234.5"),
    ]
    assert dict(outcome.counts) == {"readings": 2, "axes": 1} and stored() == []


@pytest.mark.parametrize(
    ("header", "cells", "km"),
    [
        ("Value [M]", "2500", 2.5),
        ("Wert in m", "2500", 2.5),
        ("数值（米）", "2500", 2.5),
        ("Value (cm)", "250000", 2.5),
        ("Value (miles)", "10", 16.09344),
        ("Value;Unit", "2500;m", 2.5),
    ],
)
def test_a_unit_of_length_is_converted_however_it_is_written(axis, header, cells, km):
    loaded("readings", f"axis;at;{header}\n{TAG};2026-01-31;{cells}")
    assert stored()[0][2] == km


def test_an_unknown_unit_is_pointed_out(axis):
    assert "Wert (1000 km)" in load("readings", f"axis;at;Wert (1000 km)\n{TAG};2026-01-31;5").notes[0]


def test_two_columns_never_feed_one_axis(axis):
    assert "Choose one" in load("readings", f"time;{TAG} (min);{TAG} (max)\n2026-01-31;4;5").refusal
    loaded("readings", f"time;{TAG} (Quality);{TAG}\n2026-01-31;192;5")
    assert [value for _, _, value in stored()] == [5]


def test_a_remark_beside_a_workbooks_table_costs_no_row(axis):
    outcome = load("readings", workbook(Data=[["axis", "at", "value"], [TAG, "2026-01-31", 5, "", "checked"]]))
    assert len(stored()) == 1 and "right of the last header" in outcome.notes[0]


def test_one_chinese_tag_that_is_valid_utf8_does_not_spoil_the_file(api):
    api.axis("水平"), api.axis("主轴")
    content = "axis,at,value\n水平,2026-01-31,5\n主轴,2026-01-31,5".encode("gb18030")
    assert loaded("readings", content)["accepted"] == 2


@pytest.mark.parametrize("tag", ["X轴\u3000左", "X\xa01", "Füh\xadrung"])
def test_a_tag_with_an_unusual_space_is_found(api, site, tag):
    api.axis(tag)
    assert loaded("readings", f"axis,at,value,site\n{tag},2026-01-31,5,{site.name}")["accepted"] == 1
