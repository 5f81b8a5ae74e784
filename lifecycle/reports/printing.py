"""A report as a PDF: an upright summary page, then its tables across the page."""

from collections.abc import Sequence
from typing import IO

from django.utils.translation import gettext as _

from lifecycle.reports import cells
from lifecycle.reports.content import Chart, Report, Total
from lifecycle.reports.pdf import Document
from lifecycle.reports.pdf_charts import INK, QUIET, Plot
from lifecycle.reports.pdf_tables import Grid
from lifecycle.reports.tables import Table

TOTALS_A_ROW, BARS_MM, PLOT_MM, NOTE_MM = 4, 52, 80, 11


def write_pdf(file: IO[bytes], report: Report) -> None:
    footnote = ["Guidelife", report.title, *[_("Simulated data")] * report.scope.simulated, cells.made_at(report)]
    pdf = Document(report.title, " · ".join(footnote))
    _lines(pdf, cells.subtitle(report), 10, QUIET, most=3)
    for note in cells.simulated_note(report):
        _lines(pdf, note, 9, "#5b4a9e")
    _totals(pdf, report.totals)
    for finding in report.findings:
        _lines(pdf, finding, 10, INK, bullet=True)
    _charts(pdf, report.charts)
    if report.shortlist:
        _table(pdf, report, report.shortlist, most_lines=2)
    pdf.ln(3)
    later = [table for table in report.shown_tables if table is not report.shortlist]
    for note in report.notes:
        # What does not fit opens the tables' first page, and leaves no page nearly blank.
        if later and pdf.w < pdf.h and pdf.will_page_break(NOTE_MM):
            pdf.add_page(orientation="L")
        _lines(pdf, note, 8, QUIET)
    if later and pdf.w < pdf.h:
        pdf.add_page(orientation="L")
    for table in later:
        _table(pdf, report, table)
    file.write(pdf.output())


def _lines(
    pdf: Document, text: str, size: float, colour: str, *, bullet: bool = False, most: int | None = None
) -> None:
    pdf.set_font("text", size=size)
    pdf.set_text_color(colour)
    indent_mm, line_mm = 1 + 4 * bullet, size * 0.45
    for number, line in enumerate(pdf.lines_of(text, pdf.epw - indent_mm, most)):
        if pdf.will_page_break(line_mm):
            pdf.add_page(same=True)
        if bullet and not number:
            pdf.put(pdf.l_margin + 1, pdf.y + line_mm * 0.8, "•")
        pdf.put(pdf.l_margin + indent_mm, pdf.y + line_mm * 0.8, line)
        pdf.ln(line_mm)
    pdf.ln(0.8)


def _totals(pdf: Document, totals: Sequence[Total]) -> None:
    width_mm = pdf.epw / TOTALS_A_ROW
    pdf.ln(2)
    for start in range(0, len(totals), TOTALS_A_ROW):
        for index, total in enumerate(totals[start : start + TOTALS_A_ROW]):
            left_mm = pdf.l_margin + 1 + index * width_mm
            pdf.set_fill_color("#f0f3f6")
            pdf.rect(left_mm, pdf.y, width_mm - 2, 13, "F")
            pdf.set_font("text", size=8)
            pdf.set_text_color(QUIET)
            pdf.put(left_mm + 2, pdf.y + 4.3, pdf.lines_of(total.label, width_mm - 5, 1)[0])
            pdf.set_font("text", "B", 14)
            pdf.set_text_color(INK)
            pdf.put(left_mm + 2, pdf.y + 10.5, cells.shown_total(total))
        pdf.ln(15)
    pdf.ln(1)


def _charts(pdf: Document, charts: Sequence[Chart]) -> None:
    """A plot takes the page's width. Bar charts go in pairs."""
    plots, bars = [[each] for each in charts if each.x_ticks], [each for each in charts if not each.x_ticks]
    for row in plots + [bars[start : start + 2] for start in range(0, len(bars), 2)]:
        height_mm, width_mm = PLOT_MM if row[0].x_ticks else BARS_MM, pdf.epw / len(row)
        if pdf.will_page_break(height_mm):
            pdf.add_page(same=True)
        for index, chart in enumerate(row):
            Plot(pdf, chart, pdf.l_margin + index * width_mm, pdf.y, width_mm, height_mm).draw()
        pdf.ln(height_mm)


def _table(pdf: Document, report: Report, table: Table, most_lines: int | None = None) -> None:
    columns = report.shown_columns(table)
    pdf.heading(str(table.title), room_mm=35)
    Grid(pdf, columns, most_lines).draw(cells.shown_row(row, columns) for row in table)
