"""What each role may do at a site."""

from enum import StrEnum

from django.db import models


class Role(models.TextChoices):
    VIEWER = "viewer"
    GATEWAY = "gateway"
    TECHNICIAN = "technician"
    PLANNER = "planner"
    ADMIN = "admin"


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
