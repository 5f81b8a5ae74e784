"""Paging that never counts the rows."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

PAGE_SIZE = 50


def _number(request: HttpRequest) -> int:
    asked = request.GET.get("page", "")
    return max(int(asked[:6]), 1) if asked.isdecimal() else 1


def rows_needed(request: HttpRequest) -> int:
    """Those up to the end of the page, and one that shows whether another page follows."""
    return _number(request) * PAGE_SIZE + 1


def uncounted_page(request: HttpRequest, rows: QuerySet[Any]) -> dict[str, Any]:
    """The context of parts/uncounted_pages.html, with the page's `rows`."""
    number = _number(request)
    found = list(rows[(number - 1) * PAGE_SIZE : rows_needed(request)])
    return {"rows": found[:PAGE_SIZE], "previous_page": number - 1, "next_page": found[PAGE_SIZE:] and number + 1}
