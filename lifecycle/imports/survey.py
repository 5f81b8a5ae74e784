"""Reads a whole table once, to settle each column's decimal mark and date order."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from lifecycle.imports import dates, numbers
from lifecycle.imports.headers import Column
from lifecycle.imports.outcome import named_day
from lifecycle.imports.questions import Choices, Question

EXAMPLES = 3


@dataclass
class Evidence:
    """`proofs` are the conventions that some cell fits alone; `doubt` is the first cell that fits two."""

    kind: str
    proofs: set[str] = field(default_factory=set)
    doubt: tuple[int, str] | None = None
    examples: list[Any] = field(default_factory=list)

    def add(self, line: int, cell: Any) -> None:
        if len(self.examples) < EXAMPLES and cell not in self.examples:
            self.examples.append(cell)
        if isinstance(cell, str) and self.kind in ("number", "time") and not cell.isdigit():
            meanings = numbers.readings_of(cell) if self.kind == "number" else dates.readings_of(cell)
            if len(meanings) == 1:
                self.proofs.update(meanings)
            elif self.doubt is None and len(set(meanings.values())) > 1:
                self.doubt = line, cell
                self.examples[-1] = cell


def gather(rows: Iterable[tuple[int, list[Any]]], columns: Sequence[Column]) -> dict[int, Evidence]:
    found = {each.index: Evidence(each.field.kind if each.field else "number" if each.tag else "") for each in columns}
    for line, cells in rows:
        if len(cells) <= len(columns):
            for cell, evidence in zip(cells, found.values(), strict=False):
                if cell != "":
                    evidence.add(line, cell)
    return found


def settle(found: dict[int, Evidence], choices: Choices, delimiter: str) -> tuple[dict[int, str], list[Question]]:
    """A person's word goes first, then the column's own cells, then the file's other columns."""
    conventions, questions = {}, {}
    for index, evidence in found.items():
        chosen = {"number": choices.decimal, "time": choices.date_order}.get(evidence.kind, "")
        proofs = evidence.proofs or {
            proof for other in found.values() if other.kind == evidence.kind for proof in other.proofs
        }
        conventions[index] = chosen or (min(proofs) if len(proofs) == 1 else "")
        if conventions[index] or evidence.doubt is None:
            continue
        line, text = evidence.doubt
        if evidence.kind == "number" and delimiter == "," and "," not in text and not proofs:
            conventions[index] = "point"  # Where commas part the cells, 1.234 is never a thousand.
        elif evidence.kind not in questions:
            questions[evidence.kind] = _question(evidence.kind, line, text)
    return conventions, list(questions.values())


def _question(kind: str, line: int, text: str) -> Question:
    asked = _("What does “%(text)s” in line %(line)s mean?") % {"text": text, "line": line}
    if kind == "time":
        days = {order: named_day(day) for order, day in dates.readings_of(text).items()}
        return Question("date_order", asked, days)
    answers = {}
    for mark, value in numbers.readings_of(text).items():
        decimal = numbers.MARKS[mark] in text
        words = _("about %(number)s: it has decimals") if decimal else _("%(number)s: it separates thousands")
        answers[mark] = words % {"number": f"{value:.0f}"}
    return Question("decimal", asked, answers)
