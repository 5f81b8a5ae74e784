"""Uploading a file, and putting right how it is read."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from lifecycle.fleet.models import Site
from lifecycle.fleet.sites import time_zones
from lifecycle.imports.loading import FIELDS, MACHINES_OFFERED
from lifecycle.web.forms.base import Choice, Flag, PathForm, Text

WHAT = {"axes": _("Axes"), "readings": _("Readings"), "services": _("Service history")}
OWN_COLUMN = "axis:"


class UploadForm(PathForm):
    what = Choice("", {})
    file = forms.FileField(label=_("File"), help_text=_("CSV, TSV or XLSX. Readings also as SHDR or MTConnect XML."))

    def __init__(self, data: Any, files: Any, *, allowed: Sequence[str], start: str) -> None:
        super().__init__(data, files=files, document={"what": start if start in allowed else allowed[0]})
        names = {what: WHAT[what] for what in allowed}
        self.fields["what"] = Choice(_("The file holds"), names, required=True, widget=forms.RadioSelect)


class ChoicesForm(PathForm):
    """Made for one outcome: its questions, and a choice for each of its columns."""

    site = Choice("", {})
    time_zone = Choice(_("Times without a zone are in"), {"": _("The site's zone")} | {z: z for z in time_zones()})
    date_order = Choice(
        _("Dates such as 06/02/2026"), {"": _("As the file shows"), "dmy": _("Day first"), "mdy": _("Month first")}
    )
    decimal = Choice(_("Decimal mark"), {"": _("As the file shows"), "point": _("Point"), "comma": _("Comma")})
    machine = Text(_("Machine"), _("If the file names axes by their source keys."))
    correct_duty = Flag(_("A changed duty corrects a mistake"), _("Otherwise it applies from now."))

    def __init__(
        self, data: Any, choices: Mapping[str, Any], outcome: Mapping[str, Any], sites: Sequence[Site]
    ) -> None:
        super().__init__(data, document={name: value for name, value in choices.items() if name != "columns"})
        self.choices, self.outcome, what = choices, outcome, choices["what"]
        names = {"": _("As the rows say")} | {site.code: site.name for site in sites}
        self.fields["site"] = Choice(_("Site"), names)
        unwanted = {"site"} if len(sites) < 2 else set()
        unwanted |= {"axes": {"machine"}, "readings": {"correct_duty"}}.get(what, {"machine", "correct_duty"})
        unwanted |= {"time_zone", "date_order", "decimal"} if outcome["is_log"] else set()
        self.asked = [question["choice"] for question in outcome["questions"]]
        self.further = [name for name in self.fields if name not in unwanted and name not in self.asked]
        for question in outcome["questions"]:
            answers = question["answers"]
            if question["choice"] == "machine" and not 0 < len(answers) < MACHINES_OFFERED:
                self.fields["machine"] = Text(question["text"])
                continue
            if question["choice"] == "encoding":
                answers = {name: f"{text} ({name})" for name, text in answers.items()}
            widget = (forms.RadioSelect if len(answers) < 10 else forms.Select)({"required": True})
            self.fields[question["choice"]] = Choice(question["text"], answers, widget=widget)
        targets = {"": _("Not used")} | {field.name: field.label for field in FIELDS[what]}
        targets |= {OWN_COLUMN: _("Readings of one axis")} if what == "readings" else {}
        for index, column in enumerate(outcome["columns"]):
            shown = OWN_COLUMN if column["tag"] else column["target"]
            self.fields[f"column_{index}"] = Choice(column["header"], targets, initial=shown)
            self.fields[f"tag_{index}"] = Text(_("Axis tag"), hint=_("Axis tag"), initial=column["tag"])

    @property
    def columns(self) -> list[tuple[Mapping[str, Any], forms.BoundField, forms.BoundField]]:
        return [(each, self[f"column_{at}"], self[f"tag_{at}"]) for at, each in enumerate(self.outcome["columns"])]

    @property
    def questions(self) -> list[forms.BoundField]:
        return self.group(self.asked)

    @property
    def options(self) -> list[forms.BoundField]:
        return self.group(self.further)

    def new_choices(self) -> dict[str, Any]:
        entered, columns = self.cleaned_data, dict(self.choices.get("columns", {}))
        for index, column in enumerate(self.outcome["columns"]):
            target = entered[f"column_{index}"] or ""
            target += (entered[f"tag_{index}"] or column["header"]) if target == OWN_COLUMN else ""
            if target != _target(column):
                columns[column["header"]] = target
        given = {name: entered[name] for name in (*self.asked, *self.further)}
        chosen = {**self.choices, **given, "columns": columns}
        return {name: value for name, value in chosen.items() if value}


def _target(column: Mapping[str, Any]) -> str:
    return str(OWN_COLUMN + column["tag"] if column["tag"] else column["target"])
