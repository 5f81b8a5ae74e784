"""Finds a text file's encoding. Only the two legacy code pages need judgement, and a doubt is a question."""

import codecs
import re
from typing import IO

from django.utils.translation import gettext as _

from lifecycle.imports.questions import Question, Unsettled
from sizing import InvalidInput

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
OFFERED = ("windows-1252", "gb18030", "windows-1250", "windows-1251", "shift_jis", "big5")
BLOCK_BYTES = 2**20
SAMPLE_LINES = 500
# Western text has its accents and signs singly, or as neighbours of one case: Größe, ação, ÖLFÜLLUNG.
WESTERN_RUN = re.compile(r"[^\x00-\x7f]|[ß-öø-ÿ]{2}|[ÄÖÜ][ßÄÖÜ]|ÇÃ|ÇÕ|.?[\xa0„“”‘’–—…].?")
# These come out of Central European, DOS and Japanese files.
NOT_WESTERN = re.compile(r"[A-Za-z][¹³¿¥£¯”„™‚‡ŽŒ][a-z]|[ƒ‡ˆ˜]")
# Phonetic, archaic and liturgical signs.
RARE = re.compile(
    "[\u01b1-\u01cc\u01dd-\u0217\u021c-\u02b8\u02e0-\u02ff\u0329-\u0385\u03d7-\u03ff\u0460-\u048f\u0500-\u05af]"
)


def find_encoding(file: IO[bytes], chosen: str = "") -> str:
    file.seek(0)
    start = file.read(4096)
    marked = next((name for mark, name in MARKS if start.startswith(mark)), None)
    if marked is None and start.count(0) > len(start) / 5:
        marked = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    encoding = marked or chosen or "utf-8"
    if (line := _first_bad_line(file, encoding)) is None:
        by_chance = not (marked or chosen) and _is_chinese_after_all(file)
        return "gb18030" if by_chance else encoding
    if marked or chosen:
        cause = _("Line %(line)s is not valid %(encoding)s. Save the file again, as UTF-8.")
        raise InvalidInput({"": cause % {"line": line, "encoding": encoding}})
    return _legacy(file, line)


def _first_bad_line(file: IO[bytes], encoding: str) -> int | None:
    file.seek(0)
    try:
        "".encode(encoding)
    except (LookupError, ValueError):
        raise InvalidInput({"encoding": _("There is no encoding named %(name)s.") % {"name": encoding}}) from None
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        while block := file.read(BLOCK_BYTES):
            line += decoder.decode(block).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].decode(encoding, "replace").count("\n")
    except UnicodeError:
        return line
    return None


def _is_chinese_after_all(file: IO[bytes]) -> bool:
    """A few Chinese words, such as 铣头 and 水平, are valid UTF-8 too, of signs that hardly anyone writes."""
    sample = b"\n".join(_lines_beyond_ascii(file))
    return _is_chance_utf8(sample) and _first_bad_line(file, "gb18030") is None


def _is_chance_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    if not RARE.search(text) or max(text) > "\u07ff":
        return False
    return all(map(_is_everyday_chinese, re.sub(r"[\x00-\x7f]", "", content.decode("gb18030", "replace"))))


def _legacy(file: IO[bytes], bad_line: int) -> str:
    lines = _lines_beyond_ascii(file)
    if any(_decodes_as_utf8(line) for line in lines) and sum(map(_decodes_as_utf8, lines)) * 3 >= len(lines):
        cause = _("Line %(line)s is not UTF-8, unlike other lines. Save the file again, as UTF-8.")
        raise InvalidInput({"": cause % {"line": bad_line}})
    sample = b"\n".join(lines)
    valid = [name for name in OFFERED if _first_bad_line(file, name) is None]
    looks = {"windows-1252": _looks_western, "gb18030": _looks_chinese}
    likely = [name for name in valid if name in looks and looks[name](sample.decode(name, "replace"))]
    if len(likely) == 1:
        return likely[0]
    if not valid:
        raise InvalidInput({"": _("This is not a text file or an Excel workbook.")})
    shown = {name: _excerpt(lines[0].decode(name, "replace")) for name in valid}
    raise Unsettled(Question("encoding", _("The file does not say how its text is encoded. Which is right?"), shown))


def _lines_beyond_ascii(file: IO[bytes]) -> list[bytes]:
    file.seek(0)
    lines: dict[bytes, None] = {}
    while len(lines) < SAMPLE_LINES and (block := file.read(BLOCK_BYTES) + file.readline(4096)):
        if not block.isascii():
            lines |= dict.fromkeys(line.strip() for line in block.splitlines() if not line.isascii())
    return list(lines)[:SAMPLE_LINES]


def _decodes_as_utf8(line: bytes) -> bool:
    return "\ufffd" not in line.decode(errors="replace") and not _is_chance_utf8(line)


def _looks_western(text: str) -> bool:
    runs = re.findall(r"[^\x00-\x7f]+", text)
    return sum(bool(WESTERN_RUN.fullmatch(run)) for run in runs) >= 0.8 * len(runs) and not NOT_WESTERN.search(text)


def _looks_chinese(text: str) -> bool:
    signs = [each for each in text if not each.isascii()]
    return sum(map(_is_everyday_chinese, signs)) >= 0.75 * len(signs)


def _is_everyday_chinese(sign: str) -> bool:
    """GB 2312 keeps its signs and the 3,755 everyday characters in the rows up to D7."""
    code = sign.encode("gb2312", "ignore")
    return b"\xa1" <= code < b"\xa4" or b"\xb0" <= code < b"\xd8"


def _excerpt(line: str) -> str:
    first = next((index for index, each in enumerate(line) if not each.isascii()), 0)
    return "".join(filter(str.isprintable, line[max(first - 15, 0) : first + 35]))
