"""Files in the database, written and read in parts so that memory stays flat."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from lifecycle.jobs.models import Chunk, StoredFile

CHUNK_BYTES = 2**20


def store_file(name: str, source: IO[bytes]) -> StoredFile:
    """Each part is committed alone, so that a large file never holds SQLite's write lock for long."""
    stored = StoredFile.objects.create(name="".join(filter(str.isprintable, name))[-255:])
    while content := source.read(CHUNK_BYTES):
        Chunk.objects.create(file=stored, content=content)
        stored.size_bytes += len(content)
    stored.save(update_fields=["size_bytes"])
    return stored


def chunks_of(stored: StoredFile) -> Iterator[bytes]:
    for chunk_id in list(stored.chunks.order_by("pk").values_list("pk", flat=True)):
        yield bytes(Chunk.objects.values_list("content", flat=True).get(pk=chunk_id))


@contextmanager
def opened(stored: StoredFile) -> Iterator[IO[bytes]]:
    """A temporary copy, which can seek."""
    with tempfile.TemporaryFile() as copy:
        copy.writelines(chunks_of(stored))
        copy.seek(0)
        yield copy
