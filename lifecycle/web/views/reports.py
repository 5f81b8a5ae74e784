"""The reports' pages and downloads. A large report is worked out by a job, which its page then shows."""

from typing import Any
from urllib.parse import parse_qsl, urlencode

from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from lifecycle.accounts.roles import Right
from lifecycle.jobs.files import chunks_of
from lifecycle.jobs.models import Job
from lifecycle.jobs.running import jobs, start_job
from lifecycle.reports.content import Chart
from lifecycle.reports.downloads import download
from lifecycle.reports.exports import CONTENT_TYPES, CSV_OPTIONS, FORMATS, Export
from lifecycle.reports.kinds import KINDS, Order
from lifecycle.reports.preview import preview
from lifecycle.web.forms.reports import FilterForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.report_charts import report_figure
from lifecycle.web.views.base import site_choice
from sizing import InvalidInput

RECENT_JOBS = 8


def index(request: PageRequest) -> HttpResponse:
    recent = jobs(request.actor, "report").defer("result").order_by("-pk")[:RECENT_JOBS]
    context = {
        "kinds": [(kind, reverse(f"report-{kind.name}")) for kind in KINDS.values()],
        "jobs": [(job, KINDS[job.options["name"]], _address_of(job)) for job in recent],
    }
    return render(request, "reports/index.html", site_choice(request) | context)


def page(request: PageRequest, name: str) -> HttpResponse:
    context: dict[str, Any] = site_choice(request) | {"kind": KINDS[name], "route": f"report-{name}"}
    if not context["sites"]:
        return render(request, "reports/page.html", context)
    form = FilterForm(request.actor, KINDS[name], request.GET)
    order = form.attempt(lambda document: Order(request.actor, name, document))
    context["form"] = form
    if order is None:
        return render(request, "reports/page.html", context)
    if request.method == "POST":
        return _start(request, name, form.document())
    job = _job(request, name) if "job" in request.GET else None
    shown = job.result if job else None if order.is_large else preview(order.build())
    charts = [Chart(*each) for each in shown["charts"]] if shown else []
    context |= {
        "job": job,
        "is_large": order.is_large,
        "query": urlencode(form.document()),
        "report": shown,
        "charts": [(chart, report_figure(chart)) for chart in charts],
    }
    return render(request, "reports/page.html", context)


def _start(request: PageRequest, name: str, data: dict[str, Any]) -> HttpResponse:
    """The button's value is the format, with a CSV file's own options: csv?table=months."""
    extension, _mark, more = request.POST.get("file", "").partition("?")
    data |= {key: value for key, value in parse_qsl(more) if key in CSV_OPTIONS}
    if extension not in ("", *FORMATS):
        raise BadRequest
    try:
        Export(request.actor, name, extension, data)
    except InvalidInput as error:
        raise BadRequest from error
    options = {"name": name, "extension": extension, "data": data}
    # A second click finds the job of the first.
    job = jobs(request.actor, "report").filter(finished_at=None, options=options).first()
    return redirect(_address_of(job or start_job(request.actor, "report", options)))


def _address_of(job: Job) -> str:
    query = {key: value for key, value in job.options["data"].items() if key not in CSV_OPTIONS} | {"job": job.pk}
    return f"{reverse('report-' + job.options['name'])}?{urlencode(query)}"


def _job(request: PageRequest, name: str) -> Job:
    """It is gone for an owner who has since lost one of its sites."""
    number = request.GET["job"]
    found = jobs(request.actor, "report").filter(options__name=name)
    job = get_object_or_404(found, pk=int(number) if number.isdecimal() and len(number) < 19 else 0)
    if not all(request.actor.can(Right.VIEW, site_id) for site_id in job.result.get("site_ids", ())):
        raise Http404
    return job


@require_safe
def file(request: PageRequest, name: str, extension: str) -> HttpResponseBase:
    if "job" in request.GET:
        job = _job(request, name)
        if job.output is None or job.options["extension"] != extension:
            raise Http404
        headers = {
            "Content-Disposition": content_disposition_header(True, job.output.name),
            "Content-Length": job.output.size_bytes,
        }
        return StreamingHttpResponse(chunks_of(job.output), content_type=CONTENT_TYPES[extension], headers=headers)
    try:
        return download(
            Export(request.actor, name, extension, {key: each for key, each in request.GET.items() if each})
        )
    except InvalidInput as error:
        context = {"kind": KINDS[name], "route": f"report-{name}", "refusal": str(error)}
        return render(request, "reports/page.html", context, status=400)
