"""Opens a CSV, TSV or XLSX file as numbered rows of cells, in bounded memory."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

import openpyxl
from django.utils.translation import gettext as _

from lifecycle.common.sheets import unguarded
from lifecycle.imports.encodings import find_encoding
from lifecycle.imports.questions import Choices
from sizing import InvalidInput

MAX_FILE_MB = 500
MAX_UNPACKED_MB = 1000
MAX_SHARED_PART_MB = 50  # A workbook's texts and styles are held in memory, unlike its sheets.
MAX_LINE_CHARS = 2**20
MAX_SHEET_ROWS = 2**20
MAX_COLUMNS = 2000
DELIMITERS = ",;\t|"
BLANKS = " \t\r\n\xa0\u2007\u202f\u3000\u200b\ufeff\x1a"
END = "\uffff"  # Comes after the last line, to show a quote that never closed.
TEXT_FORMULA = re.compile(r'="([^"]*)"')
ESCAPED = {"_x000D_": "", "_x005F_": "_"}  # What openpyxl leaves of a workbook's escapes.
ESCAPE = re.compile("|".join(ESCAPED))
Rows = Generator[tuple[int, list[Any]], None, None]  # A cell is text, a number, a time or a flag; "" where empty.


@dataclass(frozen=True)
class Grid:
    """One way to read the file: a sheet of a workbook, or a text with one of the delimiters."""

    rows: Callable[[], Rows]
    share_read: Callable[[int], float]
    sheet: str = ""
    delimiter: str = ""
    encoding: str = ""


def file_size(file: IO[bytes]) -> int:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    if size > MAX_FILE_MB * 2**20:
        raise refusal(_("A file has at most %(limit)s MB. Split it.") % {"limit": MAX_FILE_MB})
    if not size:
        raise refusal(_("The file is empty."))
    return size


def refusal(cause: str) -> InvalidInput:
    return InvalidInput({"": cause})


def grids_of(file: IO[bytes], choices: Choices) -> list[Grid]:
    size, start = file_size(file), file.read(8)
    if start.startswith(b"PK\x03\x04"):
        return _sheets(file)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(_("This is an old or password-protected Excel file. Save it as XLSX or CSV."))
    if start.startswith((b"\x1f\x8b", b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"7z\xbc", b"Rar!")):
        raise refusal(_("This is not a text file or an Excel workbook."))
    encoding = find_encoding(file, choices.encoding)
    stated = re.fullmatch(r'"?sep=(.)"?[,;]*', next(_lines(file, encoding)).strip("\r\n "), re.IGNORECASE)
    return [
        Grid(partial(_text_rows, file, encoding, each), lambda line: file.tell() / size, "", each, encoding)
        for each in (stated[1] if stated and stated[1] in DELIMITERS else DELIMITERS)
    ]


def _lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, newline=None)
    try:
        for number, line in enumerate(iter(partial(text.readline, MAX_LINE_CHARS + 1), ""), 1):
            if len(line) > MAX_LINE_CHARS:
                raise refusal(_("Line %(line)s is too long for a table.") % {"line": number})
            yield line.lstrip("\ufeff").replace("\0", "\x01")  # PostgreSQL can store no NUL, even in a preview.
    finally:
        if not file.closed:
            text.detach()
    yield END


def _text_rows(file: IO[bytes], encoding: str, delimiter: str) -> Rows:
    reader, line = csv.reader(_lines(file, encoding), delimiter=delimiter, skipinitialspace=True), 1
    unclosed = _("A quotation mark in line %(line)s is never closed.")
    try:
        for cells in reader:
            if cells and cells[-1].endswith(END):
                if cells != [END]:
                    raise refusal(unclosed % {"line": line})
            elif row := _trimmed([_plain(cell.strip(BLANKS)) for cell in cells], line):
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise refusal(unclosed % {"line": line}) from None


def _plain(text: str) -> str:
    """Undoes the two ways of making a spreadsheet keep a text: '=A1 and ="007"."""
    if text[:1] == "=" and (found := TEXT_FORMULA.fullmatch(text)):
        return found[1]
    return unguarded(text) if text[:1] == "'" else text


def _trimmed(cells: list[Any], line: int) -> list[Any]:
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise refusal(_("Line %(line)s has more than %(limit)s columns.") % {"line": line, "limit": MAX_COLUMNS})
    return cells


def _sheets(file: IO[bytes]) -> list[Grid]:
    try:
        _check_unpacked_size(zipfile.ZipFile(file).infolist())
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        return [_sheet_grid(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except InvalidInput:
        raise
    except Exception:  # A damaged workbook fails in any of a dozen ways.
        raise refusal(_("This is not an XLSX workbook, or it is damaged. Save it again, as XLSX or CSV.")) from None


def _check_unpacked_size(parts: list[zipfile.ZipInfo]) -> None:
    in_memory = [part.file_size for part in parts if not re.match(r"xl/(worksheets|media)/", part.filename)]
    if sum(part.file_size for part in parts) > MAX_UNPACKED_MB * 2**20 or sum(in_memory) > MAX_SHARED_PART_MB * 2**20:
        raise refusal(_("This workbook is too large once unpacked. Save it as CSV."))


def _sheet_grid(sheet: Any) -> Grid:
    row_count = sheet.max_row or MAX_SHEET_ROWS
    sheet.reset_dimensions()  # Some programs state them wrongly.
    return Grid(partial(_sheet_rows, sheet), lambda line: min(line / row_count, 1), sheet.title)


def _sheet_rows(sheet: Any) -> Rows:
    line = 0
    try:
        for line, cells in enumerate(sheet.iter_rows(), 1):
            if line > MAX_SHEET_ROWS:
                raise ValueError
            if row := _trimmed([_shown(cell) for cell in cells], line):
                yield line, row
    except InvalidInput:
        raise
    except Exception:
        raise refusal(_("The workbook is damaged after row %(line)s.") % {"line": line}) from None


def _shown(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, str):
        return ESCAPE.sub(lambda found: ESCAPED[found[0]], value).strip(BLANKS)
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # The tag 007, kept as the number 7.
    return "" if value is None else value
