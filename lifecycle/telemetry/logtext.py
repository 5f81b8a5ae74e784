"""A machine log's bytes as text, whatever a Windows editor has made of them."""

import codecs
import io
import os
import re
from collections.abc import Callable
from typing import IO, Any

Progress = Callable[[float], object]
REPORT_EVERY_BYTES = 2**20
DECLARED = re.compile(
    rb"\s*<\?xml[^>]*encoding=[\"'](gb2312|gbk|gb18030|shift_jis|windows-125[0-8]|iso-8859-1)[\"']", re.I
)
PADDING = " \t\r\n\0\x1a\ufeff"


def encoding_of(head: bytes) -> str:
    if head[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if b"\0" in head[:2] and head[:2] != b"\0\0":
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    declared = DECLARED.match(head)
    return declared[1].decode() if declared else "utf-8-sig"


def head_text(head: bytes) -> str:
    return head.decode(encoding_of(head), "replace").lstrip(PADDING)


def open_text(file: IO[bytes], progress: Progress | None = None) -> IO[str]:
    """The file is seekable, and stays open."""
    buffered = io.BufferedReader(_Watched(file, progress))
    return io.TextIOWrapper(buffered, encoding_of(buffered.peek(200)), errors="replace")


class _Watched(io.RawIOBase):
    def __init__(self, file: IO[bytes], progress: Progress | None) -> None:
        self.file, self.progress, self.reported = file, progress, 0
        file.seek(0, os.SEEK_END)
        self.size = file.tell()
        file.seek(0)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.file.read(len(buffer))
        buffer[: len(data)] = data
        if self.progress and self.file.tell() - self.reported >= REPORT_EVERY_BYTES:
            self.reported = self.file.tell()
            self.progress(self.reported / self.size)
        return len(data)
