"""The forecast: regreases, lubricant and replacements in the coming months, with what they cost."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext_lazy as _

from lifecycle.common.times import DAY, local_date
from lifecycle.condition.assessment import Assessment, assess
from lifecycle.condition.facts import load_facts
from lifecycle.fleet.history import load_histories
from lifecycle.reports import cells
from lifecycle.reports import forecast_layout as layout
from lifecycle.reports.content import AMBER, BLUE, GREY, RED, Report, Total, stacked
from lifecycle.reports.models import Price
from lifecycle.reports.options import ForecastOptions
from lifecycle.reports.outlook import coming_work, replacements
from lifecycle.reports.prices import Item, dose_of, needs_of, prices_at
from lifecycle.reports.scope import Days, Scope
from lifecycle.reports.tables import AXIS_ID, Column, Table, place_of

Sums = dict[str, float]


class Forecast:
    def __init__(self, scope: Scope, months: int) -> None:
        self.scope, self.prices = scope, prices_at(scope.sites)
        self.days = Days(min(scope.todays), min(scope.todays) + relativedelta(months=months) - DAY)
        self.longest_lead = max((price.lead_time_days or 0 for price in self.prices.values()), default=0) * DAY
        currencies = sorted({price.currency for price in self.prices.values() if price.currency})
        self.costs = [
            Column(f"cost_{each.lower()}", _("Cost, %(currency)s") % {"currency": each}, "money") for each in currencies
        ]
        self.axes = Table("axes", _("By axis"), *layout.AXES, *self.costs, AXIS_ID)
        self.orders = Table("orders", _("Parts to order"), *layout.ORDERS, *self.costs, AXIS_ID)
        self.later = Table(
            "later_orders", _("To order within the period, for replacements after it"), *layout.ORDERS, AXIS_ID
        )
        self.months: dict[date, Counter[str]] = {month: Counter() for month in self.days.months}
        self.lubricants: dict[Item, Counter[str]] = defaultdict(Counter)
        self.gaps: Counter[str] = Counter()
        self.unpriced: set[Item] = set()

    def add(self, now: Assessment) -> None:
        axis = now.facts.history.axis
        zone, until = axis.site.zone, self.days.at(axis.site)[1]
        own: Counter[str] = Counter()
        first: dict[str, date] = {}
        for work in coming_work(now, until):
            day, sums = local_date(work.at, zone), Counter({str(work.kind): 1})
            first.setdefault("next_replacement_on" if work.kind == "replacements" else "next_lubrication_on", day)
            if work.kind == "regreases":
                sums.update(self._regrease(now, work.first_fill))
            elif work.kind == "replacements":
                for order, cost in self._orders(now, work.at):
                    self._book(order, cost)
                    sums.update(cost)
            own.update(sums)
            self.months[day.replace(day=1)].update(sums)
        for at in replacements(now, until + self.longest_lead):
            for order, _cost in self._orders(now, at) if at >= until else ():
                if order["order_by"] and order["order_by"] <= self.days.last:
                    self.later.add(order, order["order_by"].toordinal())
                    self.gaps[order["remark"]] += 1
        self.gaps.update(no_life=now.life_used is None, no_travel=now.travel.km_per_day is None)
        self.gaps["estimated"] += now.travel.km_per_day is not None and not now.travel.rate_is_measured
        lubricant = "" if axis.central_lubrication else needs_of(now.period.guide.spec).lubricant.name
        self.axes.add(
            place_of(axis) | {"designation": now.result.guide.name, "lubricant": lubricant} | first | _row(own)
        )

    def _priced(self, now: Assessment, item: Item, quantity: float) -> tuple[Price | None, Sums]:
        price = self.prices.get((now.facts.history.axis.site_id, *item.key))
        if price is None or price.amount is None:
            return price, {}
        return price, {f"cost_{price.currency.lower()}": float(price.amount) * quantity / price.pack_size}

    def _regrease(self, now: Assessment, first_fill: bool) -> Sums:
        item, quantity = needs_of(now.period.guide.spec).lubricant, dose_of(now.result, first_fill)
        if quantity is None:
            self.gaps["no_quantity"] += 1
            return {}
        cost = self._priced(now, item, quantity)[1]
        self.unpriced.update(() if cost else [item])
        self.lubricants[item].update(cost | {"regreases": 1, "quantity": quantity})
        return cost | {f"lubricant_{item.unit}": quantity}

    def _orders(self, now: Assessment, at: datetime) -> Iterator[tuple[dict[str, Any], Sums]]:
        axis = now.facts.history.axis
        day = local_date(at, axis.site.zone)
        for item, quantity in needs_of(now.period.guide.spec).spares:
            price, cost = self._priced(now, item, quantity)
            lead_days = price.lead_time_days if price else None
            order = {"replace_on": day, "designation": item.name, "quantity": quantity, "lead_time_days": lead_days}
            order_by = None if lead_days is None else day - lead_days * DAY
            late = order_by and order_by <= local_date(self.scope.now, axis.site.zone)
            remark = "no_lead_time" if order_by is None else "order_now" if late else ""
            yield place_of(axis) | order | {"order_by": order_by, "remark": remark}, cost

    def _book(self, order: dict[str, Any], cost: Sums) -> None:
        self.unpriced.update(() if cost else [Item(order["designation"], "piece")])
        self.gaps[order["remark"]] += 1
        self.orders.add(order | _row(cost), (order["order_by"] or order["replace_on"]).toordinal())

    def report(self) -> Report:
        whole = _row(
            {name: sum(each[name] for each in self.months.values()) for name in set().union(*self.months.values())}
        )
        months = Table("months", _("By month"), *layout.MONTHS, *self.costs)
        lubricants = Table("lubricants", _("Lubricant by product"), *layout.LUBRICANTS, *self.costs)
        for month, sums in self.months.items():
            months.add({"month": month} | _row(sums))
        for item, sums in sorted(self.lubricants.items()):
            lubricants.add({"lubricant": item.name, "unit": item.unit} | _row(sums))
        shown = [each for each in (*layout.WORK, *layout.QUANTITIES, *self.costs) if each.name in whole]
        totals = [Total(each.name, str(each.label), whole[each.name], each.kind) for each in shown]
        totals.append(Total("unpriced_items", str(_("Items without a price")), len(self.unpriced)))
        groups = {cells.month(month): sums for month, sums in self.months.items()}
        services = ("regreases", _("Regreases"), BLUE), ("inspections", _("Inspections"), GREY)
        charts = [
            stacked(_("Lubrication services by month"), _("Services"), groups, *services),
            stacked(_("Replacements by month"), _("Replacements"), groups, ("replacements", "", RED)),
            *(
                stacked(each.label, each.name[-3:].upper(), groups, (each.name, "", AMBER))
                for each in self.costs
                if each.name in whole
            ),
        ]
        has_costs = any(each.name in whole for each in self.costs)
        findings = cells.counted(layout.FINDINGS, self.gaps + Counter(unpriced=len(self.unpriced) * has_costs))
        findings += [str(layout.NO_COSTS)] * bool(self.unpriced and not has_costs)
        findings += [str(layout.MADE_UP)] * self.scope.simulated
        notes = [*map(str, layout.NOTES), *cells.counted(layout.CAVEATS, self.gaps)]
        tables = [self.orders, self.later, lubricants, months]
        return Report(self.scope, str(self.days), totals, findings, charts, self.axes, tables, notes)


def _row(sums: Any) -> Sums:
    """A cost that nothing was priced for stays empty: it is not zero."""
    return {each.name: 0 for each in layout.WORK} | {name: round(value, 6) for name, value in sums.items()}


def forecast(scope: Scope, options: ForecastOptions) -> Report:
    made = Forecast(scope, options.months)
    for axes in scope.chunks(200):
        for facts in load_facts(load_histories(axis for axis in axes if not axis.retired_at)):
            made.add(assess(facts, scope.now))
    return made.report()
