"""What a Weibull fit does and does not show, in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from lifecycle.common.figures import significant
from lifecycle.reports.weibull import MIN_FAILURES, Fit

FEW_FAILURES = 20
# These can turn the verdict, so they stand beside it.
DOUBTS = {
    "seen_late": ngettext_lazy(
        "%(n)s guide was in use before its travel was known, so its life is longer than shown. Enter its earlier "
        "travel or its hours a week.",
        "%(n)s guides were in use before their travel was known, so their lives are longer than shown. Enter their "
        "earlier travel or their hours a week.",
        "count",
    ),
    "past_limits": ngettext_lazy(
        "%(n)s guide ran past a maker's limit, where its rated life may not hold.",
        "%(n)s guides ran past a maker's limit, where their rated life may not hold.",
        "count",
    ),
}
CAVEATS = {
    "unrated": ngettext_lazy(
        "%(n)s guide is left out because it has no rated life.",
        "%(n)s guides are left out because they have no rated life.",
        "count",
    ),
    "unused": ngettext_lazy(
        "%(n)s guide is left out because no travel is known for it.",
        "%(n)s guides are left out because no travel is known for them.",
        "count",
    ),
    "lost_failures": ngettext_lazy(
        "%(n)s of the guides left out has failed.", "%(n)s of the guides left out have failed.", "count"
    ),
    "unexplained": ngettext_lazy(
        "%(n)s replacement has no cause and counts as censored. If it was a failure, life is shorter than shown.",
        "%(n)s replacements have no cause and count as censored. If they were failures, life is shorter than shown.",
        "count",
    ),
    "estimated": ngettext_lazy(
        "For %(n)s failure, travel is in part estimated. The bounds do not allow for that.",
        "For %(n)s failures, travel is in part estimated. The bounds do not allow for that.",
        "count",
    ),
}


def findings(fitted: Fit | None, failures: int) -> list[str]:
    if failures < MIN_FAILURES:
        words = _(
            "Too few failures for a fit: %(n)s, and it takes at least %(least)s. No curve is drawn. When you log a "
            "replacement, say whether the guide had failed."
        )
        return [words % {"n": failures, "least": MIN_FAILURES}]
    if fitted is None:
        return [_("The failures lie too close together for a fit. No curve is drawn.")]
    (low, high), (flattest, steepest) = fitted.life_bounds(0.1), fitted.shape_bounds
    values = {"b10": significant(fitted.life(0.1)), "low": significant(low), "high": significant(high)}
    found = [
        _(
            "A tenth of the guides fail by %(b10)s times their rated life; with 90 %% confidence, by %(low)s to "
            "%(high)s times."
        )
        % values
    ]
    if high < 1:
        found.append(_("Guides fail sooner here than their rating says. Look at the bad actors and the failure modes."))
    elif low > 1:
        found.append(_("Guides last longer here than their rating says."))
    else:
        found.append(_("The bounds take in the rated life, so these failures show no difference from it."))
    if flattest > 1:
        found.append(_("The risk of failure rises with use, so planned replacement can prevent failures."))
    elif steepest < 1:
        found.append(
            _(
                "New guides fail more often than used ones. Look at fitting and alignment; replacing earlier will not "
                "help."
            )
        )
    if failures < FEW_FAILURES:
        found.append(_("With so few failures the fit is rough, and its shape tends to be too steep. Go by the bounds."))
    return found
