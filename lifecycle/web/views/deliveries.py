"""The delivery log."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.fleet.selectors import sites
from lifecycle.notify import deliveries
from lifecycle.notify.models import Delivery
from lifecycle.web.middleware import PageRequest
from lifecycle.web.uncounted import uncounted_page
from sizing import InvalidInput


def delivery_log(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    rows, state = deliveries.deliveries(request.actor), request.GET.get("state", "")
    context = uncounted_page(request, rows.filter(state=state) if state in Delivery.State.values else rows)
    context |= {"state": state, "states": Delivery.State.choices, "can_retry": True, "names_recipient": True}
    return render(request, "alerts/log.html", context | {"first_site": sites(request.actor).first()})


@require_POST
def retry(request: PageRequest, pk: int) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    try:
        deliveries.retry(request.actor, get_object_or_404(deliveries.deliveries(request.actor), pk=pk))
        messages.success(request, _("The message is tried again."))
    except InvalidInput as error:
        messages.warning(request, str(error))
    return redirect("deliveries")
