"""Forms whose fields are named by their path in a service's input, so that the service does the checking."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, TypeVar

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise as Words

from lifecycle.common.times import parse_time
from sizing import InvalidInput

T = TypeVar("T")


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class Number(forms.Field):
    """Leaves every check but “is it a number” to the service, so that all ways in give the same message."""

    def __init__(
        self, label: Words, help_text: Words = "", *, hint: Words = "", required: bool = False, **more: Any
    ) -> None:
        widget = forms.NumberInput({"step": "any", "placeholder": hint})
        super().__init__(label=label, help_text=help_text, required=required, widget=widget, **more)

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            number = float(value)
        except ValueError:
            raise forms.ValidationError(_("Must be a number.")) from None
        return int(number) if number.is_integer() and abs(number) < 2**53 else number

    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


class Text(forms.CharField):
    def __init__(
        self, label: Words, help_text: Words = "", *, hint: Words = "", required: bool = False, **more: Any
    ) -> None:
        super().__init__(label=label, help_text=help_text, required=required, **more)
        self.widget.attrs["placeholder"] = hint


class Choice(forms.TypedChoiceField):
    def __init__(self, label: Words, choices: Mapping[Any, Words], help_text: Words = "", **more: Any) -> None:
        values = {str(value): value for value in choices}
        more.setdefault("required", False)
        super().__init__(
            label=label, choices=dict(choices), help_text=help_text, coerce=values.get, empty_value=None, **more
        )


class Flag(forms.BooleanField):
    def __init__(self, label: Words, help_text: Words = "") -> None:
        super().__init__(label=label, help_text=help_text, required=False)


class When(forms.Field):
    """A date, or a date and time, on the site's clock."""

    def __init__(self, label: Words, help_text: Words = "", *, time: bool = True, required: bool = False) -> None:
        widget = forms.TextInput({"type": "datetime-local" if time else "date"})
        super().__init__(label=label, help_text=help_text, required=required, widget=widget)
        self.length = 16 if time else 10

    def to_python(self, value: Any) -> datetime | None:
        try:
            return parse_time(value) if value else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def prepare_value(self, value: Any) -> Any:
        return value[: self.length] if isinstance(value, str) else value


class PathForm(forms.Form):
    refusal: InvalidInput | None = None

    def __init__(self, data: Any = None, *, document: Mapping[str, Any] | None = None, **more: Any) -> None:
        super().__init__(data, initial=dict(flattened(document or {})), label_suffix="", **more)

    def document(self) -> dict[str, Any]:
        """The entered values, nested by their paths. What is left empty is left out."""
        document: dict[str, Any] = {}
        for path, value in self.cleaned_data.items():
            if isinstance(field := self.fields[path], When) and self[path].data == field.prepare_value(
                self[path].initial
            ):
                value = self[path].initial  # Untouched: keep the seconds that the field cannot show.
            if value not in (None, ""):
                *parents, name = path.split(".")
                place = document
                for parent in parents:
                    place = place.setdefault(parent, {})
                place[name] = value
        return document

    def field_for(self, path: str) -> str | None:
        return path if path in self.fields else None

    def attempt(self, action: Callable[[dict[str, Any]], T]) -> T | None:
        """Run a service on the document. What it refuses appears beside the field."""
        if not self.is_valid():
            return None
        try:
            return action(self.document())
        except InvalidInput as error:
            self.refusal = error
            for path, cause in error.problems.items():
                name = self.field_for(path)
                self.add_error(name, cause if name or not path else f"{path}: {cause}")
            return None

    def group(self, names: Sequence[str]) -> list[forms.BoundField]:
        return [self[name] for name in names if name in self.fields]

    @property
    def problems(self) -> list[tuple[forms.BoundField | None, str]]:
        return [
            (self[name] if name in self.fields else None, str(cause))
            for name, causes in self.errors.items()
            for cause in causes
        ]


def flattened(document: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in document.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, value
