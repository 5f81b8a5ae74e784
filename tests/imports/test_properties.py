from contextlib import suppress
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from hypothesis import given
from hypothesis import strategies as st

from lifecycle.imports.dates import read_moment
from lifecycle.imports.local_times import LocalSeries
from lifecycle.imports.numbers import read_number
from tests.imports.support import load

FORMS = {
    "%d.%m.%Y %H:%M:%S": "mdy", "%d/%m/%Y %H:%M:%S": "dmy", "%m/%d/%y %I:%M:%S %p": "mdy", "%Y-%m-%d %H:%M:%S": "dmy",
    "%d %B %Y, %H:%M:%S": "mdy", "%a, %b %d, %Y %H:%M:%S": "dmy", "%Y%m%d%H%M%S": "dmy",
}  # fmt: skip
moments = st.integers(0, 60 * 365 * 86400).map(lambda s: datetime.fromisoformat("1991-01-01") + timedelta(seconds=s))


@given(moments, st.sampled_from(list(FORMS)))
def test_a_written_time_reads_back(moment, form):
    assert read_moment(moment.strftime(form), FORMS[form]) == moment


@given(moments, st.sampled_from([1, 10**3, 10**6, 10**9]))
def test_an_epoch_stamp_reads_back_in_any_unit(moment, per_second):
    moment = moment.replace(tzinfo=UTC)
    assert read_moment(str(int(moment.timestamp()) * per_second), "dmy") == moment


@given(st.integers(-(10**12), 10**12), st.integers(0, 4), st.sampled_from([".,", ",.", ", ", ".'", "._"]))
def test_a_written_number_reads_back(digits, decimals, marks):
    value = digits / 10**decimals
    text = f"{value:,.{decimals}f}".translate(str.maketrans(".,", marks)).replace("_", "")
    assert read_number(text, "point" if marks[0] == "." else "comma") == value


@given(st.text("0123456789 .,:/-+TZeapm年'", max_size=25))
def test_any_cell_gives_a_value_or_a_cause(text):
    for read, convention in ((read_moment, "dmy"), (read_number, "comma")):
        with suppress(ValueError):
            assert isinstance(read(text, convention), datetime | float)


@given(st.integers(1, 60), st.integers(0, 59), st.booleans())
def test_evenly_spaced_local_times_come_back_as_they_were_taken(minutes, offset, newest_first):
    zone, start = ZoneInfo("America/New_York"), datetime(2025, 11, 2, 3, offset, tzinfo=UTC)
    taken = [start + timedelta(minutes=step) for step in range(0, 360, minutes)][:: -1 if newest_first else 1]
    series = LocalSeries(zone)
    placed = [series.place(at.astimezone(zone).replace(tzinfo=None, fold=0), at.timestamp()) for at in taken]
    assert placed == taken


pieces = st.sampled_from(
    [b"axis", b"at", b"value", b"X1", b"2026-06-01", b"1,5", b"1.234", b"06/02/2026", b"sep=", b"\xfc", b"\xff\xfe"]
    + [bytes([each]) for each in b',,;;\t\n\n\r"| \0']
)


def test_any_file_gives_an_answer(api):
    api.axis()

    @given(st.sampled_from(["axes", "readings", "services"]), st.booleans(), st.lists(pieces, max_size=30))
    def check(what, headed, parts):
        outcome = load(what, b"axis,at,value\n" * headed + b"".join(parts), write=False)
        assert outcome.refusal or outcome.questions or outcome.counts

    check()
