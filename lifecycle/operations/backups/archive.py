"""The backup file: a ZIP of manifest.json and one member a table.

A member is a run of frames, each a 4-byte length and a MessagePack list of rows. A value has the form in which Django
stores it in SQLite. So any release can read any backup without the models of the release that wrote it.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import msgspec

from sizing import InvalidInput

FORMAT, VERSION = "guidelife-backup", 1
MANIFEST = "manifest.json"
FRAME_BYTES = 2**18
MAX_MANIFEST_BYTES = 2**22
Row = Sequence[Any]
DAMAGE = (BadZipFile, KeyError, EOFError, ValueError, RuntimeError, OSError, zlib.error, msgspec.MsgspecError)


class Table(msgspec.Struct):
    columns: list[str]
    rows: int
    last_id: int  # So that the id of a deleted axis, which may be on a label, is never given again.


class Header(msgspec.Struct):
    format: str
    version: int


class Manifest(Header):
    release: str
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    key_digest: str
    secret_key: str | None  # Only where Guidelife made it. A key from the environment is the operator's to keep.


def write_rows(archive: ZipFile, table: str, rows: Iterable[Row]) -> int:
    count = 0
    with archive.open(f"tables/{table}", "w", force_zip64=True) as member:
        for frame in _frames(rows):
            content = msgspec.msgpack.encode(frame)
            member.write(len(content).to_bytes(4) + content)
            count += len(frame)
    return count


def _frames(rows: Iterable[Row]) -> Iterator[list[msgspec.Raw]]:
    """Cut by size, not by count: a row may be a reading or a photo."""
    encode, frame, size_bytes = msgspec.msgpack.Encoder().encode, [], 0
    for row in rows:
        frame.append(msgspec.Raw(packed := encode(row)))
        size_bytes += len(packed)
        if size_bytes >= FRAME_BYTES:
            yield frame
            frame, size_bytes = [], 0
    if frame:
        yield frame


def read_rows(archive: ZipFile, table: str) -> Iterator[list[Row]]:
    with archive.open(f"tables/{table}") as member:
        while length := member.read(4):
            yield msgspec.msgpack.decode(member.read(int.from_bytes(length)), type=list[list[Any]])


def write_manifest(archive: ZipFile, manifest: Manifest) -> None:
    archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))


def read_manifest(path: Path) -> Manifest:
    with path.open("rb") as file:
        try:
            with ZipFile(file) as archive, archive.open(MANIFEST) as member:
                content = member.read(MAX_MANIFEST_BYTES)
            header = msgspec.json.decode(content, type=Header)
            if header == Header(FORMAT, VERSION):
                return msgspec.json.decode(content, type=Manifest)
        except DAMAGE:
            header = Header("", 0)
    if header.format == FORMAT:
        raise InvalidInput({"": f"{path} has backup format {header.version}. Restore it with a later release."})
    raise InvalidInput({"": f"{path} is not a Guidelife backup, or it is cut short or damaged."})


def verify(archive: ZipFile, manifest: Manifest) -> None:
    """Reads everything, which makes ZIP compare each member's checksum."""
    for name, table in manifest.tables.items():
        try:
            sizes = [(len(rows), set(map(len, rows))) for rows in read_rows(archive, name)]
            whole = sum(count for count, _ in sizes) == table.rows
            whole = whole and all(widths == {len(table.columns)} for _, widths in sizes)
        except DAMAGE:
            whole = False
        if not whole:
            raise InvalidInput({"": f"{archive.filename} is damaged in the table {name}. Nothing was changed."})
