"""Field types that the input dataclasses share."""

import unicodedata
from datetime import datetime
from typing import Annotated

from pydantic import BeforeValidator, Field

from lifecycle.common.times import parse_time


def _visible(text: object) -> object:
    """Pasted names often start or end with a character of no width."""
    return text.strip(" \u200b\ufeff") if isinstance(text, str) else text


ONE_LINE = r"^[^\x00-\x1f]*$"
Moment = Annotated[datetime, BeforeValidator(parse_time)]
Name = Annotated[str, Field(min_length=1, max_length=200, pattern=ONE_LINE), BeforeValidator(_visible)]
Line = Annotated[str, Field(max_length=200, pattern=ONE_LINE)]
Paragraph = Annotated[str, Field(max_length=4000, pattern=r"^[^\x00]*$")]
Flag = Annotated[bool, Field(strict=True)]


def folded(text: str) -> str:
    """The form in which names are compared. Databases fold case differently, and SQLite only for ASCII."""
    return unicodedata.normalize("NFC", text.strip().casefold())
