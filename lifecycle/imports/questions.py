"""What a person can say about a file, and what they are asked where the file cannot settle it."""

from dataclasses import dataclass, field

from sizing import InvalidInput


@dataclass(frozen=True)
class Choices:
    """Each is a flag of the import command. `columns` maps a header to a field, an axis's tag, or "" to skip it."""

    what: str
    site: str = ""
    machine: str = ""
    sheet: str = ""
    encoding: str = ""
    date_order: str = ""
    decimal: str = ""
    time_zone: str = ""
    correct_duty: bool = False
    columns: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Question:
    """`answers` maps each value of the choice to what it would mean."""

    choice: str
    text: str
    answers: dict[str, str]


class Unsettled(InvalidInput):
    def __init__(self, question: Question) -> None:
        super().__init__({"": question.text})
        self.question = question
