"""Walks through a designation part by part, so that a refusal can name the part."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from catalog.designations.model import DesignationError

LOOKALIKES = str.maketrans(dict.fromkeys("‐‑‒–—−_", "-") | {"×": "X"} | dict.fromkeys("\u200b\u00ad\ufeff", ""))


def either(options: Iterable[object]) -> str:
    *most, last = map(str, options)
    return f"{', '.join(most)} or {last}" if most else last


def check(condition: object, message: str) -> None:
    if not condition:
        raise DesignationError(message)


class Scanner:
    def __init__(self, text: str) -> None:
        self.text = unicodedata.normalize("NFKC", text).translate(LOOKALIKES).upper()
        self.rest = "".join(self.text.split())

    def maybe(self, pattern: str) -> str:
        """Take the next part if it matches. Separators before it are optional."""
        match = re.match(rf"[-/.]*({pattern})", self.rest, re.ASCII)
        if match is None:
            return ""
        self.rest = self.rest[match.end() :]
        return match[1]

    def need(self, pattern: str, part: str, right: str) -> str:
        if found := self.maybe(pattern):
            return found
        where = f"at “{self.rest}”" if self.rest else "at the end"
        raise DesignationError(f"The {part} is missing {where}: give {right}.")

    def choice(self, pattern: str, part: str, offered: Collection[object]) -> str:
        found = self.need(pattern, part, either(offered))
        check(found in map(str, offered), f"The {part} must be {either(offered)}, not {found}.")
        return found

    def finish(self, allowed: str) -> None:
        check(not self.rest.strip("-/"), f"“{self.rest}” does not belong here. What may follow: {allowed}.")
