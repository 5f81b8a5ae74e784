"""What the Plotly figures share. They are plain dicts, drawn in the browser by charts.js."""

from collections.abc import Sequence
from typing import Any

from django.utils.dates import MONTHS_3

from catalog.words import language

Figure = dict[str, Any]
BLUE, GREY, AMBER, RED, GREEN = "#1f5f8b", "#a9b4bd", "#c98200", "#b3261e", "#2c7a4b"
DATE_TICKS = {
    "de": {"month": "%b %Y", "dayMonth": "%-d. %b", "dayMonthYear": "%d.%m.%Y"},
    "zh-hans": {"month": "%Y年%-m月", "dayMonth": "%-m月%-d日", "dayMonthYear": "%Y年%-m月%-d日"},
}


def figure(traces: Sequence[dict[str, Any]], y_title: str, **layout: Any) -> Figure:
    axis = {"fixedrange": True, "automargin": True, "gridcolor": "#e8ecef", "zeroline": False}
    return {
        "data": list(traces),
        "format": _local_format(),
        "layout": {
            "height": 260,
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#33414c"},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0, "traceorder": "normal"},
            "barmode": "stack",
            **layout,
            "xaxis": axis | {"showgrid": False} | layout.get("xaxis", {}),
            "yaxis": axis | {"title": {"text": y_title}, "rangemode": "tozero"} | layout.get("yaxis", {}),
        },
    }


def _local_format() -> dict[str, Any]:
    """Plotly's Python package carries no locales."""
    now = language()
    marks = {"decimal": now.decimal, "thousands": now.thousands}
    return marks | DATE_TICKS.get(now.code, {}) | {"shortMonths": [month.title() for month in MONTHS_3.values()]}


def bars(name: str, x: Sequence[object], y: Sequence[float], colour: str | list[str], **more: Any) -> dict[str, Any]:
    return {"type": "bar", "name": name, "x": list(x), "y": list(y), "marker": {"color": colour}} | more


def line(name: str, points: Sequence[tuple[object, float]], colour: str, dash: str = "solid") -> dict[str, Any]:
    x, y = [x for x, _ in points], [y for _, y in points]
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": {"color": colour, "dash": dash}}


def level(y: float, colour: str) -> dict[str, Any]:
    style = {"color": colour, "width": 1, "dash": "dot"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": style}
