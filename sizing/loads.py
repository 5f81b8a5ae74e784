"""Statics: from masses and forces to the load on each carriage.

x is travel, y across the rails, z from the rail towards the table. The origin is the centre of the
carriage pattern at ball height. The table is taken as rigid and the carriages as equally stiff.
"""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.words import mark, say
from sizing.errors import InvalidInput
from sizing.ratings import MOMENTS
from sizing.request import Force, Mass
from sizing.result import Pattern

GRAVITY_M_S2 = 9.80665
DOWN = {"horizontal": (0, 0, -1), "overhead": (0, 0, 1), "wall": (0, -1, 0), "vertical": (-1, 0, 0)}
LIFT_OFF = 2.8  # The load, in preloads, above which the preload no longer adds.
NO_MOMENT_NM = 1e-9
MOMENT_NAMES = {"roll": mark("roll moment"), "pitch": mark("pitch moment"), "yaw": mark("yaw moment")}


class Load(NamedTuple):
    fy_n: float = 0.0
    fz_n: float = 0.0
    mx_nm: float = 0.0
    my_nm: float = 0.0
    mz_nm: float = 0.0


def applied(masses: Iterable[Mass], forces: Iterable[Force], acceleration_m_s2: float, pattern: Pattern) -> Load:
    """Sum to the origin with M = r × F. The drive takes the whole x force at its own position."""
    gx, gy, gz = (GRAVITY_M_S2 * component for component in DOWN[pattern.orientation])
    pushes: list[tuple[float, float, float, Mass | Force]] = [(f.fx_n, f.fy_n, f.fz_n, f) for f in forces]
    pushes += [(m.kg * (gx - acceleration_m_s2), m.kg * gy, m.kg * gz, m) for m in masses]
    return Load(
        sum(fy for _, fy, _, _ in pushes),
        sum(fz for _, _, fz, _ in pushes),
        sum(at.y_mm * fz - at.z_mm * fy for _, fy, fz, at in pushes) / 1000,
        sum((at.z_mm - pattern.drive_z_mm) * fx - at.x_mm * fz for fx, _, fz, at in pushes) / 1000,
        sum(at.x_mm * fy - (at.y_mm - pattern.drive_y_mm) * fx for fx, fy, _, at in pushes) / 1000,
    )


def distribute(load: Load, pattern: Pattern) -> list[Load]:
    """Fy,k = Fy/N + Mz·x/Σx² and Fz,k = Fz/N + Mx·y/Σy² − My·x/Σx².

    A moment that no pair of carriages can take as forces stays a moment, shared equally.
    """
    positions_m = [(x_mm / 1000, y_mm / 1000) for x_mm, y_mm in pattern.positions_mm]
    count = len(positions_m)
    sum_x2, sum_y2 = sum(x * x for x, _ in positions_m), sum(y * y for _, y in positions_m)
    roll, pitch, yaw = (
        load.mx_nm / sum_y2 if sum_y2 else 0.0,
        load.my_nm / sum_x2 if sum_x2 else 0.0,
        load.mz_nm / sum_x2 if sum_x2 else 0.0,
    )
    return [
        Load(
            load.fy_n / count + yaw * x,
            load.fz_n / count + roll * y - pitch * x,
            0.0 if sum_y2 else load.mx_nm / count,
            0.0 if sum_x2 else load.my_nm / count,
            0.0 if sum_x2 else load.mz_nm / count,
        )
        for x, y in positions_m
    ]


def combined_n(load: Load, rating_n: float, moment_ratings_nm: tuple[float | None, ...], kind: str) -> float:
    """F_comb = |Fy| + |Fz| + C·(|Mx|/MxC + |My|/MyC + |Mz|/MzC); SKF LLT formulas 13 and 15."""
    total_n = abs(load.fy_n) + abs(load.fz_n)
    for axis, moment_nm, limit_nm in zip(MOMENTS, load[2:], moment_ratings_nm, strict=True):
        if abs(moment_nm) > NO_MOMENT_NM:
            if limit_nm is None:
                message = say(
                    "In this layout each carriage bears a {moment}, so this rating is needed.",
                    moment=say(MOMENT_NAMES[axis]),
                )
                raise InvalidInput({f"guide.{kind}_{axis}_moment_nm": message})
            total_n += rating_n * abs(moment_nm) / limit_nm
    return total_n


def with_preload_n(load_n: float, preload_n: float) -> float:
    """F_res = (F/(2.8·F_Pr) + 1)^1.5·F_Pr up to F = 2.8·F_Pr, and F above; SKF LLT formulas 8 and 9.

    >>> with_preload_n(0, 100), with_preload_n(500, 100)
    (100.0, 500)
    """
    if load_n > LIFT_OFF * preload_n or not preload_n:
        return load_n
    return float((load_n / (LIFT_OFF * preload_n) + 1) ** 1.5 * preload_n)
