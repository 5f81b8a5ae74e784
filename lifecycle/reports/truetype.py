"""Redraws the Chinese characters of a PDF as a TrueType font.

fpdf2 embeds a CID-keyed CFF font with an encoding of its own, from which some readers cannot extract the text.
"""

# mypy: disable-error-code="import-untyped"
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen

MAX_ERROR_UNITS = 1.0  # Of 1,000 to the em.


def embed_as_truetype(font: Any) -> None:
    """For an fpdf2 font, once all text is written."""
    source, names = font.ttfont, list(dict.fromkeys([".notdef", *font.subset.get_all_glyph_names()]))
    outlines, glyphs = source.getGlyphSet(), {}
    for name in names:
        pen = TTGlyphPen(None)
        outlines[name].draw(Cu2QuPen(pen, MAX_ERROR_UNITS, reverse_direction=True))
        glyphs[name] = pen.glyph()
    builder = FontBuilder(source["head"].unitsPerEm, isTTF=True)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: source["hmtx"][name] for name in names})
    builder.setupHorizontalHeader(ascent=source["hhea"].ascent, descent=source["hhea"].descent)
    builder.setupPost(keepGlyphNames=False)
    builder.font["name"] = source["name"]  # It holds the copyright and the licence.
    font.ttfont, font.is_cff, font.is_cid_keyed = builder.font, False, False
    source.close()
