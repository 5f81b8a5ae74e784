"""Draws a report's charts into a PDF, as lines and text."""

import math
from collections.abc import Sequence

from lifecycle.common.figures import significant
from lifecycle.reports.content import Chart, Series
from lifecycle.reports.pdf import Document

INK, QUIET, GRID = "#1c2830", "#566570", "#dde3e8"
KEYS: dict[str, list[tuple[float, float, float]]] = {"line": [(0, 3, 0.4)], "dashes": [(0, 1.2, 0.3), (1.8, 1.2, 0.3)]}
Ticks = Sequence[tuple[float, str]]


class Plot:
    def __init__(self, pdf: Document, chart: Chart, left: float, top: float, width: float, height: float) -> None:
        """In mm."""
        self.pdf, self.chart, self.corner = pdf, chart, (left, top)
        self.left, self.right, self.top, self.bottom = left + 12, left + width - 5, top + 14, top + height - 9
        self.x_ticks, self.y_ticks = chart.x_ticks, chart.y_ticks or _ticks_for(chart.series)

    def x(self, value: float) -> float:
        return _placed(value, self.x_ticks, self.left, self.right)

    def y(self, value: float) -> float:
        return _placed(value, self.y_ticks, self.bottom, self.top)

    def draw(self) -> None:
        pdf = self.pdf
        self._titles()
        pdf.set_draw_color(GRID)
        pdf.set_line_width(0.15)
        for value, label in self.y_ticks:
            pdf.line(self.left, self.y(value), self.right, self.y(value))
            pdf.put(self.left - 1.5, self.y(value) + 0.8, label, 1)
        for value, label in self.x_ticks:
            pdf.line(self.x(value), self.top, self.x(value), self.bottom)
            pdf.put(self.x(value), self.bottom + 3.5, label, 0.5)
        if self.x_ticks:
            pdf.put((self.left + self.right) / 2, self.bottom + 7.5, self.chart.x_title, 0.5)
            with (
                pdf.rect_clip(self.left, self.top, self.right - self.left, self.bottom - self.top),
                pdf.local_context(),
            ):
                for series in reversed(self.chart.series):
                    self._curve(series)
        elif self.chart.categories:
            self._bars()

    def _titles(self) -> None:
        pdf, (x, y) = self.pdf, self.corner
        pdf.set_font("text", "B", 10)
        pdf.set_text_color(INK)
        pdf.put(x + 1, y + 5, self.chart.title)
        pdf.set_font("text", "", 7)
        pdf.set_text_color(QUIET)
        pdf.put(x + 1, y + 10.5, self.chart.y_title)
        x += pdf.width_of(self.chart.y_title) + 6
        for series in self.chart.series:
            if series.name:
                self._key(series, x, y + 9.7)
                pdf.put(x + 4, y + 10.5, series.name)
                x += pdf.width_of(series.name) + 6.5

    def _key(self, series: Series, x: float, y: float) -> None:
        self.pdf.set_fill_color(series.colour)
        if series.style == "circle":
            self.pdf.circle(x + 2, y, 0.9, "F")
        else:
            for offset, width, height in KEYS.get(series.style, [(1, 2, 2)]):
                self.pdf.rect(x + offset, y - height / 2, width, height, "F")

    def _bars(self) -> None:
        pdf, categories = self.pdf, self.chart.categories
        step = (self.right - self.left) / len(categories)
        every, half = math.ceil(7 / step), min(step * 0.36, 8)
        widest = max(pdf.width_of(word) for category in categories for word in category.split() or [""])
        pdf.set_font_size(max(min(7, 7 * (step * every - 0.5) / (widest or 1)), 5.5))
        for index, category in enumerate(categories):
            middle, base = self.left + (index + 0.5) * step, 0.0
            for series in self.chart.series:
                if value := series.y[index]:
                    pdf.set_fill_color(series.colour)
                    pdf.rect(middle - half, self.y(base + value), 2 * half, self.y(base) - self.y(base + value), "F")
                    base += value
            for number, line in enumerate([] if index % every else pdf.lines_of(category, step * every - 0.4, 2)):
                pdf.put(middle, self.bottom + 3.3 + number * 2.8, line, 0.5)

    def _curve(self, series: Series) -> None:
        pdf, points = self.pdf, [(self.x(x), self.y(y)) for x, y in zip(series.x, series.y, strict=True)]
        pdf.set_fill_color(series.colour)
        pdf.set_draw_color(series.colour)
        if series.style in ("circle", "square"):
            for x, y in points:
                self._key(series, x - 2, y)
        else:
            pdf.set_line_width(0.45 if series.style == "line" else 0.25)
            pdf.set_dash_pattern(*((1.2, 0.8) if series.style == "dashes" else ()))
            pdf.polyline(points)


def _placed(value: float, ticks: Ticks, start: float, end: float) -> float:
    return start + (end - start) * (value - ticks[0][0]) / (ticks[-1][0] - ticks[0][0])


def _ticks_for(series: Sequence[Series]) -> Ticks:
    """At most five round steps up to the tallest stack; whole ones for counts."""
    tallest = max(map(sum, zip(*(each.y for each in series), strict=True)), default=0) or 1
    step = next(each for n in (1, 2, 5, 10) if (each := n * 10 ** math.floor(math.log10(tallest / 5))) >= tallest / 5)
    if all(isinstance(value, int) for each in series for value in each.y):
        step = max(step, 1)
    return [(step * index, significant(step * index)) for index in range(math.ceil(tallest / step) + 1)]
