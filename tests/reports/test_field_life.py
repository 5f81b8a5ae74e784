"""The Weibull fit against SciPy, and the lives that go into it."""

import math
import random

import numpy
import pytest
from scipy import optimize, stats

from lifecycle.accounts.actors import OPERATOR
from lifecycle.fleet.models import Axis
from lifecycle.reports import weibull
from lifecycle.reports.probability_plot import probability_plot
from lifecycle.workflows.axes import retire_axis
from tests.reports.support import HEAVY, by_tag, file_of, pdf_pages, report
from tests.support import LLT, ago, duty


def sample(seed, count, shape, scale):
    chance = random.Random(seed)
    pairs = [(chance.weibullvariate(scale, shape), chance.uniform(0, 2.5 * scale)) for _ in range(count)]
    return [life for life, seen in pairs if life <= seen], [seen for life, seen in pairs if life > seen]


def by_scipy(failures, censored):
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(uncensored=failures, right=censored), floc=0)
    return shape, scale


@pytest.mark.parametrize(("count", "shape", "scale"), [(12, 1.5, 4), (30, 0.6, 0.2), (60, 4, 1), (500, 1.1, 30)])
def test_the_fit_and_its_bounds_agree_with_scipy(count, shape, scale):
    failures, censored = sample(count, count, shape, scale)
    fitted = weibull.fit(failures, censored)
    assert (fitted.shape, fitted.scale) == pytest.approx(by_scipy(failures, censored), rel=1e-3)

    def likelihood(shape, scale):
        lives = stats.weibull_min
        return lives.logpdf(failures, shape, 0, scale).sum() + lives.logsf(censored, shape, 0, scale).sum()

    def drop(of_log, around):
        bounds = (math.log(around) - 1.5, math.log(around) + 1.5)
        best = optimize.minimize_scalar(lambda x: -of_log(math.exp(x)), bounds=bounds, method="bounded")
        return 2 * (likelihood(fitted.shape, fitted.scale) + best.fun)

    drops = [drop(lambda scale, at=at: likelihood(at, scale), fitted.scale) for at in fitted.shape_bounds]
    for b10 in fitted.life_bounds(0.1):
        drops.append(
            drop(lambda shape, b10=b10: likelihood(shape, b10 / (-math.log(0.9)) ** (1 / shape)), fitted.shape)
        )
    assert drops == pytest.approx([stats.chi2.ppf(0.9, 1)] * 4, rel=2e-3)


def test_plotting_positions_allow_for_censored_guides():
    # By hand, of 5: ranks 1, then 1 + 5/4 = 2.25, then 2.25 + 3.75/2 = 4.125.
    shares = [share for _, share in weibull.plotting_positions([5, 3, 1], [2, 4])]
    assert shares == pytest.approx([(rank - 0.3) / 5.4 for rank in (1, 2.25, 4.125)])
    failures, censored = sample(1, 400, 2, 1)
    lives, shares = zip(*weibull.plotting_positions(failures, censored), strict=True)
    kaplan_meier = stats.ecdf(stats.CensoredData(uncensored=failures, right=censored)).cdf.evaluate(lives)
    assert numpy.abs(kaplan_meier - shares).max() < 0.02


@pytest.mark.parametrize("failures", [[1, 2, 3, 4], [1] * 9, [1, 1, 1, 2, 2], [1 + n * 1e-9 for n in range(9)]])
def test_too_few_or_like_failures_give_points_but_no_curve(failures):
    assert weibull.fit(failures, [0.5]) is None
    assert {series.style for series in probability_plot(failures, [0.5], None).series} == {"circle", "square"}


@pytest.mark.parametrize("seed", range(12))
def test_lives_over_many_decades_give_a_finite_plot(seed):
    chance = random.Random(seed)
    failures = [10 ** chance.uniform(-9, chance.choice((-8, 0, 4))) for _ in range(5)]
    censored = [10 ** chance.uniform(-9, 4) for _ in range(chance.choice((0, 1, 300)))]
    chart = probability_plot(failures, censored, weibull.fit(failures, censored))
    assert all(math.isfinite(value) for series in chart.series for value in (*series.x, *series.y))
    assert chart.x_ticks[0][0] < math.log(min(failures)) and math.log(max(failures)) < chart.x_ticks[-1][0]


