import io

import pytest

from lifecycle.accounts.actors import OPERATOR
from lifecycle.workflows import machine_logs
from lifecycle.workflows.machine_logs import find_machine, is_machine_log, load_log
from sizing import InvalidInput
from tests.support import shared

T = "2026-06-01T10:00:0"


def machine(api, name, **keys):
    for tag, key in keys.items():
        api.axis(tag, machine=name, installed_at="2016-01-01", meter={"kind": "position", "source_key": key})
    return find_machine(OPERATOR, name, None)


def load(machine, content, progress=None):
    content = content.encode() if isinstance(content, str) else content
    return load_log(OPERATOR, machine, io.BytesIO(content), "log", progress)


def document(**devices):
    """Each device has an item Xabs with (sequence, value) pairs."""
    streams = "".join(
        f'<m:DeviceStream name="{name}" uuid="u-{name}"><m:ComponentStream><m:Samples>'
        + "".join(
            f'\n<m:Position dataItemId="{name}-x" name="Xabs" sequence="{n}" timestamp="{T}{n}Z">{value}</m:Position>'
            for n, value in samples
        )
        + "</m:Samples></m:ComponentStream></m:DeviceStream>"
        for name, samples in devices.items()
    )
    root = 'm:MTConnectStreams xmlns:m="urn:mtconnect.org:MTConnectStreams:2.7"'
    return f'<?xml version="1.0" encoding="UTF-8"?><{root}><m:Streams>{streams}</m:Streams></m:MTConnectStreams>'


def mm(api, tag):
    return pytest.approx(api.status(tag)["measured_km"] * 1e6, abs=0.01)


@pytest.mark.parametrize("pages", [(399, 400, 399), (400, 399, 400)])
def test_recorded_pages_give_their_totals_in_any_order_and_only_once(api, pages):
    mazak = machine(api, "Lathe", X="Xabs", Z="Mazak03:Zabs")
    for page in pages:
        shares = []
        report = load(mazak, shared(f"recordings/nist_qdr_input{page}.xml").read_bytes(), shares.append)
    assert (mm(api, "X"), mm(api, "Z")) == (184_397.60, 36_030.37)
    assert report.tally.accepted == report.rejected_count == 0
    assert shares == sorted(shares) and 0 < shares[0] < shares[-1] == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_document_is_read_by_sequence_for_the_machine_s_own_device(api, encoding):
    content = document(Other=[(6, 0), (7, 900)], Mill=[(1, "0,5"), (3, "UNAVAILABLE"), (2, 10), (4, 50), (5, "abc")])
    report = load(machine(api, "mill", X="Xabs"), content.encode(encoding))
    assert mm(api, "X") == 9.5
    assert report.tally.rejected == [(8, "The value of Xabs is not a number: 'abc'.")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (document(A=[(1, 0)], B=[(2, 0)]), "A:A-x, B:B-x"),
        (document(A=[(1, 0)])[:-30], "cut off in line 2"),
        ("<MTConnectDevices><Header/></MTConnectDevices>", "probe document"),
        (
            '<MTConnectError><Errors><Error errorCode="NO_DEVICE">Gone</Error></Errors></MTConnectError>',
            "NO_DEVICE: Gone",
        ),
        ('<!DOCTYPE a [<!ENTITY b "c">]><MTConnectStreams>&b;</MTConnectStreams>', "document type"),
        ("<MTConnectStreams>" + "<a>" * 200, "nested too deeply"),
        ('<MTConnectStreams a="' + "b" * 2**21, "million characters"),
    ],
    ids=lambda value: value[:20],
)
def test_a_document_that_cannot_be_read_is_refused_with_the_cause(api, content, words):
    with pytest.raises(InvalidInput, match=words):
        load(machine(api, "Mill", X="Xabs"), content)


def test_only_the_first_bad_lines_are_kept_and_all_are_counted(api, monkeypatch):
    monkeypatch.setattr(machine_logs, "CHUNK_ROWS", 700)
    report = load(machine(api, "Mill", X="Xabs"), f"{T}0|Xabs|abc\n" * 2500)
    assert report.rejected_count == 2500
    assert [line for line, _ in report.tally.rejected] == list(range(1, 1001))


@pytest.mark.parametrize(
    "name", ["cppagent_okuma.txt", "nist_Mazak01-20190418-20190419.txt", "trakhound_Current-Mazak-1.5.xml"]
)
def test_the_recordings_are_told_as_machine_logs(name):
    assert is_machine_log(shared(f"recordings/{name}").read_bytes()[: 2**16])


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        (f"{T}0Z|Xabs|1", True),
        (f"abs|1.5\n{T}0Z|Xabs|1", True),
        ("* shdrVersion: 2\n|Xabs|1", True),
        (f"axis,at,value\nX1,{T}0,5", False),
        (f"at\tX1\n{T}0\t5", False),
        (f"at|axis|value\n{T}0|X1|5", False),
        (f"Zeit|007|008\n{T}0|1|5", False),
        (f"When|Which|How far\n{T}0|X1|5", False),
        (f"axis,at,value\nA|1,{T}0,5", False),
        ("", False),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_log_is_told_from_a_table(head, expected, encoding):
    assert is_machine_log(head.encode(encoding)) is expected
