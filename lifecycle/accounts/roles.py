"""What each role may do at a site."""

from enum import StrEnum

from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    GATEWAY = "gateway", _("Gateway")
    TECHNICIAN = "technician", _("Technician")
    PLANNER = "planner", _("Planner")
    ADMIN = "admin", _("Admin")


USER_ROLES = [role for role in Role if role != Role.GATEWAY]  # A gateway is a program, with a token.


class Right(StrEnum):
    VIEW = "view"
    SEND_READINGS = "send_readings"
    SERVICE = "service"
    PLAN = "plan"
    ADMINISTER = "administer"


HOLDERS: dict[Right, tuple[str, ...]] = {
    Right.VIEW: (Role.VIEWER, Role.TECHNICIAN, Role.PLANNER, Role.ADMIN),
    Right.SEND_READINGS: (Role.GATEWAY, Role.TECHNICIAN, Role.PLANNER, Role.ADMIN),
    Right.SERVICE: (Role.TECHNICIAN, Role.PLANNER, Role.ADMIN),
    Right.PLAN: (Role.PLANNER, Role.ADMIN),
    Right.ADMINISTER: (Role.ADMIN,),
}
