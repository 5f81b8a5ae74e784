import io
import json
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecycle.connectors import lineprotocol, payloads
from lifecycle.connectors.addresses import check_host, parse_address
from lifecycle.connectors.probe import read_probe
from lifecycle.connectors.tracks import Track
from lifecycle.telemetry import mtconnect_log
from sizing import InvalidInput
from tests.sources.servers import PROBE
from tests.tracking.test_machine_logs import document

NOON = datetime(2026, 1, 31, 12, tzinfo=UTC)
BERLIN = ZoneInfo("Europe/Berlin")


@pytest.mark.parametrize(
    "text",
    [
        "http://169.254.169.254/latest", "http://2852039166", "http://0xa9.0xfe.0xa9.0xfe", "http://[fe80::1]",
        "http://[::ffff:169.254.0.1]", "http://[fd00:ec2::254]", "http://0.0.0.0", "file:///etc/hosts", "ftp://agent",
        "http://", "http://agent:99999", "http://a b", "http://user:word@agent",
    ],
)  # fmt: skip
def test_an_address_that_is_never_a_machine_is_refused(text):
    with pytest.raises(InvalidInput, match="address"):
        parse_address("mtconnect", text)


def test_plant_addresses_are_taken_as_people_paste_them():
    assert str(parse_address("mtconnect", " 10.0.0.5:5000/Mill 1/sample?from=3")) == "http://10.0.0.5:5000/Mill%201"
    assert str(parse_address("mqtt", "MQTTS://Broker")) == "mqtts://broker:8883"
    assert str(parse_address("opcua", "[fd12::7]/UA")) == "opc.tcp://[fd12::7]:4840/UA"
    with pytest.raises(InvalidInput):
        check_host("fe80::1%eth0")  # As a resolver gives it.


@pytest.mark.parametrize("stamp", ["2026-01-31T13:00", "2026-01-31T12:00Z", *(1769860800 * 1000**n for n in range(4))])
@pytest.mark.parametrize("path", ["$.a[0].b", "a.0.b", "$['a'][0]['b']"])
def test_a_message_s_time_and_value_are_found_however_they_are_written(stamp, path):
    assert payloads.read(json.dumps({"a": [{"b": "1,5"}], "t": stamp}).encode(), path, "t", BERLIN) == (NOON, 1.5)


@pytest.mark.parametrize("payload", [b"abc", b"nan", b"1e999", b"true", b"1,234", b"1_0", b'{"a": 1}', b" "])
def test_what_is_not_plainly_a_number_is_an_error(payload):
    with pytest.raises(InvalidInput):
        payloads.read(payload, "", "", UTC)


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text("0123456789-:T.e", max_size=22),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("at"), inner),
    max_leaves=4,
)


@given(st.binary(max_size=20) | JSON.map(lambda each: json.dumps(each).encode()), st.sampled_from(["", "a", "0.a"]))
def test_any_message_gives_a_finite_value_or_a_refusal(payload, path):
    with suppress(InvalidInput):
        assert abs(payloads.read(payload, path, path and "t", BERLIN)[1] or 0) <= 2**64


NAMES = st.text('aß ,="', min_size=1, max_size=5)


@given(NAMES, NAMES, st.text('a ,="\\\n', max_size=6), st.floats(-1e18, 1e18), st.text('a ,=\\1i\r#"', max_size=12))
def test_a_line_is_read_as_written_whatever_follows_it(tag, field, note, value, junk):
    def escaped(text, special=" ,="):
        return "".join(f"\\{char}" if char in special else char for char in text)

    quoted = escaped(note, '"\\')
    line = f'm,axis={escaped(tag)} note="{quoted}",{escaped(field)}={value} 1769860800000000999'
    first, *_, last = lineprotocol.read(f"# comment\n{line}\n{junk}\nm a=12i")
    assert (first.line, first.at) == (2, NOON)
    assert lineprotocol.unescape(lineprotocol.split_series(first.series)[1]["axis"]) == tag
    assert float(first.fields[escaped(field)]) == value
    assert (last.line, last.fields) == (4 + note.count("\n"), {"a": "12i"})


@given(st.data(), st.sampled_from([PROBE, document(Mill=[(1, 0), (2, 5)])]), st.binary(max_size=4))
def test_a_damaged_document_is_read_or_refused(data, text, junk):
    place = data.draw(st.integers(0, len(text)))
    file = io.BytesIO(text[:place].encode() + junk + text[place + len(junk) :].encode())
    with suppress(InvalidInput):
        found = read_probe(file).items if text == PROBE else list(mtconnect_log.read(file, ["Xabs"]))
        assert len(found) <= 2


OFFSETS = st.sampled_from([0, 0, 1e-6, 1, -1, -3600, 3600, -2e9, 2e9])


@given(st.lists(st.tuples(OFFSETS, st.none() | st.integers(0, 9), st.booleans()), max_size=20))
def test_stamps_keep_the_source_s_order_whatever_its_clock_does(observations):
    track, readings = Track(is_position=True), []
    for second, (offset, value, heartbeat) in enumerate(observations):
        now = NOON + timedelta(seconds=second)
        if value is None:
            track.lose()
        else:
            readings += track.observe(NOON + timedelta(seconds=offset), value, now)
            readings += track.put(now, value) if heartbeat else []

    def travel(values):
        return sum(abs(a - b) for a, b in pairwise(values) if None not in (a, b))

    assert all(a[0] < b[0] for a, b in pairwise(readings))
    assert all(at.year >= 1990 and at < NOON + timedelta(minutes=2) for at, _ in readings)
    assert travel(value for _, value in readings) == travel(value for _, value, _ in observations)
