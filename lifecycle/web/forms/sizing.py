"""A sizing request as a form. Masses, forces and phases are numbered rows, such as forces.2.fx_n."""

import copy
import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog import Designation, DesignationError, decode
from catalog.words import say
from lifecycle.fleet.axes import SPEC_FIELDS
from lifecycle.fleet.models import GuideType
from lifecycle.web.forms.base import Choice, Number, PathForm
from lifecycle.web.forms.sizing_fields import GROUPS, ROW_COLUMNS
from sizing import InvalidInput, Result, calculate
from sizing.guides import cage_fields

KINDS = {"designation": _("Ewellix LLS or SKF LLT"), "guide": _("Another make"), "cage": _("EGIS flat cage")}
ROW_FIELD = re.compile(r"(masses|forces|phases)\.([1-9]\d{0,3})\.")
NEW_ROW = "__n__"
PLACES = {"duty.motion": "duty.motion.stroke_mm", "duty.masses": "masses.1.kg", "guide_type": "library"}


class SizingForm(PathForm):
    groups_of_fields = GROUPS

    def __init__(
        self, data: Any = None, *, document: Mapping[str, Any] | None = None, library: Iterable[GuideType] = ()
    ) -> None:
        super().__init__(data, document=_as_rows(document or {}))
        self.library = {each.pk: each for each in library}
        kinds = KINDS | ({"library": _("From the library")} if self.library else {})
        self.fields["kind"] = Choice(_("Guide"), kinds, widget=forms.RadioSelect)
        several_sites = len({each.site_id for each in self.library.values()}) > 1
        names = {pk: each.name + f" ({each.site.code})" * several_sites for pk, each in self.library.items()}
        self.fields["library"] = Choice(_("Guide type"), names)
        for each in self.library.values():
            if document and (document.get("guide_type"), document.get("guide")) == (each.name, each.spec):
                self.initial.update(kind="library", library=each.pk)
        for fields in self.groups_of_fields.values():
            self.fields |= copy.deepcopy(fields)
        self._numbers: dict[str, set[int]] = {table: set() for table in ROW_COLUMNS}
        for match in filter(None, map(ROW_FIELD.match, data or self.initial)):
            self._numbers[match[1]].add(int(match[2]))
        self._numbers["masses"].discard(1)  # The first mass is in the short form.
        for table, numbers in self._numbers.items():
            for number in (*sorted(numbers), NEW_ROW):
                self.fields |= {f"{table}.{number}.{name}": Number(label) for name, label in ROW_COLUMNS[table].items()}
        self._row_paths: dict[str, str] = {}

    @property
    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {name: self.group(list(fields)) for name, fields in self.groups_of_fields.items()}

    @property
    def tables(self) -> dict[str, dict[str, Any]]:
        def row(table: str, number: object) -> dict[str, Any]:
            return {"number": number, "fields": self.group([f"{table}.{number}.{name}" for name in ROW_COLUMNS[table]])}

        return {
            table: {
                "rows": [row(table, number) for number in sorted(numbers)],
                "blank": row(table, NEW_ROW),
                "next": max(numbers, default=int(table == "masses")) + 1,
            }
            for table, numbers in self._numbers.items()
        }

    @property
    def has_rows(self) -> bool:
        return any(self._numbers.values())

    def document(self) -> dict[str, Any]:
        document = super().document()
        kind = document.pop("kind", "designation")
        document = {name: value for name, value in document.items() if name == kind or name not in KINDS}
        guide_type = self.library.get(document.pop("library", None))
        if kind == "library" and guide_type:
            document |= {"guide": guide_type.spec, "guide_type": guide_type.name}
        duty = document.pop("duty", {})
        tables = {table: document.pop(table, {}) for table in ROW_COLUMNS}
        if kind == "cage":  # The form hides these.
            tables |= {"masses": {}, "forces": {}}
            document["layout"] = {"orientation": document.get("layout", {}).get("orientation")}
        self._place_rows(duty, tables)
        if duty.get("phases") and "motion" in duty:
            raise InvalidInput(
                {f"duty.motion.{name}": say("Leave this empty: the phases say it.") for name in duty["motion"]}
            )
        if duty.keys() - {"hours_per_week", "reliability_percent"}:  # These two are filled in from the start.
            document["duty"] = duty
        lubrication = document.get("lubrication", {})
        overrides = "guide" not in document and lubrication.keys() & {"interval_km", "interval_months"}
        if overrides and "reason" not in lubrication and overrides != self._overrides_without_reason():
            raise InvalidInput({"lubrication.reason": say("Say why the maker's interval is not used.")})
        return document

    def calculated(self) -> Result | None:
        return self.attempt(lambda document: calculate(request_of(document)))

    @property
    def is_started(self) -> bool:
        return self["kind"].value() not in ("designation", None) or bool((self["designation"].value() or "").strip())

    def _overrides_without_reason(self) -> set[str]:
        """One that came by API without a reason may stay as it is."""
        names = {name for name in ("interval_km", "interval_months") if f"lubrication.{name}" in self.initial}
        return set() if "lubrication.reason" in self.initial else names

    def _place_rows(self, duty: dict[str, Any], tables: dict[str, dict[str, dict[str, Any]]]) -> None:
        owners: dict[object, tuple[dict[str, Any], str]] = {None: (duty, "duty")}
        for table in ("phases", "masses", "forces"):
            tables[table].pop(NEW_ROW, None)
            for number, row in sorted(tables[table].items(), key=lambda item: int(item[0])):
                if (phase := row.pop("phase", None)) not in owners:
                    raise InvalidInput({f"{table}.{number}.phase": say("There is no phase {phase}.", phase=phase)})
                owner, path = owners[phase]
                path = f"{path}.{table}[{len(owner.setdefault(table, []))}]"
                owner[table].append(row)
                self._row_paths[path] = f"{table}.{number}"
                if table == "phases":
                    owners[int(number)] = row, path

    def field_for(self, path: str) -> str | None:
        row, _, name = {"duty.phases": "duty.phases[0].travel_mm"}.get(path, path).rpartition(".")
        return super().field_for(f"{self._row_paths[row]}.{name}" if row in self._row_paths else PLACES.get(path, path))


def request_of(document: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in document.items() if name in (*SPEC_FIELDS, "duty")}


def decoded(document: Mapping[str, Any]) -> Designation | None:
    try:
        return decode(document.get("designation") or "")
    except DesignationError:
        return None


def _as_rows(document: Mapping[str, Any]) -> dict[str, Any]:
    if (designation := decoded(document)) and designation.cage and not designation.cage.dynamic_rating_n:
        document = {**document, "designation": None, "cage": cage_fields(designation)}  # Its ratings must be entered.
    duty = document.get("duty") or {}
    phases = duty.get("phases", [])
    rows: dict[str, Any] = {"phases": {str(number): phase for number, phase in enumerate(phases, 1)}}
    for table in ("masses", "forces"):
        items = [*duty.get(table, [])] or ([{}] if table == "masses" else [])
        items += [item | {"phase": n} for n, phase in enumerate(phases, 1) for item in phase.get(table, [])]
        # A force of all zeros has no stored field, and needs one to keep its row.
        rows[table] = {str(n): item or ({"fx_n": 0} if table == "forces" else {}) for n, item in enumerate(items, 1)}
    kind = next((name for name in KINDS if document.get(name)), "designation")
    return {**document, **rows, "kind": kind}
