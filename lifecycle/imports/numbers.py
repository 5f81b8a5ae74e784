"""Numbers as people write them, with either decimal mark and with thousands separators."""

import math
import re
import unicodedata

from django.utils.translation import gettext as _

MARKS = {"point": ".", "comma": ","}
SPACES = str.maketrans({"\u2212": "-", "\u2013": "-", "'": " ", "\u2019": " "})


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|[1-9]\d{{0,2}}(?: \d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d{{1,3}})?", re.ASCII)


FORMS = {"point": _form(".", ","), "comma": _form(",", ".")}
TO_PYTHON = {"point": str.maketrans("", "", ", "), "comma": str.maketrans(",", ".", ". ")}


def readings_of(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it fits."""
    if not text.isascii() or "'" in text:
        # Not NFKC as a whole, which would make 102 of 10².
        text = "".join(each if each in "¹²³" else unicodedata.normalize("NFKC", each) for each in text)
        text = text.translate(SPACES)
    return {mark: float(text.translate(TO_PYTHON[mark])) for mark, form in FORMS.items() if form.fullmatch(text)}


def read_number(cell: object, mark: str) -> float:
    """`mark` settles what could be either. What fits only the other mark is no less clear."""
    value: float | None = None
    if isinstance(cell, str):
        values = readings_of(cell)
        value = values.get(mark, next(iter(values.values()), None))
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    if value is None or not math.isfinite(value):
        raise ValueError(_("“%(text)s” is not a number.") % {"text": str(cell)[:40]})
    return value
