"""Walks through a designation part by part, so that a refusal can name the part."""

import re
import unicodedata
from collections.abc import Collection

from catalog.designations.model import DesignationError
from catalog.words import either, say

LOOKALIKES = str.maketrans(dict.fromkeys("‐‑‒–—−_", "-") | {"×": "X"} | dict.fromkeys("\u200b\u00ad\ufeff", ""))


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
        if self.rest:
            raise DesignationError(
                say("The {part} is missing at “{rest}”: give {right}.", part=part, rest=self.rest, right=right)
            )
        raise DesignationError(say("The {part} is missing at the end: give {right}.", part=part, right=right))

    def choice(self, pattern: str, part: str, offered: Collection[object]) -> str:
        found = self.maybe(pattern) or self.need(pattern, part, either(offered))
        if found not in map(str, offered):
            raise DesignationError(
                say("The {part} must be {offered}, not {found}.", part=part, offered=either(offered), found=found)
            )
        return found

    def finish(self, allowed: str) -> None:
        if self.rest.strip("-/"):
            raise DesignationError(
                say("“{rest}” does not belong here. What may follow: {allowed}.", rest=self.rest, allowed=allowed)
            )
