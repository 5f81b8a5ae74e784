"""Long tables in a PDF. fpdf2's own lay out each cell several times, which takes minutes for a fleet."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from lifecycle.reports.pdf import Document
from lifecycle.reports.tables import Column

SIZE, LINE_MM, PADDING_MM, GAP_MM = 8, 3.5, 0.7, 1.2


def _widths(pdf: Document, columns: Sequence[Column]) -> list[float]:
    """Each column holds the longest of its own words, as German has long ones. The rest is shared as declared."""
    pdf.set_font("text", "B", SIZE)
    words = [" ".join(map(str, (each.label, *(each.words or {}).values()))).split() for each in columns]
    least = [max(map(pdf.width_of, own), default=0) + 3 * GAP_MM for own in words]
    declared = [pdf.epw * each.width / sum(column.width for column in columns) for each in columns]
    if sum(least) >= pdf.epw:
        return declared
    spare = [max(mm - low, 0) for mm, low in zip(declared, least, strict=True)]
    return [low + (pdf.epw - sum(least)) * mm / sum(spare) for low, mm in zip(least, spare, strict=True)]


class Grid:
    """The header repeats on each page. Cells wrap, unless `most_lines` cuts them short."""

    def __init__(self, pdf: Document, columns: Sequence[Column], most_lines: int | None = None) -> None:
        self.pdf, self.columns, self.most_lines = pdf, columns, most_lines
        self.widths = _widths(pdf, columns)
        self.lefts = list(accumulate(self.widths, initial=pdf.l_margin))

    def draw(self, rows: Iterable[Sequence[str]]) -> None:
        pdf = self.pdf
        self._header()
        for row in rows:
            cells = self._wrapped(row, self.most_lines)
            height_mm = max(map(len, cells)) * LINE_MM + 2 * PADDING_MM
            if pdf.will_page_break(min(height_mm, pdf.eph / 3)):
                self._next_page()
            self._row(cells)

    def _next_page(self) -> None:
        self.pdf.add_page(same=True)
        self._header()

    def _header(self) -> None:
        pdf = self.pdf
        pdf.set_font("text", "B", SIZE)
        pdf.set_text_color(28, 40, 48)
        pdf.set_fill_color(28, 40, 48)  # Where the two differ, fpdf2 sets the colour anew for each text.
        pdf.set_draw_color(215)
        pdf.set_line_width(0.15)
        self._row(self._wrapped([str(column.label) for column in self.columns], 3))
        pdf.set_font("text", "", SIZE)

    def _wrapped(self, row: Sequence[str], most: int | None) -> list[list[str]]:
        return [self.pdf.lines_of(text, mm - 2.5 * GAP_MM, most) for text, mm in zip(row, self.widths, strict=True)]

    def _row(self, cells: list[list[str]]) -> None:
        """A row that is taller than the room left goes on over the page."""
        pdf, top_mm = self.pdf, self.pdf.y + PADDING_MM
        room = max(int((pdf.page_break_trigger - top_mm) / LINE_MM), 1)
        for index, (column, lines) in enumerate(zip(self.columns, cells, strict=True)):
            x_mm = self.lefts[index + 1] - 2 * GAP_MM if column.is_number else self.lefts[index] + GAP_MM
            for number, line in enumerate(filter(None, lines[:room])):
                pdf.put(x_mm, top_mm + (number + 0.78) * LINE_MM, line, column.is_number)
        tallest = max(map(len, cells))
        if tallest > room:
            self._next_page()
            self._row([lines[room:] for lines in cells])
        else:
            pdf.y = top_mm + tallest * LINE_MM + PADDING_MM
            pdf.line(self.lefts[0], pdf.y, self.lefts[-1], pdf.y)
