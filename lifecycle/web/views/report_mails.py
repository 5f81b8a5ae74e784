"""The reports that a user has mailed each week or month."""

from typing import cast

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from lifecycle.accounts.models import User
from lifecycle.accounts.roles import Right
from lifecycle.reports.kinds import KINDS
from lifecycle.reports.mailing import send_now
from lifecycle.reports.schedules import DATES, add_schedule, schedules, stop_schedule
from lifecycle.web.forms.reports import ScheduleForm, option_fields
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted, site_choice


def mail_list(request: PageRequest) -> HttpResponse:
    own = {str(each.pk): each for each in schedules(cast(User, request.user))}
    if request.method == "POST":
        if schedule := own.get(request.POST.get("stop", "")):
            stop_schedule(schedule)
            messages.success(request, _("This report is no longer mailed."))
        elif schedule := own.get(request.POST.get("send", "")):
            send_now(schedule)
            messages.success(request, _("The report is being made, and will be mailed when it is ready."))
        return redirect("report-mails")
    context = site_choice(request)
    home = next(iter(context["sites"]), None)
    rows = [(each, KINDS[each.report], each.site or home) for each in own.values()]
    return render(request, "reports/mails.html", context | {"rows": rows, "lacks_mail_server": not settings.EMAIL_URL})


def new_mail(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.VIEW)
    user, kind = cast(User, request.user), KINDS.get(request.GET.get("report", ""), KINDS["fleet"])
    fields = {name: field for name, field in option_fields(request.actor, kind).items() if name not in DATES}
    shown = {"to_owner": True, "options": {name: request.GET.get(name) for name in fields}}
    is_admin = request.actor.rights_anywhere[Right.ADMINISTER]
    form = ScheduleForm(posted(request), fields, user.email, is_admin, document=shown)
    if form.attempt(lambda document: add_schedule(user, document | {"report": kind.name})):
        messages.success(request, _("This report will be mailed."))
        return redirect("report-mails")
    lead = _("Each mail covers the week or month before it.") if kind.name == "services" else ""
    title = _("Mail regularly: %(report)s") % {"report": kind.title}
    context = {"form": form, "title": title, "lead": lead, "action": _("Save"), "back_to": f"report-{kind.name}"}
    return render(request, "simple_form.html", context)
