"""What an import found and did."""

from dataclasses import dataclass, field
from datetime import date, datetime

from django.utils import formats
from django.utils.translation import get_language

from lifecycle.imports.questions import Question

MAX_LISTED = 10_000


def named_day(value: date) -> str:
    return formats.date_format(value, "j M Y" if get_language() == "en" else "DATE_FORMAT")


def in_words(value: object) -> str:
    """A form that cannot be misread: the month by name, and no thousands separator."""
    if isinstance(value, datetime):
        return f"{named_day(value)} {value:%H:%M:%S %z}".strip()
    if isinstance(value, float):
        return f"{value:.15g}".replace(".", formats.get_format("DECIMAL_SEPARATOR"))
    return "–" if value is None else str(value)[:60]


@dataclass
class ColumnReport:
    """`examples` pairs cells as they are written with how they were read."""

    header: str
    target: str
    tag: str = ""
    examples: list[tuple[str, str]] = field(default_factory=list)


@dataclass
class Outcome:
    """`refusal` says why nothing can be loaded, and `refused_choice` which choice would mend that."""

    columns: list[ColumnReport] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    refusal: str = ""
    refused_choice: str = ""
    problems: list[tuple[int, str]] = field(default_factory=list)
    problem_count: int = 0
    counts: list[tuple[str, int]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_log: bool = False

    def reject(self, line: int, cause: str) -> None:
        self.problem_count += 1
        if len(self.problems) < MAX_LISTED:
            self.problems.append((line, "".join(each if each.isprintable() else " " for each in cause)))
