"""A report's charts as Plotly figures."""

from collections.abc import Sequence
from html import escape
from typing import Any

from lifecycle.reports.content import Chart, Series
from lifecycle.web.charts import Figure, bars, figure


def report_figure(chart: Chart) -> Figure:
    """Plotly reads tags in labels, so an area's name is escaped."""
    series = [Series(*each) for each in chart.series]  # A job keeps them as lists.
    if chart.x_ticks:
        axes = {"xaxis": _axis(chart.x_ticks) | {"title": {"text": chart.x_title}}, "yaxis": _axis(chart.y_ticks)}
        return figure(list(map(_curve, series)), chart.y_title, height=440, hovermode=False, **axes)
    categories = [escape(each, quote=False) for each in chart.categories]
    traces = [bars(each.name, categories, each.y, each.colour) for each in series]
    small = max(map(sum, zip(*(each.y for each in series), strict=True)), default=0) <= 5
    counts = {"dtick": 1} if small and all(isinstance(y, int) for each in series for y in each.y) else {}
    axes = {"xaxis": {"type": "category"}, "yaxis": {"nticks": 6, "exponentformat": "none"} | counts}
    return figure(traces, chart.y_title, height=280, **axes)


def _axis(ticks: Sequence[tuple[float, str]]) -> dict[str, Any]:
    places, labels = map(list, zip(*ticks, strict=True))
    return {"tickvals": places, "ticktext": labels, "range": [places[0], places[-1]], "showgrid": True}


def _curve(series: Series) -> dict[str, Any]:
    trace = {"type": "scatter", "name": series.name, "showlegend": bool(series.name), "x": series.x, "y": series.y}
    if series.style in ("circle", "square"):
        return trace | {"mode": "markers", "marker": {"color": series.colour, "size": 8, "symbol": series.style}}
    line = {"dash": "dash", "width": 1} if series.style == "dashes" else {}
    return trace | {"mode": "lines", "line": {"color": series.colour} | line}
