"""A calculation as a PDF: inputs, loads by phase, factors, life and static safety."""

from datetime import date

from lifecycle.common import summary
from lifecycle.common.figures import significant
from lifecycle.reports import drawing
from lifecycle.reports.pdf import Document
from sizing import Request, Result, calculate
from sizing.errors import unparse

CARRIAGES_A_TABLE = 6
PHASE_COLUMNS = 6
UNITS = {"_n": "N", "_nm": "Nm", "_mm": "mm", "_km": "km", "_m_s": "m/s", "_mm2_s": "mm²/s", "_months": "months"}
LEVELS = {"error": "Past a limit", "warning": "Warning", "info": "Note"}


def calculation_pdf(request: Request, name: str, today: date) -> bytes:
    result = calculate(request)
    title = f"{name}: {result.guide.name}" if name else result.guide.name
    pdf = Document(title, f"Guidelife calculation, {today.isoformat()}", users_text=repr(request))
    pdf.paragraph(summary.ratings(result))
    pdf.heading("Result")
    pdf.rows([*summary.headline(result), *summary.cage_rows(result)], (1, 2.6), headed=False)
    pdf.paragraph(result.lubrication.basis, size=8.5)
    if result.findings:
        pdf.heading("Findings")
        pdf.rows([(LEVELS[each.severity], each.message) for each in result.findings], (1, 6), headed=False)
    pdf.heading("Inputs")
    pdf.rows(_inputs(request, result), (1, 2.6), headed=False)
    if views := drawing.views(result):
        pdf.heading("Layout", room_mm=88)
        pdf.drawings(views)
        pdf.paragraph(drawing.LEGEND, size=8.5)
    if result.carriages:
        _loads(pdf, result)
    return bytes(pdf.output())


def _inputs(request: Request, result: Result) -> list[tuple[str, str]]:
    rows = [("Layout", summary.layout(result))]
    if not result.cage:
        rows.append(("Drive", f"at y = {result.layout.drive_y_mm:g} mm, z = {result.layout.drive_z_mm:g} mm"))
    if own := request.guide or request.cage:
        rows.append(("Guide, as entered", "; ".join(_in_words(*item) for item in unparse(own).items())))
    return rows + summary.duty_rows(result.duty)


def _in_words(name: str, value: object) -> str:
    """dynamic_rating_n, 27600.0 → dynamic rating 27,600 N"""
    ending = next((ending for ending in UNITS if name.endswith(ending)), "")
    shown = f"{value:,.10g}" if type(value) in (int, float) else "yes" if value is True else value
    return f"{name.removesuffix(ending).replace('_', ' ')} {shown} {UNITS.get(ending, '')}".rstrip()


def _loads(pdf: Document, result: Result) -> None:
    pdf.heading("Factors")
    factors = [
        (each.symbol, significant(each.value), each.reason + " Our rule, not the maker's." * each.ours)
        for each in result.factors
    ]
    pdf.rows([("Factor", "Value", "Reason"), *factors], (1, 1, 9))
    table = summary.load_table(result)
    for start in range(PHASE_COLUMNS, len(table[0]), CARRIAGES_A_TABLE):
        pdf.heading("Loads by phase" + ", continued" * (start > PHASE_COLUMNS), room_mm=55)
        pdf.rows([row[:PHASE_COLUMNS] + row[start : start + CARRIAGES_A_TABLE] for row in table])
    pdf.heading("Life and static safety")
    pdf.rows(summary.life_table(result))
    pdf.paragraph(
        f"L = 100 km · c1 · c2 · (C / P_m)^{significant(result.guide.exponent)}. The weakest gives the axis its life, "
        f"which {result.reliability_percent} % of such guides exceed. It is not a failure date.",
        size=8.5,
    )
    if forces := summary.force_table(result):
        pdf.heading("Forces on each carriage")
        pdf.rows(forces)
