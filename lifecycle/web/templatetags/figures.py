"""Filters and tags that every template has."""

from datetime import date, datetime
from typing import Any

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from catalog.words import say
from lifecycle.common import figures, summary
from lifecycle.fleet.models import Site
from sizing.lubrication import lubricant_in_words

register = template.Library()
UNKNOWN = "–"
FAR_YEARS = 50

for _name in (
    "guide_name",
    "life",
    "interval",
    "dose",
    "layout",
    "headline",
    "load_table",
    "life_table",
    "force_table",
    "duty_rows",
    "cage_rows",
    "ratings",
):
    register.filter(_name, getattr(summary, _name))


register.filter("lubricant", lubricant_in_words)


@register.filter
def first_fill(result: Any) -> str:
    return summary.dose(result, first_fill=True)


@register.filter
def no_life(result: Any) -> str:
    """Why a result has no figure for the life."""
    return say("Unknown") if result.life_state == "unknown" else say("Unlimited")


@register.filter
def sig(value: float | None, count: int = 3) -> str:
    return UNKNOWN if value is None else figures.significant(round(value, 9), count)


@register.filter
def km(value: float | None) -> str:
    return UNKNOWN if value is None else figures.distance(value)


@register.filter
def percent(share: float | None) -> str:
    return UNKNOWN if share is None else figures.percent(share)


@register.filter
def unit(code: str) -> str:
    return summary.UNITS.get(code, code)


@register.filter
def day(value: date | None) -> str:
    """A forecast that lies decades ahead is not given to the day."""
    if value is None:
        return UNKNOWN
    if value.year > timezone.now().year + FAR_YEARS:
        return say("in over {years} years", years=FAR_YEARS)
    return figures.day(value)


@register.filter
def on(moment: datetime | None, site: Site) -> str:
    return day(moment.astimezone(site.zone).date()) if moment else UNKNOWN


@register.filter
def at(moment: datetime | None, site: Site) -> str:
    return figures.day_and_time(moment.astimezone(site.zone)) if moment else UNKNOWN


@register.inclusion_tag("parts/gauge.html")
def gauge(share: float | None, warning: float = 0.8) -> dict[str, Any]:
    tone = "ok" if share is None or share < warning else "due_soon" if share < 1 else "overdue"
    return {"share": share, "width": round(min(share or 0, 1) * 100), "tone": tone}


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, name: str, label: str) -> str:
    url, path = reverse(name), context["request"].path
    current = path == url or (url != "/" and path.startswith(url))
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if current else "false", label)
