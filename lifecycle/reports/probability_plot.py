"""Failures on Weibull paper: ln t across, and ln(−ln(1 − F)) upwards."""

import math
from collections.abc import Sequence

from django.utils.translation import gettext as _

from lifecycle.common.figures import significant
from lifecycle.reports.content import BLUE, GREEN, RED, Chart, Series
from lifecycle.reports.weibull import Fit, plotting_positions, reduced

SHARES = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99, 0.9999)
MAX_POINTS, MAX_TICKS, CURVE_STEPS = 1000, 9, 24


def probability_plot(failures: Sequence[float], censored: Sequence[float], fitted: Fit | None) -> Chart:
    points = plotting_positions(failures, censored)
    lowest, highest = min(points[0][1], 0.02), max(points[-1][1], 0.5)
    shares = [each for each in SHARES if _below(lowest) <= each <= min(s for s in (*SHARES, 1) if s > highest)]
    points = points[:: math.ceil(len(points) / MAX_POINTS)]
    series = [
        Series(_("Failures"), RED, [reduced(f) for _t, f in points], [math.log(t) for t, _f in points], "circle"),
        Series(_("Rated: a tenth by L10"), GREEN, [reduced(0.1)], [0.0], "square"),
    ]
    if fitted:
        bottom, top = reduced(shares[0]), reduced(shares[-1])
        y = [bottom + (top - bottom) * step / CURVE_STEPS for step in range(CURVE_STEPS + 1)]
        along = [-math.expm1(-math.exp(each)) for each in y]
        lower, upper = zip(*map(fitted.life_bounds, along), strict=True)
        series += [
            Series(_("Weibull fit"), BLUE, y, [math.log(fitted.life(each)) for each in along], "line"),
            Series(_("Confidence bounds"), BLUE, y, list(map(math.log, lower)), "dashes"),
            Series("", BLUE, y, list(map(math.log, upper)), "dashes"),
        ]
    return Chart(
        _("Probability plot"),
        _("Share failed"),
        series,
        x_title=_("Life used, as a multiple of the rated life L10"),
        x_ticks=_life_ticks(min(*failures, 1) / 2, max(*failures, 1) * 1.5),
        y_ticks=[(reduced(share), f"{significant(share * 100, 4)} %") for share in shares],
    )


def _below(share: float) -> float:
    return max((each for each in SHARES if each < share), default=0)


def _life_ticks(low: float, high: float) -> list[tuple[float, str]]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [step * 10.0**power for power in powers for step in (1, 2, 5)]
    ticks = [
        t
        for t in ticks
        if max(each for each in ticks if each <= low) <= t <= min(each for each in ticks if each >= high)
    ]
    if len(ticks) > MAX_TICKS:
        ticks = [10.0**power for power in powers]
    return [(math.log(tick), significant(tick)) for tick in ticks]
