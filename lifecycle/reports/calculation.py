"""A calculation as a PDF: inputs, loads by phase, factors, life and static safety."""

from datetime import date

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.words import language, mark, number, say
from lifecycle.common import summary
from lifecycle.common.figures import day, significant
from lifecycle.reports import drawing
from lifecycle.reports.input_names import NAMES, VALUES
from lifecycle.reports.pdf import Document
from sizing import Request, Result, calculate
from sizing.errors import unparse

CARRIAGES_A_TABLE = 6
PHASE_COLUMNS = 6
UNITS = {"_n": "N", "_nm": "Nm", "_mm": "mm", "_km": "km", "_m_s": "m/s", "_mm2_s": "mm²/s", "_months": mark("months")}
LEVELS = {"error": _("Past a limit"), "warning": _("Warning"), "info": pgettext_lazy("finding", "Note")}


def calculation_pdf(request: Request, name: str, today: date) -> bytes:
    result = calculate(request)
    title = f"{name}: " * bool(name) + summary.guide_name(result)
    pdf = Document(
        title,
        say("Guidelife calculation, {day}", day=today.isoformat() if language().code == "en" else day(today)),
    )
    pdf.paragraph(summary.ratings(result))
    pdf.heading(say("Result"))
    pdf.rows([*summary.headline(result), *summary.cage_rows(result)], (1, 2.6), headed=False)
    pdf.paragraph(result.lubrication.basis, size=8.5)
    if result.findings:
        pdf.heading(say("Findings"))
        pdf.rows([(str(LEVELS[each.severity]), each.message) for each in result.findings], (1, 6), headed=False)
    pdf.heading(say("Inputs"))
    pdf.rows(_inputs(request, result), (1, 2.6), headed=False)
    if views := drawing.views(result):
        pdf.heading(say("Layout"), room_mm=88)
        pdf.drawings(views)
        pdf.paragraph(say(drawing.LEGEND), size=8.5)
    if result.carriages:
        _loads(pdf, result)
    if language().code != "en":
        pdf.paragraph(say("Model-translated. Where in doubt, the English text holds."), size=8.5)
    return bytes(pdf.output())


def _inputs(request: Request, result: Result) -> list[tuple[str, str]]:
    rows = [(say("Layout"), summary.layout(result))]
    if not result.cage:
        rows.append(
            (
                say("Drive"),
                say(
                    "at y = {drive_y_mm:g} mm, z = {drive_z_mm:g} mm",
                    drive_y_mm=result.layout.drive_y_mm,
                    drive_z_mm=result.layout.drive_z_mm,
                ),
            )
        )
    if own := request.guide or request.cage:
        rows.append((say("Guide, as entered"), "; ".join(_in_words(*item) for item in unparse(own).items())))
    return rows + summary.duty_rows(result.duty)


def _in_words(name: str, value: object) -> str:
    """dynamic_rating_n, 27600.0 → dynamic rating 27,600 N"""
    ending = next((ending for ending in UNITS if name.endswith(ending)), "")
    if isinstance(value, int | float):
        value = say("yes") if value is True else number(value, ",.10g")
    elif name in ("rolling_element", "arrangement", "material"):
        value = say(VALUES[str(value)])
    return f"{say(NAMES[name])} {value} {say(UNITS[ending]) if ending else ''}".rstrip()


def _loads(pdf: Document, result: Result) -> None:
    pdf.heading(say("Factors"))
    factors = [
        (each.symbol, significant(each.value), each.reason + (" " + say("Our rule, not the maker's.")) * each.ours)
        for each in result.factors
    ]
    pdf.rows([(say("Factor"), say("Value"), say("Reason")), *factors], (1, 1, 9))
    table = summary.load_table(result)
    for start in range(PHASE_COLUMNS, len(table[0]), CARRIAGES_A_TABLE):
        pdf.heading(say("Loads by phase, continued") if start > PHASE_COLUMNS else say("Loads by phase"), room_mm=55)
        pdf.rows([row[:PHASE_COLUMNS] + row[start : start + CARRIAGES_A_TABLE] for row in table])
    pdf.heading(say("Life and static safety"))
    pdf.rows(summary.life_table(result))
    pdf.paragraph(
        say(
            "L = 100 km · c1 · c2 · (C / P_m)^{exponent}. The weakest gives the axis its life, which "
            "{reliability_percent} % of such guides exceed. It is not a failure date.",
            exponent=significant(result.guide.exponent),
            reliability_percent=result.reliability_percent,
        ),
        size=8.5,
    )
    if forces := summary.force_table(result):
        pdf.heading(say("Forces on each carriage"))
        pdf.rows(forces)
