"""Sites and their machines."""

from django.contrib import messages
from django.db.models import Count, Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from lifecycle.accounts.roles import Right
from lifecycle.fleet import selectors, sites
from lifecycle.fleet.models import Machine, Site
from lifecycle.web.forms.base import PathForm
from lifecycle.web.forms.sites import MachineForm, SiteForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import confirm, get_site, posted
from lifecycle.workflows.sites import change_site, needs_setup


def site_list(request: PageRequest) -> HttpResponse:
    machines = Machine.objects.annotate(axis_count=Count("axes")).order_by("area", "name_key")
    rows = selectors.sites(request.actor).prefetch_related(Prefetch("machines", machines))
    context = {
        "sites": [(site, request.actor.rights_at(site.pk)) for site in rows],
        "can_add": request.actor.can(Right.ADMINISTER, None),
        "needs_setup": needs_setup(),
    }
    return render(request, "sites/list.html", context)


def _page(request: PageRequest, form: PathForm, title: str) -> HttpResponse:
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect("sites")
    return render(request, "simple_form.html", {"form": form, "title": title, "action": _("Save"), "back_to": "sites"})


def new_site(request: PageRequest) -> HttpResponse:
    request.actor.require(Right.ADMINISTER, None)
    form = SiteForm(posted(request))
    form.fields["time_zone"].widget.attrs["data-local-zone"] = not form.is_bound
    form.attempt(lambda document: sites.save_site(request.actor, document))
    return _page(request, form, _("Add a site"))


def edit_site(request: PageRequest, pk: int) -> HttpResponse:
    site = get_site(request, pk, Right.ADMINISTER)
    form, title = SiteForm(posted(request), document=sites.site_data(site)), _("Edit %(name)s") % {"name": site.name}
    form.attempt(lambda document: change_site(request.actor, site, document))
    return _page(request, form, title)


def _machine_form(request: PageRequest, site: Site, machine: Machine | None) -> MachineForm:
    form = MachineForm(posted(request), document=sites.machine_data(machine) if machine else None)
    form.attempt(
        lambda document: sites.save_machine(request.actor, {"area": "", "site": site.code} | document, machine)
    )
    return form


def _get_machine(request: PageRequest, pk: int) -> Machine:
    machine = get_object_or_404(selectors.machines(request.actor), pk=pk)
    request.actor.require(Right.PLAN, machine.site_id)
    return machine


def new_machine(request: PageRequest, pk: int) -> HttpResponse:
    site = get_site(request, pk, Right.PLAN)
    return _page(request, _machine_form(request, site, None), _("Add a machine at %(site)s") % {"site": site.name})


def edit_machine(request: PageRequest, pk: int) -> HttpResponse:
    machine = _get_machine(request, pk)
    title = _("Edit %(name)s") % {"name": machine.name}
    return _page(request, _machine_form(request, machine.site, machine), title)


def delete_machine(request: PageRequest, pk: int) -> HttpResponse:
    machine = _get_machine(request, pk)
    title = _("Delete %(name)s?") % {"name": machine.name}
    return confirm(request, title, lambda: sites.delete_machine(request.actor, machine), "sites")
