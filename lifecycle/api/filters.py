from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters

from lifecycle.common.inputs import folded
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.maintenance.models import ServiceRecord


class NameFilter(filters.CharFilter):
    """Matches a name in any case."""

    def filter(self, rows: QuerySet[Any], value: str) -> QuerySet[Any]:
        return rows.filter(**{self.field_name: folded(value)}) if value else rows


class NamedFilter(filters.FilterSet):
    site = NameFilter("site__code_key")
    name = NameFilter("name_key")


class AxisFilter(filters.FilterSet):
    tag = NameFilter("tag_key")
    site = NameFilter("site__code_key")
    machine = NameFilter("machine__name_key")
    state = filters.ChoiceFilter("status__state", choices=AxisStatus.State.choices)


class OfAxisFilter(filters.FilterSet):
    axis = NameFilter("axis__tag_key")
    site = NameFilter("axis__site__code_key")


class ServiceFilter(OfAxisFilter):
    kind = filters.ChoiceFilter(choices=ServiceRecord.Kind.choices)


class AlertFilter(OfAxisFilter):
    open = filters.BooleanFilter("closed_at", "isnull")
    kind = filters.ChoiceFilter(choices=Alert.Kind.choices)
    level = filters.ChoiceFilter(choices=Alert.Level.choices)
