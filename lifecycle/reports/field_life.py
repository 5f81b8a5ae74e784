"""Field life against rated life: a Weibull fit on the scale of life used, and the bad actors."""

from collections import Counter
from datetime import date

from django.utils.translation import gettext_lazy as _

from lifecycle.common import figures
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.reports import cells, field_verdict, weibull
from lifecycle.reports.content import RED, Report, Total, stacked
from lifecycle.reports.lives import Life, lives_by_axis
from lifecycle.reports.options import FieldLifeOptions
from lifecycle.reports.probability_plot import probability_plot
from lifecycle.reports.scope import Scope
from lifecycle.reports.tables import AXIS_ID, PLACE, Column, Table

MODES = dict(ServiceRecord.FailureMode.choices)
OUTCOMES = dict(ServiceRecord.Cause.choices) | {
    "replaced": _("Replaced, cause not given"),
    "running": _("Running"),
    "retired": _("Retired"),
}
ROLES = {"failure": _("Failure"), "censored": _("Censored"), "left_out": _("Left out")}
DESIGNATION = Column("designation", _("Designation"), width=2.2)
GUIDE_COLUMNS = (
    Column("outcome", _("Outcome"), words=OUTCOMES),
    *PLACE,
    DESIGNATION,
    Column("fitted_at", _("Fitted"), "moment", 1.5),
    Column("removed_at", _("Removed"), "moment", 1.5),
    Column("failure_mode", _("Failure mode"), width=1.8, words=MODES),
    Column("travel_km", _("Travel"), "km"),
    Column("estimated_km", kind="km"),
    Column("l10_used", _("Life used"), "share", 0.8),
    Column("counts_as", _("In the fit"), width=0.8, words=ROLES),
    AXIS_ID,
)
ACTOR_COLUMNS = (
    Column("failures", _("Failures"), "count", 0.7),
    *PLACE,
    DESIGNATION,
    Column("early_failures", _("Before the rated life"), "count"),
    Column("lowest_l10_used", _("Earliest, at life used"), "share"),
    Column("failure_modes", _("Failure modes"), width=2.6, words=MODES),
    Column("last_failed_on", _("Last failure"), "date"),
    AXIS_ID,
)
NOTES = (
    _(
        "Life used is measured against L10, the life that nine of ten guides should reach, also for an axis that is "
        "rated at another reliability. B10 is the life that nine of ten reach here, so 1 means as rated."
    ),
    _(
        "Guides that still run, or were removed without failing, are censored: they lasted at least that long. The "
        "fit is by maximum likelihood, with two-sided likelihood-ratio bounds at a confidence of 0.9."
    ),
    _(
        "An axis's carriages and rails count as one guide, rated by its weakest carriage. The rating covers fatigue "
        "only. Failures that were never logged make life look longer."
    ),
    _("A bad actor is an axis whose guide failed more than once, or before its rated life."),
)


def field_life(scope: Scope, options: FieldLifeOptions) -> Report:
    days = scope.days(options, date(1950, 1, 1))
    rows, actors = Table("guides", _("Guides"), *GUIDE_COLUMNS), Table("bad_actors", _("Bad actors"), *ACTOR_COLUMNS)
    used: dict[str, list[float]] = {role: [] for role in ROLES}
    counts: Counter[str] = Counter()
    for lives in lives_by_axis(scope, days):
        failed = [life for life in lives if life["outcome"] == "failed"]
        counted = [life for life in failed if options.failures in ("all", life["failure_mode"])]
        for life in lives:
            role = "left_out" if not life["l10_used"] else "failure" if life in counted else "censored"
            used[role].append(life["l10_used"])
            counts["unrated"] += life["l10_used"] is None
            counts["unused"] += life["l10_used"] == 0
            counts["lost_failures"] += role == "left_out" and life in counted
            counts["unexplained"] += role == "censored" and life["outcome"] == "replaced"
            counts["estimated"] += role == "failure" and life["estimated_km"] > 0
            counts.update({doubt: role != "left_out" and life[doubt] for doubt in field_verdict.DOUBTS})
            rows.add(life | {"counts_as": role}, -life["removed_at"].timestamp() if life in failed else 0)
        counts.update(life["failure_mode"] or "other" for life in failed)
        _add_bad_actor(actors, counted)
    fitted = weibull.fit(used["failure"], used["censored"])
    totals = [
        Total("failures", str(_("Failures in the fit")), len(used["failure"])),
        Total("censored", str(_("Censored guides")), len(used["censored"])),
        Total("left_out", str(_("Guides left out")), len(used["left_out"])),
        Total("bad_actors", str(_("Bad actors")), len(actors)),
    ]
    charts = [probability_plot(used["failure"], used["censored"], fitted)] if used["failure"] else []
    if modes := {str(label): {"n": counts[mode]} for mode, label in MODES.items() if counts[mode]}:
        charts.append(stacked(_("Failures by mode"), _("Failures"), modes, ("n", "", RED)))
    period = (
        _("Guides fitted %(days)s") % {"days": days}
        if options.start
        else _("Up to %(day)s") % {"day": figures.day(days.last)}
    )
    if options.failures == "fatigue":
        period += " · " + str(_("only fatigue counts as a failure"))
    notes = [*cells.counted(field_verdict.CAVEATS, counts), *map(str, NOTES)]
    findings = field_verdict.findings(fitted, len(used["failure"]))
    findings += cells.counted(field_verdict.DOUBTS, counts) if used["failure"] else []
    return Report(scope, period, totals + _parameters(fitted), findings, charts, rows, [actors], notes)


def _add_bad_actor(actors: Table, failed: list[Life]) -> None:
    known = [life["l10_used"] for life in failed if life["l10_used"]]
    early = sum(share < 1 for share in known)
    if early or len(failed) > 1:
        own = {
            "failures": len(failed),
            "early_failures": early,
            "lowest_l10_used": min(known, default=None),
            "failure_modes": ", ".join(sorted({life["failure_mode"] or "other" for life in failed})),
            "last_failed_on": failed[-1]["removed_at"].date(),
        }
        actors.add(failed[-1] | own, -len(failed) - 1 / (2 + min(known, default=1)))  # Most failures, then earliest.


def _parameters(fitted: weibull.Fit | None) -> list[Total]:
    labels = {
        "b10": _("B10, in rated lives"),
        "b10_lower": _("B10, lower bound"),
        "b10_upper": _("B10, upper bound"),
        "scale": _("Scale η, in rated lives"),
        "shape": _("Shape β"),
        "shape_lower": _("Shape, lower bound"),
        "shape_upper": _("Shape, upper bound"),
    }
    if not fitted:
        return []
    values = (fitted.life(0.1), *fitted.life_bounds(0.1), fitted.scale, fitted.shape, *fitted.shape_bounds)
    return [
        Total(name, str(labels[name]), float(f"{value:.6g}"), "number")
        for name, value in zip(labels, values, strict=True)
    ]
