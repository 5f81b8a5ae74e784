"""The two-parameter Weibull distribution, F(t) = 1 − exp(−(t / scale)^shape), fitted to right-censored lives. Pure.

The fit is by maximum likelihood. Bounds are by likelihood ratio, which holds better than the normal approximation
where failures are few.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import NormalDist

MIN_FAILURES = 5
MIN_DISTINCT_FAILURES = 3
CONFIDENCE = 0.9  # Two-sided.
SHAPES = (0.01, 1000.0)
CONTOUR_STEPS = 100


def reduced(share: float) -> float:
    """ln(−ln(1 − F)), on which a Weibull distribution is a straight line over ln t."""
    return math.log(-math.log1p(-share))


@dataclass(frozen=True)
class Fit:
    shape: float
    scale: float
    contour: Sequence[tuple[float, float]]  # (shape, ln scale) around the confidence region.

    def life(self, share: float) -> float:
        """The life by which this share has failed: B10 for 0.1."""
        return self.scale * math.exp(reduced(share) / self.shape)

    def life_bounds(self, share: float) -> tuple[float, float]:
        logs = [log_scale + reduced(share) / shape for shape, log_scale in self.contour]
        return math.exp(max(min(logs), -700)), math.exp(min(max(logs), 700))  # What a float can hold.

    @property
    def shape_bounds(self) -> tuple[float, float]:
        return min(self.contour)[0], max(self.contour)[0]


def fit(failures: Sequence[float], censored: Sequence[float]) -> Fit | None:
    """Lives are above 0. None where the failures are too few, or too much alike, to give a shape."""
    if len(failures) < MIN_FAILURES or len(set(failures)) < MIN_DISTINCT_FAILURES:
        return None
    # Against the longest life, no power overflows.
    count, top = len(failures), math.log(max(*failures, *censored))
    logs = [math.log(life) - top for life in (*failures, *censored)]
    failed_sum = sum(logs[:count])

    def log_mean(shape: float) -> float:
        """ln(Σ t^shape / failures): shape · ln scale at the best scale for this shape."""
        return math.log(sum(math.exp(shape * each) for each in logs) / count)

    def slope(shape: float) -> float:
        powers = [math.exp(shape * each) for each in logs]
        return 1 / shape + failed_sum / count - sum(map(float.__mul__, powers, logs)) / sum(powers)

    def profile(shape: float) -> float:
        return count * (math.log(shape) - log_mean(shape)) + shape * failed_sum

    if not slope(SHAPES[0]) > 0 > slope(SHAPES[1]):
        return None
    best = _root(slope, *SHAPES)
    floor = profile(best) - NormalDist().inv_cdf((1 + CONFIDENCE) / 2) ** 2 / 2
    low, high = (_root(lambda shape: profile(shape) - floor, best, end) for end in (best / 100, best * 100))
    contour = []
    for step in range(CONTOUR_STEPS + 1):
        shape = low + (high - low) * (1 - math.cos(math.pi * step / CONTOUR_STEPS)) / 2
        centre, room = log_mean(shape), (profile(shape) - floor) / count
        contour += [(shape, top + (centre - math.log(ratio)) / shape) for ratio in _ratios(room)]
    return Fit(best, math.exp(top + log_mean(best) / best), contour)


def _ratios(room: float) -> list[float]:
    """With u = (best scale / scale)^shape, the log-likelihood falls by u − 1 − ln u for each failure."""
    return [_root(lambda u: room - (u - 1 - math.log(u)), 1, end) for end in (1e-3, 1e3)]


def _root(function: Callable[[float], float], above: float, below: float) -> float:
    """By halving on a log scale, between where the function is above zero and where it is below."""
    for _ in range(40):
        middle = math.sqrt(above * below)
        above, below = (middle, below) if function(middle) > 0 else (above, middle)
    return math.sqrt(above * below)


def plotting_positions(failures: Sequence[float], censored: Sequence[float]) -> list[tuple[float, float]]:
    """Each failure with its share failed: Johnson's ranks, which allow for censoring, in Benard's median formula.

    >>> [round(share, 3) for _, share in plotting_positions([10, 30], [20])]
    [0.206, 0.647]
    """
    lives = sorted([*((life, False) for life in failures), *((life, True) for life in censored)])
    total, rank, points = len(lives), 0.0, []
    for index, (life, is_censored) in enumerate(lives):
        if not is_censored:
            rank += (total + 1 - rank) / (total - index + 1)
            points.append((life, (rank - 0.3) / (total + 0.4)))
    return points