def test_failed_guides_are_fitted_and_all_others_are_censored_or_counted_out(api):
    """All run 100 km a day, so L10 is 125 days."""
    for tag, fields in {
        "A": HEAVY,
        "B": HEAVY | {"duty": duty(3760, reliability_percent=99)},
        "GONE": HEAVY,
        "NO LOAD": {"designation": LLT},
    }.items():
        api.axis(tag, **fields, installed_at=ago(1000))
        api.send((1000, 0), (0, 100_000), tag=tag)
    for days, mode in ((950, "misalignment"), (850, "fatigue"), (650, "fatigue")):
        api.service(days, "replacement", "A", failure_mode=mode)
    api.service(400, "replacement", "A", cause="planned")
    api.post(f"services/{api.service(300, 'replacement', 'A', cause='failed')['id']}/void/", {"reason": "Typo"})
    api.service(850, "replacement", "B", cause="failed")
    api.service(550, "replacement", "B", cause="failed")
    api.service(100, "replacement", "B")
    api.service(500, "replacement", "NO LOAD", cause="failed")
    retire_axis(OPERATOR, Axis.objects.get(tag="GONE"), {"at": ago(875)})
    made = report(api, "field-life")
    failures, censored = [0.4, 0.8, 1.2, 1.6, 2.4], [0.8, 1.0, 2.0, 3.2, 3.6]
    for role, lives in (("failure", failures), ("censored", censored)):
        used = sorted(row["l10_used"] for row in made["tables"]["guides"] if row["counts_as"] == role)
        assert used == pytest.approx(lives)
    shape, scale = by_scipy(failures, censored)
    expected = (shape, scale, stats.weibull_min.ppf(0.1, shape, 0, scale), 2)
    assert [made["totals"][name] for name in ("shape", "scale", "b10", "left_out")] == pytest.approx(expected, rel=1e-3)
    assert "no difference" in made["findings"][1]
    assert [note.split(" ", 3)[:3] for note in made["notes"][:3]] == [
        ["2", "guides", "are"],
        ["1", "of", "the"],
        ["1", "replacement", "has"],
    ]
    actors = by_tag(made["tables"]["bad_actors"])
    assert [(tag, row["failures"], row["early_failures"]) for tag, row in actors.items()] == [("A", 3, 2), ("B", 2, 0)]
    assert "Weibull fit" in pdf_pages(file_of(api, "field-life.pdf"))[0]

    for query, count in (("failures=fatigue", 2), (f"end={ago(700)[:10]}", 3), (f"start={ago(900)[:10]}", 2)):
        few = report(api, "field-life", query)
        assert few["totals"]["failures"] == count and "shape" not in few["totals"] and "Too few" in few["findings"][0]
    assert "Weibull fit" not in pdf_pages(file_of(api, "field-life.pdf?failures=fatigue"))[0]


def test_the_verdict_warns_of_lives_that_began_unseen_or_ran_past_a_limit(api):
    for tag, installed_days in (("OLD", 900), ("NEW", 31)):
        api.axis(tag, **HEAVY, installed_at=ago(installed_days))
        api.send((30, 0), (0, 3000), tag=tag)
        api.service(1, "replacement", tag, cause="failed")
    api.axis("OVERLOADED", designation=LLT, duty=duty(30_000, hours_per_week=40), meter=None)
    unseen, overloaded = report(api, "field-life")["findings"][1:]
    assert unseen.startswith("1 guide was in use before its travel was known")
    assert overloaded.startswith("1 guide ran past a maker's limit")


def test_notes_that_overrun_the_summary_page_share_the_next_with_the_tables(api):
    api.axis("BARE", meter=None)
    for number in range(6):
        api.axis(f"A{number}", designation=LLT, duty=duty(9500, hours_per_week=40), meter=None)
        api.service(10 * number + 1, "replacement", f"A{number}", cause="failed")
    api.service(20, "replacement", "A0")
    second = pdf_pages(file_of(api, "field-life.pdf", accept_language="de"))[1]
    assert "Eine Problemachse ist" in second and "Problemachsen" in second
