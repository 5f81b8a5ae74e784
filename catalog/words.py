"""Texts and numbers in the reader's language. English, unless a program gives `follow` another.

>>> say("The rail is {length_mm:,} mm long.", length_mm=1250.5)
'The rail is 1,250.5 mm long.'
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import NullTranslations
from string import Formatter
from typing import Any


class Language(Formatter):
    def __init__(self, code: str, catalogue: NullTranslations, decimal: str = ".", thousands: str = ",") -> None:
        self.code, self.catalogue, self.decimal, self.thousands = code, catalogue, decimal, thousands
        self.marks = {} if (decimal, thousands) == (".", ",") else str.maketrans({".": decimal, ",": thousands})

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.translate(self.marks) if isinstance(value, int | float) else text

    def fill(self, text: str, values: dict[str, object]) -> str:
        if not values:
            return text
        return self.vformat(text, (), values) if self.marks else text.format_map(values)


ENGLISH = Language("en", NullTranslations())
_active: Callable[[], Language] = lambda: ENGLISH  # noqa: E731
_held: ContextVar[Language | None] = ContextVar("language", default=None)


def follow(active: Callable[[], Language]) -> None:
    """`active` is asked for each text, so that each thread can have its own language."""
    global _active
    _active = active


def language() -> Language:
    return _held.get() or _active()


@contextmanager
def one_language() -> Iterator[None]:
    """Asks for the language once. Django takes longer to answer than a text takes to fill."""
    token = _held.set(language())
    try:
        yield
    finally:
        _held.reset(token)


def say(message: str, /, **values: object) -> str:
    """Translate, then fill the {placeholders}. Numbers get the language's separators; text stays as it is."""
    now = language()
    return now.fill(now.catalogue.gettext(message), values)


def say_count(one: str, many: str, count: int, /, **values: object) -> str:
    now = language()
    return now.fill(now.catalogue.ngettext(one, many, count), values | {"count": count})


def mark(message: str) -> str:
    """Puts a constant in the catalogues. `say` translates it where it is used."""
    return message


def number(value: float, spec: str = "") -> str:
    return language().format_field(value, spec)


def listed(items: Iterable[str]) -> str:
    """For numbers, which a comma cannot part where it is the decimal mark."""
    return ("; " if language().decimal == "," else ", ").join(items)


def either(options: Iterable[object]) -> str:
    *most, last = map(str, options)
    return say("{first} or {last}", first=", ".join(most), last=last) if most else last


def all_of(items: Iterable[str]) -> str:
    first, *rest = items
    return say("{first} and {last}", first=first, last=all_of(rest)) if rest else first
