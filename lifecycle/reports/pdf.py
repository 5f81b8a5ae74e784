"""An A4 document with the project's look. It needs no browser or system library."""

import unicodedata
from collections.abc import Sequence
from importlib.resources import files
from itertools import accumulate, groupby, takewhile
from typing import Any

from django.utils.translation import gettext as _
from fpdf import FPDF, FontFace
from fpdf.output import OutputProducer

from lifecycle.reports.drawing import FONT_SIZE, Shape, View
from lifecycle.reports.truetype import embed_as_truetype

LATIN = files("font_source_sans_pro") / "files"
CJK = files("noto_cjk_sans_otc") / "NotoSansCJK-Regular.ttc"
SIMPLIFIED_CHINESE = 2  # Its place in the collection. It also holds Japanese and Korean.
NO_GLYPH = "?"
LINE_MM = 4.8
MAX_LINE_CHARACTERS = 1000


class _Producer(OutputProducer):
    def bufferize(self) -> bytearray:
        """Runs after the last footer, when every character is known."""
        if "cjk" in self.fpdf.fonts:
            embed_as_truetype(self.fpdf.fonts["cjk"])
        return super().bufferize()


class Document(FPDF):
    def __init__(self, title: str, footnote: str) -> None:
        """The large Chinese font is loaded once a text needs it."""
        super().__init__(format="A4")
        self.footnote = footnote
        self.add_font("text", "", str(LATIN / "SourceSansPro-Regular.ttf"))
        self.add_font("text", "B", str(LATIN / "SourceSansPro-Semibold.ttf"))
        self._latin = {chr(code) for code in self.fonts["text"].cmap} | {"\n"}  # type: ignore[union-attr]
        self.normalize_text(footnote)
        self.set_title(title)
        self.set_margins(16, 14)
        self.set_auto_page_break(True, 18)
        self.add_page()
        self.paragraph(title, size=17, style="B")

    def normalize_text(self, text: str) -> str:
        """fpdf2 passes every text through here. A character that no font has would vanish without a trace."""
        if self._latin.issuperset(text):
            return text
        text = unicodedata.normalize("NFC", text).replace("\r", "").replace("\t", " ")
        if "cjk" not in self.fonts and not self._latin.issuperset(text):
            self.add_font("cjk", "", str(CJK), collection_font_number=SIMPLIFIED_CHINESE)
            self.set_fallback_fonts(["cjk"], exact_match=False)
        return "".join(
            each if each in self._latin or ord(each) in self.fonts["cjk"].cmap else NO_GLYPH  # type: ignore[union-attr]
            for each in text
        )

    def width_of(self, text: str) -> float:
        """In the present font. Many times quicker than get_string_width."""
        own: Any = self.current_font
        if self._latin.issuperset(text):
            return float(sum(map(own.cw.__getitem__, map(ord, text))) * self.font_size / 1000)
        text = self.normalize_text(text)
        fonts: list[Any] = [own if each in self._latin else self.fonts["cjk"] for each in text]
        return float(sum(font.cw[ord(each)] for font, each in zip(fonts, text, strict=True)) * self.font_size / 1000)

    def put(self, x: float, y: float, text: str, anchor: float = 0) -> None:
        """One line on its baseline: from x, centred on it with an anchor of 0.5, or up to it with 1."""
        x -= anchor and anchor * self.width_of(text)
        if self._latin.issuperset(text):
            self.text(x, y, text)
            return
        style = self.font_style
        for is_latin, characters in groupby(self.normalize_text(text), self._latin.__contains__):
            self.set_font(*(("text", style) if is_latin else ("cjk", "")))
            self.text(x, y, run := "".join(characters))
            x += self.width_of(run)
        self.set_font("text", style)

    def lines_of(self, text: str, width_mm: float, most: int | None = None) -> list[str]:
        """Breaks at spaces, or within a word that fills a line. Past `most` lines, it ends in an ellipsis."""
        text = " ".join(text.split())
        lines: list[str] = []
        while len(text) > 1 and self.width_of(text[:MAX_LINE_CHARACTERS]) > width_mm:
            widths = accumulate(map(self.width_of, text))
            fitting = max(sum(1 for _each in takewhile(lambda width: width <= width_mm, widths)), 1)
            if len(lines) + 1 == most:
                return [*lines, text[: max(fitting - 2, 1)] + "…"]
            space = text.rfind(" ", 0, fitting + 1)
            end = space if space > 0 and text[space + 1] in self._latin else fitting
            lines.append(text[:end].rstrip())
            text = text[end:].lstrip()
        return [*lines, text]

    def output(self, *args: Any, **options: Any) -> Any:
        return super().output(*args, output_producer_class=_Producer, **options)

    def footer(self) -> None:
        self.set_y(-13)
        self.set_font("text", size=8)
        self.set_text_color(90)
        self.put(self.l_margin, self.y + 2.3, self.lines_of(self.footnote, self.epw - 34, 1)[0])
        self.set_x(self.w - self.r_margin - 30)
        self.cell(30, text=_("Page %(number)s of %(count)s") % {"number": self.page_no(), "count": "{nb}"})

    def paragraph(self, text: str, *, size: float = 9.5, style: str = "") -> None:
        self.set_font("text", style, size)
        self.set_text_color(28, 40, 48)
        self.multi_cell(0, max(LINE_MM, size / 2.2), text, align="L", new_x="LMARGIN", new_y="NEXT")

    def heading(self, text: str, room_mm: float = 25) -> None:
        """Starts a new page where too little would fit under it."""
        if self.will_page_break(room_mm):
            self.add_page(same=True)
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
        x, y = points[0]
        if shape.kind == "text":
            self.set_font("text", size=FONT_SIZE * scale * self.k)
            self.set_text_color(shape.colour)
            self.put(x, y, shape.text, 0.5)
        elif shape.kind == "dot":
            self.circle(x, y, 3.5 * scale, "F")
        else:
            self.polyline(points, polygon=shape.kind == "polygon", style="DF" if shape.kind == "polygon" else "D")
