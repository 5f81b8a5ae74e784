"""What a longer carriage, another preload or less acceleration would do to an axis."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from catalog import Designation, decode
from catalog.carriages import carriage_types
from catalog.spares import system_only_reason
from catalog.words import all_of, mark, say
from sizing.calculation import as_request, calculate
from sizing.errors import InvalidInput
from sizing.guides import identify
from sizing.request import Layout, Request
from sizing.result import Notes, Result

ACCELERATION_SHARES = (0.75, 0.5)
# What the table, and the carriage's stop edge, are machined to.
INTERFACE = {
    mark("height"): ("height_mm",),
    mark("width"): ("width_mm",),
    mark("hole pattern"): ("hole_pitch_along_mm", "hole_pitch_across_mm", "thread"),
}


@dataclass(frozen=True)
class Option:
    """`result` is None where the option cannot be had, and `note` then says why."""

    change: str
    request: Request
    result: Result | None
    bolts_on: bool
    note: str


def what_if(request: Request | Mapping[str, Any]) -> list[Option]:
    request = as_request(request)
    present = calculate(request)
    designation = identify(request, Notes()).designation
    options = list(_other_parts(_pinned(request, present), designation)) if designation else []
    return options + list(_gentler(request, present))


def _pinned(request: Request, present: Result) -> Request:
    """An assumed spacing depends on the carriage, and must not move with it."""
    assumed: dict[str, Any] = {
        path.removeprefix("layout."): value
        for path, value in present.assumptions.items()
        if path.endswith("spacing_mm")
    }
    return replace(request, layout=replace(request.layout or Layout(), **assumed))


def _other_parts(request: Request, fitted: Designation) -> Iterator[Option]:
    carriage = fitted.carriage
    assert carriage
    for other in dict.fromkeys(carriage_types(carriage.series, carriage.size).values()):
        if other.length_mm > carriage.length_mm:
            name = re.sub(
                rf"(?<=\d)( ?){fitted.carriage_type}", rf"\g<1>{other.carriage_type}", fitted.canonical, count=1
            )
            yield _swap(
                say("Longer carriage {carriage_type}", carriage_type=other.carriage_type),
                replace(request, designation=name),
                fitted,
            )
    for preload in carriage.preloads:
        if preload != fitted.preload:
            name = fitted.canonical.replace(fitted.preload, preload, 1)
            yield _swap(say("Preload {preload}", preload=preload), replace(request, designation=name), fitted)


def _swap(change: str, request: Request, fitted: Designation) -> Option:
    try:
        result = calculate(request)
    except InvalidInput as error:
        return _refused(change, request, error)
    designation = decode(request.designation or "")
    differences = [
        say(label)
        for label, names in INTERFACE.items()
        if any(getattr(designation.carriage, name) != getattr(fitted.carriage, name) for name in names)
    ]
    if differences:
        return Option(
            change,
            request,
            result,
            False,
            say("The table must change: another {features}.", features=all_of(differences)),
        )
    if any(finding.code in ("rail_too_short", "bellows_stroke") for finding in result.findings):
        return Option(change, request, result, False, say("It needs a longer rail for this stroke."))
    note = system_only_reason(fitted) or system_only_reason(designation) or say("It goes on the same rails.")
    if designation.rail_length_mm is None and designation.carriage != fitted.carriage:
        note += " " + say("Check that the rail is long enough.")
    return Option(change, request, result, True, note)


def _gentler(request: Request, present: Result) -> Iterator[Option]:
    duty = request.duty
    if duty is None or not duty.all_masses or duty.load_n is not None:  # Only masses feel acceleration.
        return
    for share in ACCELERATION_SHARES:
        if motion := duty.motion:
            now_m_s2 = motion.acceleration_m_s2 or present.assumptions["duty.motion.acceleration_m_s2"]
            changed = replace(duty, motion=replace(motion, acceleration_m_s2=max(now_m_s2 * share, 1e-6)))
            change, note = (
                say("Acceleration {acceleration_m_s2:.3g} m/s²", acceleration_m_s2=now_m_s2 * share),
                say("A setting of the drive. Each move takes longer."),
            )
        elif any(phase.acceleration_m_s2 for phase in duty.phases):
            phases = tuple(replace(phase, acceleration_m_s2=phase.acceleration_m_s2 * share) for phase in duty.phases)
            changed, change = replace(duty, phases=phases), say("Acceleration × {share:g}", share=share)
            note = say("A setting of the drive. Assumed: each phase keeps its travel and speed.")
        else:
            return
        gentler = replace(request, duty=changed)
        try:
            yield Option(change, gentler, calculate(gentler), True, note)
        except InvalidInput as error:
            yield _refused(change, gentler, error)


def _refused(change: str, request: Request, error: InvalidInput) -> Option:
    return Option(change, request, None, False, " ".join(error.problems.values()))
