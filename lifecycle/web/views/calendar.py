"""Coming work by day, as a page and as an iCalendar feed."""

import calendar
from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import Any
from urllib.parse import urlsplit

import icalendar
from django.contrib.auth.decorators import login_not_required
from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.common.times import DAY
from lifecycle.condition.coming import DUE_FIELDS, in_service, work_due
from lifecycle.condition.selectors import statuses
from lifecycle.maintenance.feeds import find_feed, renew_feed
from lifecycle.maintenance.rounds import rounds
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import public_address, site_choice

NAMED_A_DAY = 4
NAMED_A_MONTH = 1000
FEED_AHEAD = timedelta(days=365)
FEED_EVENTS = 2000


def _month_of(text: str, today: date) -> date:
    try:
        first = date.fromisoformat(f"{text}-01")
    except ValueError:
        first = today
    return min(max(first, today), date(2200, 1, 1)).replace(day=1)


def month(request: PageRequest) -> HttpResponse:
    """What is overdue shows on today, as that is when it can be done."""
    context = site_choice(request)
    site, rows = context["site"], in_service(statuses(request.actor))
    rows, zones = (
        rows.filter(site=site) if site else rows,
        {each.zone for each in ([site] if site else context["sites"])},
    )
    # A day is not past while it is still today at one of the sites.
    today = min((timezone.localdate(timezone=zone) for zone in zones), default=timezone.localdate())
    first = _month_of(request.GET.get("month", ""), today)
    last = first.replace(day=calendar.monthrange(first.year, first.month)[1])
    since = first if first > today else date.min
    counts: Counter[date] = Counter()
    named: dict[date, list[Any]] = defaultdict(list)
    planned: dict[date, list[Any]] = defaultdict(list)
    for name in DUE_FIELDS:
        for due_on, count in rows.filter(**{f"{name}__range": (since, last)}).values_list(name).annotate(Count("pk")):
            counts[max(due_on, today)] += count
    for work in work_due(rows, last, since=since, limit=NAMED_A_MONTH):
        named[max(work.due_on, today)].append(work)
    open_rounds = rounds(request.actor).filter(closed_at=None, due_by__range=(since, last))
    for each in open_rounds.filter(site=site) if site else open_rounds:
        planned[max(each.due_by, today)].append(each)

    def cell(day: date) -> dict[str, Any]:
        shown = named[day][:NAMED_A_DAY]
        return {"date": day, "work": shown, "more": counts[day] - len(shown), "rounds": planned[day]}

    weeks = calendar.Calendar().monthdatescalendar(first.year, first.month)
    days = [cell(day) for week in weeks if week[-1] >= today for day in week]
    context |= {"days": days, "first": first, "today": today, "before": first - DAY, "after": last + DAY}
    return render(request, "work/calendar.html", context | {"is_empty": not counts.total()})


def subscribe(request: PageRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    secret = renew_feed(request.user) if request.method == "POST" else None
    url = secret and f"{public_address(request)}{reverse('calendar-feed')}?key={secret}"
    return render(request, "work/subscribe.html", {"url": url})


@login_not_required
def feed(request: PageRequest) -> HttpResponse:
    if (found := find_feed(request.GET.get("key", ""))) is None:
        raise Http404
    now, base, book = timezone.now(), public_address(request), icalendar.Calendar()
    for name, value in {"prodid": "-//Guidelife//EN", "version": "2.0", "x-wr-calname": "Guidelife"}.items():
        book.add(name, value)
    with translation.override(found.language):
        for axis, kind, due_on in work_due(
            statuses(Actor.of_user(found.user)), now.date() + FEED_AHEAD, limit=FEED_EVENTS
        ):
            today = timezone.localdate(timezone=axis.site.zone)
            marks = [_("overdue")] * (due_on < today) + [_("simulated")] * axis.site.simulated
            event, start = icalendar.Event(), max(due_on, today)
            facts = {
                "uid": f"{axis.pk}-{kind.value}@{urlsplit(base).hostname}",  # Stable, so that a forecast moves.
                "dtstamp": now,
                "dtstart": start,
                "dtend": start + DAY,
                "summary": f"{kind.label}: {axis.tag}" + (f" ({', '.join(marks)})" if marks else ""),
                "location": ", ".join(str(place) for place in (axis.machine, axis.site) if place),
                "description": _("The date is a forecast, and moves with the axis's travel."),
                "url": base + reverse("card", args=[axis.pk]),
                "transp": "TRANSPARENT",
            }
            for name, fact in facts.items():
                event.add(name, fact)
            book.add_component(event)
    return HttpResponse(book.to_ical(), "text/calendar; charset=utf-8")
