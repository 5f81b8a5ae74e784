"""Saving a guide type, which corrects every axis that has it."""

from django.db import transaction
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.fleet.history import load_histories, lock_axes
from lifecycle.fleet.library import write_guide_type
from lifecycle.fleet.models import GuideType
from lifecycle.workflows.settling import settle
from sizing import InvalidInput


@transaction.atomic
def save_guide_type(actor: Actor, data: object, guide_type: GuideType | None = None) -> GuideType:
    guide_type = write_guide_type(actor, data, guide_type)
    axes = lock_axes(set(guide_type.fitted.values_list("axis_id", flat=True)))
    for fitted in guide_type.fitted.all():
        fitted.spec["guide"] = guide_type.spec
        fitted.save(update_fields=["spec"])
    for history in load_histories(axes):
        try:
            history.periods  # noqa: B018  Working them out is the check.
        except InvalidInput as error:
            cause = _("These figures do not suit the axis %(tag)s.") % {"tag": history.axis.tag}
            raise InvalidInput({"": f"{cause} {error}"}) from None
    settle([axis.pk for axis in axes])
    return guide_type
