from datetime import date

from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from lifecycle.condition import census, selectors
from lifecycle.condition.coming import in_service
from lifecycle.condition.models import AxisStatus
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import site_choice, today_of

PAGE_SIZE = 50
# The sort key, its column, the field, and whether the first click sorts downwards.
COLUMNS = (
    ("state", _("State"), "urgency", True),
    ("tag", _("Axis"), "axis__tag_key", False),
    ("machine", _("Machine"), "axis__machine__name_key", False),
    ("guide", _("Guide"), "guide_name", False),
    ("lubrication", _("Interval used"), "lubrication_used", True),
    ("due", _("Regrease due"), "lubrication_due_on", False),
    ("life", _("Life used"), "life_used", True),
)
FIELDS = {key: field for key, _label, field, _down in COLUMNS}


def axis_list(request: PageRequest) -> HttpResponse:
    context = site_choice(request)
    query, state = request.GET.get("q", "").replace("\0", ""), request.GET.get("state", "")
    sort = request.GET.get("sort", "")
    sort = sort if sort.removeprefix("-") in FIELDS else "-state"
    rows = selectors.search(selectors.statuses(request.actor), query)
    if context["site"]:
        rows = rows.filter(site=context["site"])
    rows = rows.filter(state=state) if state in AxisStatus.State.values else in_service(rows)
    if due := _day(request.GET.get("due", "")):
        lookup = "lte" if due <= today_of(context) else "exact"
        rows = rows.filter(Q(**{f"lubrication_due_on__{lookup}": due}) | Q(**{f"end_of_life_on__{lookup}": due}))
    name = FIELDS[sort.removeprefix("-")]
    nulls_last = (
        True if name in ("life_used", "axis__machine__name_key") else None
    )  # Elsewhere it would defeat an index.
    order = F(name).desc(nulls_last=nulls_last) if sort.startswith("-") else F(name).asc(nulls_last=nulls_last)
    rows = rows.select_related("axis__site", "axis__machine").order_by(order, "axis_id")
    pages = Paginator(rows, PAGE_SIZE)
    if not (query.strip() or due):
        counts = census.counts([each.pk for each in ([context["site"]] if context["site"] else context["sites"])])
        pages.count = counts["state"][state] if state in AxisStatus.State.values else counts["life"].total()
    context |= {
        "page": pages.get_page(request.GET.get("page")),
        "query": query,
        "state": state,
        "due": due,
        "states": AxisStatus.State.choices,
        "sort": sort,
        "columns": [_column(key, label, downwards, sort) for key, label, _field, downwards in COLUMNS],
    }
    return render(request, "axes/list.html", context)


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None


def _column(key: str, label: object, downwards: bool, sort: str) -> dict[str, object]:
    direction = {key: "ascending", f"-{key}": "descending"}.get(sort, "")
    downwards = direction == "ascending" if direction else downwards
    return {"label": label, "direction": direction, "sort": f"-{key}" if downwards else key}
