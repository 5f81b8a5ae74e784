"""Paging that never counts the rows."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

PAGE_SIZE = 50


def uncounted_page(request: HttpRequest, rows: QuerySet[Any]) -> dict[str, Any]:
    """The context of parts/uncounted_pages.html, with the page's `rows`."""
    asked = request.GET.get("page", "")
    number = max(int(asked[:6]), 1) if asked.isdecimal() else 1
    found = list(rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
    return {"rows": found[:PAGE_SIZE], "previous_page": number - 1, "next_page": found[PAGE_SIZE:] and number + 1}
