from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone


class Site(models.Model):
    code = models.CharField(max_length=40)
    code_key = models.TextField(unique=True)
    name = models.CharField(max_length=200)
    time_zone = models.CharField(max_length=64)
    calendar_limit_months = models.PositiveSmallIntegerField(default=36)
    blind_limit_months = models.PositiveSmallIntegerField(default=12)
    regrease_warning_percent = models.PositiveSmallIntegerField(default=80)
    life_warning_percent = models.PositiveSmallIntegerField(default=80)
    simulated = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def regrease_warning(self) -> float:
        return self.regrease_warning_percent / 100

    @property
    def life_warning(self) -> float:
        return self.life_warning_percent / 100


class Machine(models.Model):
    site = models.ForeignKey(Site, models.PROTECT, related_name="machines")
    name = models.CharField(max_length=200)
    name_key = models.TextField()
    area = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "name_key"], name="one_machine_name_a_site")]

    def __str__(self) -> str:
        return self.name


class Axis(models.Model):
    """`initial_km` and `last_lubricated_at` are the past of an axis that ran before it was registered."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="axes")
    machine = models.ForeignKey(Machine, models.PROTECT, null=True, related_name="axes")
    tag = models.CharField(max_length=200)
    tag_key = models.TextField()
    description = models.CharField(max_length=200, blank=True)
    installed_at = models.DateTimeField()
    initial_km = models.FloatField(null=True)
    last_lubricated_at = models.DateTimeField(null=True)
    registered_at = models.DateTimeField(default=timezone.now)
    central_lubrication = models.BooleanField(default=False)
    inspection_interval_months = models.FloatField(null=True, help_text="With central lubrication.")
    retired_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tag_key", "site"], name="one_tag_a_site")]

    def __str__(self) -> str:
        return self.tag

    def get_absolute_url(self) -> str:
        return reverse("axis", args=[self.pk])


class Named(models.Model):
    """Something that a site keeps under a name."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    name_key = models.TextField()
    saved_at = models.DateTimeField(auto_now=True)
    saved_by = models.CharField(max_length=250)

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["site", "name_key"], name="one_%(class)s_name_a_site")]

    def __str__(self) -> str:
        return self.name


class GuideType(Named):
    """A guide of another make in a site's library. `spec` is a sizing request's `guide`."""

    spec = models.JSONField()


class Calculation(Named):
    request = models.JSONField()
    extras = models.JSONField(default=dict, help_text="The library type and the requirement that went with it.")

    def get_absolute_url(self) -> str:
        return reverse("calculation", args=[self.pk])


class FittedGuide(models.Model):
    """`spec` is a sizing request without its duty. The first guide has no date: it came with the axis."""

    axis = models.ForeignKey(Axis, models.CASCADE, related_name="guides")
    fitted_at = models.DateTimeField(null=True)
    spec = models.JSONField()
    guide_type = models.ForeignKey(GuideType, models.PROTECT, null=True, related_name="fitted")
    voided_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Guide of axis {self.axis_id}"


class DutyRevision(models.Model):
    """A revision without a date holds from the installation. A correction voids the one that it replaces."""

    axis = models.ForeignKey(Axis, models.CASCADE, related_name="revisions")
    effective_at = models.DateTimeField(null=True)
    duty = models.JSONField()
    recorded_at = models.DateTimeField(default=timezone.now)
    recorded_by = models.CharField(max_length=250)
    voided_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Duty of axis {self.axis_id}"
