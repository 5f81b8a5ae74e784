import io

import xlsxwriter

from lifecycle.accounts.actors import OPERATOR
from lifecycle.imports.loading import load_file
from lifecycle.imports.questions import Choices
from lifecycle.telemetry.models import Reading


def load(what, content, *, actor=OPERATOR, write=True, **choices):
    content = content.encode() if isinstance(content, str) else content
    return load_file(actor, io.BytesIO(content), "file", Choices(what, **choices), write=write)


def loaded(what, content, **more):
    outcome = load(what, content, **more)
    assert (outcome.refusal, outcome.questions, outcome.problems) == ("", [], [])
    return dict(outcome.counts)


def stored():
    rows = Reading.objects.order_by("meter__axis__tag", "order_at").values_list("meter__axis__tag", "at", "value")
    return [(tag, f"{at:%Y-%m-%d %H:%M}", value) for tag, at, value in rows]


def workbook(**sheets):
    """A cell is a value, or a value and its number format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, code and book.add_format({"num_format": code}))
    return file.getvalue()
