"""The forecast's columns, and its words on what it leaves out."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from lifecycle.reports.models import Price
from lifecycle.reports.tables import PLACE, Column

WORK = (
    Column("regreases", _("Regreases"), "count"),
    Column("inspections", _("Inspections"), "count"),
    Column("replacements", _("Replacements"), "count", 1.1),
)
QUANTITIES = Column("lubricant_cm3", _("Lubricant, cm³"), "number"), Column("lubricant_g", _("Lubricant, g"), "number")
MONTHS = (Column("month", _("Month"), "month"), *WORK, *QUANTITIES)
AXES = (
    Column("next_lubrication_on", _("Next lubrication"), "date", 1.1),
    *PLACE,
    Column("designation", _("Designation"), width=2.4),
    *WORK,
    Column("next_replacement_on", _("Next replacement"), "date", 1.1),
    Column("lubricant"),
    *(Column(each.name, kind="number") for each in QUANTITIES),
)
LUBRICANTS = (
    Column("lubricant", _("Lubricant"), "lubricant", 3),
    WORK[0],
    Column("quantity", _("Quantity"), "number"),
    Column("unit", _("Unit"), words=dict(Price.Unit.choices)),
)
ORDERS = (
    Column("order_by", _("Order by"), "date"),
    Column(
        "remark", _("Remark"), width=1.6, words={"order_now": _("Order now"), "no_lead_time": _("No lead time entered")}
    ),
    Column("quantity", _("Quantity"), "count", 0.7),
    Column("designation", _("Ordering designation"), width=2.6),
    *PLACE,
    Column("replace_on", _("Replace on"), "date"),
    Column("lead_time_days", _("Lead time, days"), "count", 0.8),
)
FINDINGS = {
    "order_now": ngettext_lazy(
        "Place %(n)s order now: its order-by date has come.",
        "Place %(n)s orders now: their order-by dates have come.",
        "count",
    ),
    "no_lead_time": ngettext_lazy(
        "%(n)s order has no order-by date, because no lead time is entered.",
        "%(n)s orders have no order-by date, because no lead time is entered.",
        "count",
    ),
    "unpriced": ngettext_lazy(
        "The costs leave out %(n)s item that has no price.",
        "The costs leave out %(n)s items that have no price.",
        "count",
    ),
}
MADE_UP = _("The demo plant's prices and lead times are made up.")
NO_COSTS = _("No costs are shown, because no price is entered for what is needed.")
NOTES = (
    _(
        "This is an estimate. Each axis keeps its present rate and duty, overdue work is done today, and later work "
        "on the day that it falls due."
    ),
    _(
        "A guide is replaced, with its rails, when it reaches its rating life; most last longer. Costs are for "
        "material at the prices entered, without labour. Central lubrication's own lubricant is not counted."
    ),
)
CAVEATS = {
    "estimated": ngettext_lazy(
        "For %(n)s axis the rate is estimated from its duty.",
        "For %(n)s axes the rate is estimated from their duty.",
        "count",
    ),
    "no_travel": ngettext_lazy(
        "%(n)s axis has no known travel and is forecast by the calendar alone.",
        "%(n)s axes have no known travel and are forecast by the calendar alone.",
        "count",
    ),
    "no_life": ngettext_lazy(
        "%(n)s axis has no rated life, so no replacement is forecast for it.",
        "%(n)s axes have no rated life, so no replacement is forecast for them.",
        "count",
    ),
    "no_quantity": ngettext_lazy(
        "Lubricant and costs leave out %(n)s regrease whose quantity is not known.",
        "Lubricant and costs leave out %(n)s regreases whose quantity is not known.",
        "count",
    ),
}
