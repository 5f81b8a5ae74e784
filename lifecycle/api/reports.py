"""Each report as JSON at reports/NAME/, and as a file at reports/NAME.csv, .xlsx and .pdf."""

from typing import Any

from django.http.response import HttpResponseBase
from django.urls import URLPattern, path, re_path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.views import APIView

from lifecycle.api.access import Scoped
from lifecycle.reports.downloads import download
from lifecycle.reports.exports import CONTENT_TYPES, FORMATS, CsvOptions, Export
from lifecycle.reports.kinds import KINDS, Kind
from sizing.errors import adapter


class ReportView(Scoped, APIView):
    """Answers directly, however large the report is."""

    report = ""
    write_right = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """The address decides the format, whatever the Accept header says. Refusals are JSON."""
        return JSONRenderer(), JSONRenderer.media_type

    def get(self, request: Request, extension: str = "json") -> HttpResponseBase:
        data = {name: value for name, value in request.GET.items() if value}
        return download(Export(self.actor, self.report, extension, data))


def _parameters(*inputs: type) -> list[OpenApiParameter]:
    fields = {name: field for each in inputs for name, field in adapter(each).json_schema()["properties"].items()}
    return [OpenApiParameter(name, field.get("anyOf", [field])[0]) for name, field in fields.items()]


def _view(kind: Kind, suffix: str, parameters: list[OpenApiParameter], answer: Any) -> Any:
    described = extend_schema(
        operation_id=f"reports_{kind.name.replace('-', '_')}{suffix}",
        description=kind.purpose,
        parameters=parameters,
        responses={**answer, 400: OpenApiTypes.OBJECT},
    )
    view: Any = extend_schema_view(get=described)(type("ReportView", (ReportView,), {"report": kind.name}))
    return view.as_view()


def _routes(kind: Kind) -> list[URLPattern]:
    extension = OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=FORMATS)
    files = {(200, CONTENT_TYPES[each].split(";")[0]): OpenApiTypes.BINARY for each in FORMATS}
    as_json = _view(kind, "", _parameters(kind.options), {200: OpenApiTypes.OBJECT})
    as_file = _view(kind, "_file", [extension, *_parameters(kind.options, CsvOptions)], files)
    return [
        path(f"reports/{kind.name}/", as_json, name=f"report-{kind.name}"),
        re_path(rf"^reports/{kind.name}\.(?P<extension>{'|'.join(FORMATS)})$", as_file, name=f"report-{kind.name}"),
    ]


urlpatterns = [route for kind in KINDS.values() for route in _routes(kind)]
