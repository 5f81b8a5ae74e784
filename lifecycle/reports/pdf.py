"""An A4 document with the project's look. It needs no browser or system library."""

from collections.abc import Sequence
from importlib.resources import files

from fpdf import FPDF, FontFace

from lifecycle.reports.drawing import FONT_SIZE, Shape, View

LATIN = files("font_source_sans_pro") / "files"
CJK = files("noto_cjk_sans_jp_regular") / "NotoSansCJKjp-Regular.otf"  # Also holds all of Simplified Chinese.
FIRST_UNCOMMON_CHARACTER = "\u2300"
LINE_MM = 4.8


class Document(FPDF):
    def __init__(self, title: str, footnote: str, *, users_text: str = "") -> None:
        """`users_text` decides whether the large Chinese font is loaded."""
        super().__init__(format="A4")
        self.footnote = footnote
        self.add_font("text", "", str(LATIN / "SourceSansPro-Regular.ttf"))
        self.add_font("text", "B", str(LATIN / "SourceSansPro-Semibold.ttf"))
        if max(title + footnote + users_text) >= FIRST_UNCOMMON_CHARACTER:
            self.add_font("cjk", "", str(CJK))
            self.set_fallback_fonts(["cjk"], exact_match=False)
        self.set_title(title)
        self.set_margins(16, 14)
        self.set_auto_page_break(True, 18)
        self.add_page()
        self.paragraph(title, size=17, style="B")

    def footer(self) -> None:
        self.set_y(-13)
        self.set_font("text", size=8)
        self.set_text_color(90)
        self.cell(self.epw - 25, text=self.footnote)
        self.cell(25, text=f"Page {self.page_no()} of {{nb}}")

    def paragraph(self, text: str, *, size: float = 9.5, style: str = "") -> None:
        self.set_font("text", style, size)
        self.set_text_color(28, 40, 48)
        self.multi_cell(0, max(LINE_MM, size / 2.2), text, align="L", new_x="LMARGIN", new_y="NEXT")

    def heading(self, text: str, room_mm: float = 25) -> None:
        """Starts a new page where too little would fit under it."""
        if self.will_page_break(room_mm):
            self.add_page()
        self.ln(3.5)
        self.paragraph(text, size=12, style="B")

    def rows(
        self, rows: Sequence[Sequence[str]], widths: Sequence[float] | None = None, *, headed: bool = True
    ) -> None:
        """Without widths: a table of numbers. The heading row repeats on each page."""
        self.set_font("text", size=9)
        self.set_draw_color(215)
        self.set_line_width(0.15)
        with self.table(
            rows,
            col_widths=tuple(widths) if widths else None,
            text_align="LEFT" if widths else "RIGHT",
            v_align="TOP",
            first_row_as_headings=headed,
            headings_style=FontFace(emphasis="BOLD"),
            borders_layout="HORIZONTAL_LINES",
            line_height=LINE_MM,
        ):
            pass

    def drawings(self, views: Sequence[View]) -> None:
        width_mm, top_mm = self.epw / len(views), self.get_y()
        scale = width_mm / views[0].width
        for index, view in enumerate(views):
            left_mm = self.l_margin + index * width_mm
            for shape in (Shape("text", ((view.width / 2, FONT_SIZE),), "#566570", text=view.title), *view.shapes):
                self._draw(shape, [(left_mm + x * scale, top_mm + y * scale) for x, y in shape.points], scale)
        self.set_fill_color(255)
        self.set_y(top_mm + views[0].height * scale + 1)

    def _draw(self, shape: Shape, points: list[tuple[float, float]], scale: float) -> None:
        self.set_draw_color(shape.colour)
        self.set_line_width(scale)
        self.set_fill_color("#ffffff" if shape.fill == "none" else shape.fill)
        (x, y), *_ = points
        if shape.kind == "text":
            self.set_font("text", size=FONT_SIZE * scale * self.k)
            self.set_text_color(shape.colour)
            self.text(x - self.get_string_width(shape.text) / 2, y, shape.text)
        elif shape.kind == "dot":
            self.circle(x, y, 3.5 * scale, "F")
        else:
            self.polyline(points, polygon=shape.kind == "polygon", style="DF" if shape.kind == "polygon" else "D")
