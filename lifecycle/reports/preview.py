"""What a report's page shows, as plain JSON values, so that a job can keep it."""

from itertools import islice
from typing import Any

from lifecycle.reports import cells
from lifecycle.reports.content import Report
from lifecycle.reports.tables import Row, Table

SHOWN_ROWS = 100


def preview(report: Report) -> dict[str, Any]:
    return {
        "subtitle": cells.subtitle(report),
        "made_at": cells.made_at(report),
        "axis_count": report.scope.axis_count,
        "totals": [(total.name, total.label, cells.shown_total(total)) for total in report.totals],
        "findings": report.findings,
        "notes": report.notes,
        "charts": report.charts,
        "tables": [_table(report, table) for table in report.shown_tables],
    }


def _table(report: Report, table: Table) -> dict[str, Any]:
    columns = report.shown_columns(table)

    def shown(row: Row) -> dict[str, Any]:
        texts = zip(columns, cells.shown_row(row, columns), strict=True)
        own = [(column.name, column.kind, column.is_number, text) for column, text in texts]
        return {"cells": own} | {name: row.get(name) for name in ("axis_id", "state", "verdict")}

    return {
        "name": table.name,
        "title": str(table.title),
        "count": cells.count(len(table)),
        "has_file": table is not report.shortlist,
        "is_cut": len(table) > SHOWN_ROWS,
        "columns": [(str(column.label), column.is_number) for column in columns],
        "rows": list(map(shown, islice(table, SHOWN_ROWS))),
    }
