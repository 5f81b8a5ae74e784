"""A report's tables. Rows wait in a temporary file, so that memory does not grow with the fleet."""

import pickle
import sqlite3
import weakref
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from lifecycle.common.sheets import Cell
from lifecycle.fleet.models import Axis

Kind = Literal["text", "lubricant", "count", "number", "km", "share", "money", "date", "month", "moment"]
Row = dict[str, Cell]


@dataclass(frozen=True)
class Column:
    """`name` heads it in spreadsheets and the API, and `label` in pages and PDFs. It is left out where it has none."""

    name: str
    label: StrOrPromise = ""
    kind: Kind = "text"
    width: float = 1.0
    words: Mapping[str, StrOrPromise] = field(default_factory=dict)  # What people read in place of a code.
    in_data: bool = True

    @property
    def is_number(self) -> bool:
        return self.kind in ("count", "number", "km", "share", "money")


TAG, SITE = Column("tag", _("Axis"), width=1.3), Column("site", _("Site"), width=0.8)
AREA = Column("area", _("Area"), width=1.2, words={"": _("No area")})
MACHINE = Column("machine", _("Machine"), width=1.6)
PLACE = (TAG, SITE, Column("area"), MACHINE)
AXIS_ID = Column("axis_id", kind="count")


def place_of(axis: Axis) -> dict[str, Any]:
    area, machine = (axis.machine.area, axis.machine.name) if axis.machine else ("", "")
    return {"tag": axis.tag, "site": axis.site.code, "area": area, "machine": machine, "axis_id": axis.pk}


class Table:
    def __init__(self, name: str, title: StrOrPromise, *columns: Column) -> None:
        self.name, self.title, self.columns, self._count = name, title, columns, 0
        self.progress: Callable[[float], None] = lambda share: None  # Told how far a reader has got.
        self._file = sqlite3.connect("", check_same_thread=False)  # No name: a file that goes when it is closed.
        self._file.executescript("PRAGMA cache_size = -500; CREATE TABLE rows (rank, name, cells)")
        weakref.finalize(self, self._file.close)

    def add(self, row: Mapping[str, Any], rank: float = 0) -> None:
        """Rows come out by rank, then by site and tag. Cells without a column are dropped."""
        cells = pickle.dumps([row.get(column.name) for column in self.columns])
        name = f"{row.get('site', '')}\n{row.get('tag', '')}".casefold()
        self._file.execute("INSERT INTO rows VALUES (?, ?, ?)", (rank, name, cells))
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        names = [column.name for column in self.columns]
        for number, (cells,) in enumerate(self._file.execute("SELECT cells FROM rows ORDER BY rank, name, rowid")):
            self.progress(number / self._count)
            yield dict(zip(names, pickle.loads(cells), strict=True))
