"""Reads of the fleet, each within the caller's sites."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import folded
from lifecycle.fleet.models import Axis, Machine, Site
from sizing import InvalidInput


class AxisRef(NamedTuple):
    """For where a hundred thousand axes would take too much memory."""

    pk: int
    site: Site


A = TypeVar("A", Axis, AxisRef)


def sites(actor: Actor, right: Right = Right.VIEW) -> QuerySet[Site]:
    return actor.scope(Site.objects.order_by("name", "pk"), right, by="pk")


def machines(actor: Actor) -> QuerySet[Machine]:
    return actor.scope(Machine.objects.select_related("site"))


def axes(actor: Actor) -> QuerySet[Axis]:
    return actor.scope(Axis.objects.select_related("site", "machine"))


def find_site(actor: Actor, code: str | None, right: Right) -> Site:
    """A site that the caller cannot see is answered as one that does not exist. One's only site needs no code."""
    if code is None:
        found = list(sites(actor, right)[:2])
        if len(found) != 1:
            raise InvalidInput({"site": _("Give the code of the site.")})
        return found[0]
    site = sites(actor).filter(code_key=folded(code)).first()
    if site is None:
        raise InvalidInput({"site": _("There is no site with the code %(code)s.") % {"code": code}})
    actor.require(right, site.pk)
    return site


def pick_axis(candidates: Iterable[A], tag: str, site_code: str | None) -> A:
    """The one axis meant, of those with this tag that the caller can see."""
    found = [axis for axis in candidates if site_code is None or axis.site.code_key == folded(site_code)]
    if not found:
        cause = (
            _("There is no axis tagged %(tag)s at %(site)s.") if site_code else _("There is no axis tagged %(tag)s.")
        )
        raise InvalidInput({"axis": cause % {"tag": tag, "site": site_code}})
    if len(found) > 1:
        codes = ", ".join(sorted(axis.site.code for axis in found))
        cause = _("The tag %(tag)s exists at several sites (%(codes)s): give the site.")
        raise InvalidInput({"site": cause % {"tag": tag, "codes": codes}})
    return found[0]


def find_axis(actor: Actor, tag: str, site_code: str | None = None) -> Axis:
    return pick_axis(axes(actor).filter(tag_key=folded(tag)), tag, site_code)
