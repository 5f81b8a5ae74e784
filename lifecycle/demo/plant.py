"""Builds the simulated plant, or brings its meters up to today."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from lifecycle.accounts import users
from lifecycle.accounts.actors import SYSTEM
from lifecycle.accounts.models import User
from lifecycle.accounts.roles import Role
from lifecycle.common.times import DAY, local_date, midnight
from lifecycle.condition.models import Alert
from lifecycle.demo import past
from lifecycle.demo.designs import LINES, Design, Line
from lifecycle.demo.simulation import daily_km, mean_usage, regrease_times
from lifecycle.fleet.history import load_history
from lifecycle.fleet.models import Axis, Site
from lifecycle.fleet.sites import save_machine, save_site
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.maintenance.records import ServiceInput, add_record, void_record
from lifecycle.telemetry.ingest import Row, Tally
from lifecycle.telemetry.meters import Worth, meter_in_use
from lifecycle.workflows.axes import register_axis, retire_axis, revise_duty
from lifecycle.workflows.readings import take_readings
from lifecycle.workflows.settling import settle
from sizing import InvalidInput, calculate
from sizing.errors import parse

DEMO_USER = "demo"
SIMULATOR = replace(SYSTEM, name="Simulation")
YEAR = 365 * DAY
# The share of the interval that is used today; the other axes are spread below the warning.
LUBRICATION_USED = {
    "PP2-X": 1.22, "PAL1-X": 1.08, "LC1-X": 1.12, "LC2-Y": 1.03,
    "PP4-X": 0.9, "PAL2-X": 0.86, "AOI1-X": 0.84, "DSP2-X": 0.83,
}  # fmt: skip
LIFE_USED = {"PP1-X": 1.06, "CE2-PUSH": 0.88}  # Reached by a heavier load.
SILENT = {"MC4-Z": 11 * DAY, "DSP3-X": 6 * DAY}
GLITCH, HOT, RETOOLED, REPLACED = "AOI2-Y", "WSH2-X", "PAL2-Y", "PP5-X"
WEARING = "PF"  # The line whose guides are loaded so heavily that many have been replaced.
MISLOGGED = {"PP3-X": 9 * DAY, "MC2-Y": 47 * DAY, "LC1-Y": 160 * DAY}
CENTRAL, RETIRED = "PAL3-Z", "CE4-FOLD"


@dataclass(frozen=True)
class Plan:
    tag: str
    machine: str
    line: Line
    design: Design


def plans() -> Iterator[Plan]:
    for line in LINES:
        for number in range(1, line.count + 1):
            for design in line.designs:
                yield Plan(f"{line.prefix}{number}-{design.name}", f"{line.machine} {number}", line, design)


@transaction.atomic
def prepare_demo() -> str:
    """Returns a new password for the demo user, who has a role at the simulated site only."""
    now, password = timezone.now(), users.random_password()
    user = User.objects.filter(username=DEMO_USER).first()
    if user and (user.is_superuser or user.memberships.filter(site__simulated=False).exists()):
        raise InvalidInput(
            {"--demo": f"A real user is named {DEMO_USER}. Use another GUIDELIFE_DATA_DIR for the demo."}
        )
    if site := Site.objects.filter(simulated=True).first():
        axes = {axis.tag: axis for axis in site.axes.prefetch_related("meters")}
        _send_readings({plan: axes[plan.tag] for plan in plans() if plan.tag in axes and plan.tag not in SILENT}, now)
    else:
        site = _build(now)
    user = user or users.create_user(SIMULATOR, DEMO_USER, password)
    users.set_password(SIMULATOR, user, password)
    users.set_role(SIMULATOR, user, site.pk, Role.ADMIN)
    return password


def _build(now: datetime) -> Site:
    site = save_site(SIMULATOR, {"code": "DEMO", "name": "Simulated plant", "time_zone": "Europe/Berlin"})
    site.simulated = True
    site.save(update_fields=["simulated"])
    for machine, area in {plan.machine: plan.line.area for plan in plans()}.items():
        save_machine(SIMULATOR, {"site": site.code, "name": machine, "area": area})
    axes = {plan: register_axis(SIMULATOR, _registration(plan, site, now)) for plan in plans()}
    for plan, axis in axes.items():
        _log_work(plan, axis, now)
    _send_readings(axes, now)
    settle([axis.pk for axis in axes.values()])
    for axis in axes.values():
        if axis.tag == RETIRED:
            retire_axis(SIMULATOR, axis, {"reason": "Simulated: the station was taken out."})
    past.enter_prices(SIMULATOR, site)
    # Entering a year's work in seconds opened and closed alerts that the plant never had.
    Alert.objects.filter(axis__site=site).exclude(closed_at=None).delete()
    return site


def _km_per_week(plan: Plan) -> float:
    return calculate(plan.design.request(plan.line.hours_per_week)).km_per_week or 0.0


def _km_per_day(plan: Plan) -> float:
    return _km_per_week(plan) * mean_usage(plan.tag) / 7


def _life(plan: Plan) -> timedelta:
    return (calculate(plan.design.request(plan.line.hours_per_week)).life_km or 0) / _km_per_day(plan) * DAY


def _days(plan: Plan, since: datetime, now: datetime, site: Site) -> list[tuple[datetime, float]]:
    until = now - SILENT.get(plan.tag, timedelta(0))
    return list(daily_km(plan.tag, _km_per_week(plan), local_date(since, site.zone), until, site.zone))


def _registration(plan: Plan, site: Site, now: datetime) -> dict[str, Any]:
    """Tracking began a year ago, on machines that had run for a while."""
    years = random.Random(plan.machine).uniform(0.5, 4)
    initial_km = round(_km_per_week(plan) * 46 * years, -1)
    request = plan.design.request(plan.line.hours_per_week)
    if plan.line.prefix == WEARING:
        years = (now - past.guide_changes(plan.tag, _life(plan), now)[0].at) / YEAR - 1
        initial_km = round(_km_per_day(plan) * 365 * years, -1)
    if plan.tag in LIFE_USED:
        life_km = (initial_km + sum(km for _, km in _days(plan, now - YEAR, now, site))) / LIFE_USED[plan.tag]
        heavier = (plan.design.request(plan.line.hours_per_week, 1 + step / 100) for step in range(2000))
        request = next(each for each in heavier if (calculate(each).life_km or 0) <= life_km)
    if plan.tag == HOT:
        request["duty"]["temperature_c"] = 88
    return request | {
        "tag": plan.tag,
        "site": site.code,
        "machine": plan.machine,
        "description": plan.design.purpose,
        "installed_at": midnight(local_date(now - YEAR * (1 + years), site.zone), site.zone),
        "initial_km": initial_km if plan.design.meter else None,
        "last_lubricated_at": midnight(local_date(now - YEAR, site.zone), site.zone),
        "central_lubrication": plan.tag == CENTRAL,
        "inspection_interval_months": 1 if plan.tag == CENTRAL else None,
        "meter": {"kind": plan.design.meter} if plan.design.meter else None,
    }


def _log_work(plan: Plan, axis: Axis, now: datetime) -> None:
    """The status is worked out once, when the readings have come."""
    history, chance = load_history(axis), random.Random(f"{plan.tag} work")

    def log(kind: str, at: datetime, **more: object) -> ServiceRecord:
        work = {"axis": axis.tag, "kind": kind, "at": at, "done_by": chance.choice(past.CREWS), **more}
        return add_record(SIMULATOR, history, parse(ServiceInput, work))

    lubrication = history.current(now).result.lubrication
    used = LUBRICATION_USED.get(plan.tag, random.Random(plan.tag).uniform(0.05, 0.6))
    limit = (lubrication.interval_months or axis.site.calendar_limit_months) * YEAR / 12
    days = _days(plan, now - YEAR, now, axis.site)
    if plan.tag == CENTRAL:
        for days_ago in range(26, 365, 27):
            log("inspection", now - days_ago * DAY, condition="good")
    else:
        for at in regrease_times(plan.tag, days, lubrication.interval_km or 0, limit, used):
            log("regrease", at, lubricant=lubrication.lubricant, quantity=lubrication.quantity_per_carriage)
    if plan.tag in MISLOGGED:
        void_record(SIMULATOR, log("regrease", now - MISLOGGED[plan.tag]), "Simulated: logged on the wrong axis.")
    if plan.line.prefix == WEARING:
        for change in past.guide_changes(plan.tag, _life(plan), now)[1:]:
            log("replacement", change.at, cause=change.cause, failure_mode=change.failure_mode)
    if plan.tag == REPLACED:
        log("inspection", now - 130 * DAY, condition="rough", notes="Simulated: rough running near the pick position.")
        log("replacement", now - 120 * DAY, cause="planned", notes="Simulated: changed after the inspection.")
    if plan.tag == RETOOLED:
        duty = plan.design.request(plan.line.hours_per_week, 1.3)["duty"]
        revise_duty(SIMULATOR, axis, {"effective_at": now - 150 * DAY, "duty": duty})


def _send_readings(axes: dict[Plan, Axis], now: datetime) -> None:
    rows: dict[int, list[Row]] = {}
    for plan, axis in axes.items():
        meter = meter_in_use(axis)
        if meter is None or meter.kind != plan.design.meter:
            continue
        worth, count, own = Worth(meter, load_history(axis)), meter.cursor_value or 0.0, []
        for at, km in _days(plan, meter.latest_at + DAY if meter.latest_at else now - YEAR, now, axis.site):
            count = km / worth(at) + (count if meter.is_counter else 0)
            own.append(Row(0, at, round(count, 0 if meter.kind in ("cycles", "strokes") else 2)))
        if plan.tag == GLITCH and meter.latest_at is None:
            own[-3].value = 0.0  # A controller that reports zero while it boots.
        rows[axis.pk] = own
    take_readings(rows, Tally())
