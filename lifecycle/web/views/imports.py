"""Importing a file: upload, a check that stores nothing, then the load. Also the files to start from."""

from typing import Any

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from lifecycle.accounts.roles import Right
from lifecycle.common.sheets import Sheet
from lifecycle.fleet import selectors
from lifecycle.imports.axis_rows import axis_sheet
from lifecycle.imports.grids import MAX_FILE_MB, file_size
from lifecycle.imports.loading import RIGHTS
from lifecycle.imports.templates import template
from lifecycle.jobs.files import store_file
from lifecycle.jobs.models import Job
from lifecycle.jobs.running import jobs, start_job
from lifecycle.web.forms.imports import WHAT, ChoicesForm, UploadForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import download, posted, site_choice

PROBLEMS_SHOWN = 500


def upload(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.SERVICE)
    allowed = [what for what, right in RIGHTS.items() if request.actor.rights_anywhere[right]]
    form = UploadForm(posted(request), request.FILES or None, allowed=allowed, start=request.GET.get("what", ""))

    def start(document: dict[str, Any]) -> Job:
        file = document["file"]
        file_size(file)
        options = {"choices": {"what": document["what"]}, "write": False, "name": file.name}
        return start_job(request.actor, "import", options, store_file(file.name, file))

    if job := form.attempt(start):
        return redirect("import", job.pk)
    loaded = jobs(request.actor, "import").filter(options__write=True).order_by("-pk")[:8]
    context = {"form": form, "loaded": loaded, "limit_mb": MAX_FILE_MB, "kinds": WHAT.items()}
    return render(request, "imports/upload.html", context)


def _get_job(request: PageRequest, pk: int) -> Job:
    request.actor.require_anywhere(Right.SERVICE)
    return get_object_or_404(jobs(request.actor, "import"), pk=pk)


def job_page(request: PageRequest, pk: int) -> HttpResponse:
    job = _get_job(request, pk)
    outcome, choices = job.result, job.options["choices"]
    context = {"job": job, "outcome": outcome, "what": choices["what"], "title": job.options["name"]}
    if outcome:
        sites = list(selectors.sites(request.actor, RIGHTS[choices["what"]]))
        form = ChoicesForm(posted(request), choices, outcome, sites)
        blocked = bool(outcome["refusal"] or outcome["questions"])
        if form.is_valid():
            # What is loaded is what the person saw: changed choices are checked first.
            write = "load" in request.POST and form.new_choices() == choices and not blocked
            options = job.options | {"choices": form.new_choices(), "write": write}
            return redirect("import", start_job(request.actor, "import", options, job.upload).pk)
        context |= {"form": form, "blocked": blocked, "loaded": job.options["write"] and not blocked}
        context["problems"] = outcome["problems"][:PROBLEMS_SHOWN]
    return render(request, "imports/job.html", context)


def rejected(request: PageRequest, pk: int) -> FileResponse:
    problems = _get_job(request, pk).result.get("problems", [])
    return download(Sheet("rejected", [_("Line"), _("Cause")], problems), "csv")


def blank(request: PageRequest) -> FileResponse:
    if (what := request.GET.get("what", "axes")) not in WHAT:
        raise Http404
    return download(template(what), request.GET.get("as"))


def export_axes(request: PageRequest) -> FileResponse:
    axes, site = selectors.axes(request.actor).filter(retired_at=None), site_choice(request)["site"]
    return download(axis_sheet(axes.filter(site=site) if site else axes), request.GET.get("as"))
