import io
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecycle.telemetry import shdr
from sizing import InvalidInput

T = "2024-03-01T10:00:00"
LOG = f"""* shdrVersion: 2
{T}Z|avail|AVAILABLE|X|1.5|Y|7
{T}Z|Xtravel|FAULT|X|1|HIGH|Overtravel
{T}Z|message|code|some text|X|2,5
{T}Z|@ASSET@|tool|CuttingTool|--multiline--AB
{T}Z|X|999
--multiline--AB
{T}.5|series|3|100|1 2 3|Mill:X|3
|X|4
X|UNAVAILABLE
{T}.9@20.0|comment|"a\\|X\\|9"|mode|NORMAL|a|1|X|5
"""


def read(content, keys=("X",)):
    return list(shdr.read(io.BytesIO(content.encode() if isinstance(content, str) else content), keys, "Mill"))


def test_only_the_wanted_key_s_values_are_read():
    assert [(item.line, item.value) for item in read(LOG)] == [(2, 1.5), (4, 2.5), (8, 3), (9, 4), (10, None), (11, 5)]


def test_a_time_without_a_zone_is_utc_and_a_line_without_one_keeps_the_last():
    assert {item.at for item in read(LOG)[2:5]} == {datetime(2024, 3, 1, 10, 0, 0, 500_000, UTC)}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encoding_and_line_ends_change_nothing(encoding, newline):
    assert read((LOG + f"{T}|note|Größe").replace("\n", newline).encode(encoding)) == read(LOG)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{T}|X|abc", "not a number"),
        (f"{T}|X|nan", "not a number"),
        pytest.param(f"{T}|X|{'1' * 500_000}x", "not a number", id="half a million digits"),
        (f"{T}|X", "not a number"),
        (f"{T}|X|NORMAL||||", "alarm condition"),
        ("2024-13-45T10:00|X|1", "ISO 8601"),
        ("01.03.2024 10:00|X|1", "ISO 8601"),
        ("X|1", "no time"),
        (f"{T}|@ASSET@|a|b|--multiline--Z", "never ends"),
        (f"{T}|@ASSET@|a|b|--multiline--\0Z", r"--multiline--\x00Z"),
    ],
)
def test_a_broken_line_is_named(line, words):
    [problem] = read(f"* start\n{line}")
    assert problem.line == 2 and words in problem.reason


def test_a_file_without_line_ends_is_refused():
    with pytest.raises(InvalidInput, match="line 1"):
        read("x" * (shdr.MAX_LINE_CHARS + 1))


@given(st.binary(max_size=40) | st.text("|X:1.-T\\*e ", max_size=30).map(str.encode))
def test_any_junk_line_leaves_the_next_one_readable(junk):
    last = read(b"* start\n" + junk.replace(b"--multiline--", b"") + f"\n{T}|X|42".encode())[-1]
    assert last.value == 42
