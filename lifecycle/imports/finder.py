"""Finds the axis that a row means."""

import re

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import folded
from lifecycle.fleet import selectors
from lifecycle.fleet.models import Axis, Site
from lifecycle.imports.fields import plain_spaces
from lifecycle.imports.questions import Choices
from lifecycle.telemetry.meters import meter_in_use
from lifecycle.workflows.machine_logs import find_machine
from sizing import InvalidInput

MAX_REMEMBERED = 100_000


def tag_keys(tag: str) -> list[str]:
    """As written, then with plain spaces. None for a text that no database can hold."""
    return [] if re.search("[\0\ud800-\udfff]", tag) else list(dict.fromkeys(map(folded, (tag, plain_spaces(tag)))))


def sites_named(sites: list[Site], name: str) -> list[Site]:
    """By code, or failing that by name."""
    key = folded(name)
    return [site for site in sites if site.code_key == key] or [site for site in sites if folded(site.name) == key]


class Finder:
    """By tag; with a machine chosen, also by the source keys of its meters."""

    def __init__(self, actor: Actor, right: Right, choices: Choices) -> None:
        self.axes = actor.scope(Axis.objects.select_related("site").prefetch_related("meters"), right)
        self.site = selectors.find_site(actor, choices.site, right).code if choices.site else None
        self.sites = list(selectors.sites(actor, right))
        self.by_source_key: dict[str, Axis] = {}
        self._answers: dict[tuple[str, str | None], Axis | dict[str, str]] = {}
        if choices.machine:
            machine = find_machine(actor, choices.machine, self.site)
            self.site = machine.site.code
            for axis in self.axes.filter(machine=machine):
                if (meter := meter_in_use(axis)) and meter.source_key:
                    self.by_source_key[folded(meter.source_key)] = axis

    def __call__(self, tag: str, site: str | None = None) -> Axis:
        answer = self._answers.get((tag, site)) or self._look_up(tag, site)
        if isinstance(answer, dict):
            raise InvalidInput(answer)
        return answer

    def _look_up(self, tag: str, site: str | None) -> Axis | dict[str, str]:
        answer: Axis | dict[str, str]
        named = sites_named(self.sites, site) if site else []
        code = named[0].code if len(named) == 1 else site or self.site
        try:
            candidates = next(filter(None, (list(self.axes.filter(tag_key=key)) for key in tag_keys(tag))), [])
            answer = self.by_source_key.get(folded(tag)) or selectors.pick_axis(candidates, tag[:200], code)
        except InvalidInput as error:
            answer = error.problems
        if len(self._answers) < MAX_REMEMBERED:
            self._answers[tag, site] = answer
        return answer
