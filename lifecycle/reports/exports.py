"""A report as a file."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import IO, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.utils.translation import gettext as _
from pydantic.dataclasses import dataclass

from lifecycle.accounts.actors import Actor
from lifecycle.common import sheets
from lifecycle.common.inputs import Line
from lifecycle.common.sheets import Sheet
from lifecycle.reports import cells
from lifecycle.reports.content import Report
from lifecycle.reports.kinds import Order
from lifecycle.reports.tables import Table
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

FORMATS = ("pdf", "xlsx", "csv")
CONTENT_TYPES = sheets.CONTENT_TYPES | {"pdf": "application/pdf", "json": "application/json"}
NUMBER_FORMATS = {"share": "0.0%", "money": "#,##0.00", "month": "yyyy-mm"}


@dataclass(frozen=True, config=STRICT)
class CsvOptions:
    """A CSV file holds one table: by default, the main one."""

    table: Line | None = None
    decimal_comma: bool = False


CSV_OPTIONS = [field.name for field in fields(CsvOptions)]


class Export:
    """`data` holds the report's options, and for CSV those of the file."""

    def __init__(self, actor: Actor, name: str, extension: str, data: Mapping[str, Any]) -> None:
        own = {name: data[name] for name in CSV_OPTIONS if name in data}
        if own and extension != "csv":
            raise InvalidInput({next(iter(own)): _("This is for CSV only. The other formats hold every table.")})
        self.extension, self.csv = extension, parse(CsvOptions, own)
        self.order = Order(actor, name, {key: value for key, value in data.items() if key not in own})

    @property
    def file_name(self) -> str:
        return self.order.file_name(self.extension, self.csv.table)

    def write(self, file: IO[bytes], progress: Callable[[float], None] = lambda share: None) -> Report:
        report = self.order.build(lambda share: progress(share / 2))
        report.rows.progress = lambda share: progress((1 + share) / 2)
        if self.extension == "csv":
            sheets.write_csv(file, self._chosen(_sheets(report)), decimal_comma=self.csv.decimal_comma)
        elif self.extension == "xlsx":
            sheets.write_xlsx(file, *_sheets(report))
        elif self.extension == "json":
            _write_json(file, report)
        else:
            from lifecycle.reports.printing import write_pdf  # The PDF library is slow to import.

            write_pdf(file, report)
        return report

    def _chosen(self, all_sheets: list[Sheet]) -> Sheet:
        names = [sheet.name for sheet in all_sheets]
        if self.csv.table and self.csv.table not in names:
            raise InvalidInput({"table": _("Must be one of: %(names)s.") % {"names": ", ".join(names)}})
        return all_sheets[names.index(self.csv.table or names[0])]


def _sheet(table: Table) -> Sheet:
    columns = [column for column in table.columns if column.in_data]
    names = [column.name for column in columns]
    formats = {column.name: NUMBER_FORMATS[column.kind] for column in columns if column.kind in NUMBER_FORMATS}
    return Sheet(table.name, names, ([row[name] for name in names] for row in table), formats)


def _sheets(report: Report) -> list[Sheet]:
    about = [report.title, cells.subtitle(report), cells.made_at(report), *cells.simulated_note(report)]
    return [
        _sheet(report.rows),
        Sheet("totals", ["label", "name", "value"], [(each.label, each.name, each.value) for each in report.totals]),
        *map(_sheet, report.overviews),
        Sheet("notes", ["note"], [[line] for line in (*about, *report.findings, *report.notes)]),
    ]


def _write_json(file: IO[bytes], report: Report) -> None:
    """Row by row, as the whole may not fit in memory."""
    head = {
        "title": report.title,
        "sites": [site.code for site in report.scope.sites],
        "simulated": report.scope.simulated,
        "period": report.period,
        "totals": {total.name: total.value for total in report.totals},
        "findings": report.findings,
        "notes": report.notes,
    }
    file.write(json.dumps(head).removesuffix("}").encode() + b', "tables": {')
    for number, sheet in enumerate(map(_sheet, (report.rows, *report.overviews))):
        file.write(b", " * bool(number) + f'"{sheet.name}": ['.encode())
        for index, row in enumerate(sheet.rows):
            text = json.dumps(dict(zip(sheet.headers, row, strict=True)), cls=DjangoJSONEncoder)
            file.write(b", " * bool(index) + text.encode())
        file.write(b"]")
    file.write(b"}}")
