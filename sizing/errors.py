"""Refusals that name the field and the cause, the same for forms, the API and the command line."""

import dataclasses
import difflib
import re
import typing
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from catalog.words import either, mark, say

T = TypeVar("T")
_cached_adapter = cache(TypeAdapter)
MAX_PROBLEMS = 20
MAX_DEPTH = 8
MAX_TIDIED_ITEMS = 1000
MESSAGES = {
    "missing": mark("This field is required."),
    "missing_argument": mark("This field is required."),
    "float_type": mark("Must be a number."),
    "int_type": mark("Must be a whole number."),
    "bool_type": mark("Must be true or false."),
    "string_type": mark("Must be text."),
    "tuple_type": mark("Must be a list."),
    "dataclass_type": mark("Must be an object with named fields."),
    "finite_number": mark("Must be a finite number, not NaN or infinity."),
    "greater_than": mark("Must be above {gt:,.10g}."),
    "greater_than_equal": mark("Must be at least {ge:,.10g}."),
    "less_than_equal": mark("Must be at most {le:,.10g}."),
    "literal_error": mark("Must be {expected}."),
    "string_too_short": mark("Must not be empty."),
    "string_too_long": mark("Must have at most {max_length} characters."),
    "string_pattern_mismatch": mark("Must not hold control characters."),
    "value_error": "{error}",
}


class InvalidInput(ValueError):
    """`problems` maps a field's path, such as duty.masses[0].kg, to what is wrong with it."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        self.problems = dict(problems)
        super().__init__("\n".join(f"{path}: {cause}" if path else cause for path, cause in problems.items()))


def parse(kind: type[T], data: object, path: str = "") -> T:
    """Build one of the input dataclasses from JSON values."""
    try:
        return adapter(kind).validate_python(_tidied(data, MAX_DEPTH))
    except ValidationError as error:
        errors = error.errors(include_url=False)[:MAX_PROBLEMS]
        raise InvalidInput({_path(path, each["loc"]): _message(kind, each) for each in errors}) from None


def _tidied(data: object, depth: int) -> object:
    """Programs write null for a field that they leave out, and 2.0 for 2. What is longer or deeper is refused."""
    if type(data) is float and data.is_integer() and abs(data) < 2**53:
        return int(data)
    if depth and isinstance(data, dict):
        return {name: _tidied(value, depth - 1) for name, value in data.items() if value is not None}
    if depth and isinstance(data, list) and len(data) <= MAX_TIDIED_ITEMS:
        return [_tidied(item, depth - 1) for item in data]
    return data


def unparse(value: object) -> dict[str, Any]:
    """The JSON form of an input dataclass, without the fields that were left at their default."""
    return adapter(type(value)).dump_python(value, mode="json", exclude_defaults=True)


def adapter(kind: Any) -> TypeAdapter[Any]:
    return _cached_adapter(kind)


def unknown_field(name: str, known: typing.Iterable[str]) -> str:
    close = difflib.get_close_matches(name[:60], list(known), n=1)
    return say("Unknown field. Did you mean {name}?", name=close[0]) if close else say("Unknown field.")


def _path(start: str, location: tuple[int | str, ...]) -> str:
    return (start + "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in location)).lstrip(".")


def _message(kind: type, error: ErrorDetails) -> str:
    if error["type"] == "unexpected_keyword_argument":
        *parents, name = error["loc"]
        for parent in parents:
            if isinstance(parent, str):
                kind = next(_dataclasses_in(typing.get_type_hints(kind)[parent]))
        return unknown_field(str(name), (field.name for field in dataclasses.fields(kind)))
    template, values = MESSAGES.get(error["type"]), error.get("ctx", {})
    if error["type"] == "literal_error":  # Pydantic joins the options in English.
        values = {"expected": either(re.split(", | or ", values["expected"]))}
    return say(template, **values) if template else error["msg"] + "."


def _dataclasses_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        yield hint
    for argument in typing.get_args(hint):
        yield from _dataclasses_in(argument)
