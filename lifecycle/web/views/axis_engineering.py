"""An installed axis on the drawing board: what a change would do, and how to fit it."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from lifecycle.fleet.history import load_history
from lifecycle.web.forms.calculator import RailLengthForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import get_axis
from sizing import fitting_sheet, what_if


def options(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk)
    period = load_history(axis).current(timezone.now())
    now_km, rows = period.result.life_km, []
    for option in what_if(period.request):
        life_km = option.result.life_km if option.result else None
        rows.append((option, life_km / now_km if life_km and now_km else None))
    context = {"axis": axis, "simulated": axis.site.simulated, "result": period.result, "options": rows}
    return render(request, "axes/what_if.html", context)


def fitting(request: PageRequest, pk: int) -> HttpResponse:
    axis, form = get_axis(request, pk), RailLengthForm(request.GET)
    period = load_history(axis).current(timezone.now())
    plain = fitting_sheet(period.request)
    context = {
        "axis": axis,
        "simulated": axis.site.simulated,
        "result": period.result,
        "sheet": form.attempt(lambda entered: fitting_sheet(period.request, **entered)) or plain,
        "form": form if plain.screws and not plain.holes else None,
    }
    return render(request, "axes/fitting.html", context)
