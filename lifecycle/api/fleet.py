"""Sites, machines and axes."""

from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ReadOnlyModelViewSet

from lifecycle.accounts.roles import Right
from lifecycle.api import filters, serializers
from lifecycle.api.access import Scoped
from lifecycle.api.parsers import fields_of
from lifecycle.common.inputs import folded
from lifecycle.condition.guides import guide_records
from lifecycle.condition.refresh import assess_now
from lifecycle.fleet import selectors, sites
from lifecycle.fleet.history import load_history, lock_axes
from lifecycle.fleet.models import Axis, Machine, Site
from lifecycle.workflows import axes
from lifecycle.workflows.sites import change_site
from sizing import fitting_sheet, what_if
from sizing.errors import unparse
from sizing.sheet import FittingSheet

SITE_EXTRAS = ("id", "simulated")
AXIS_EXTRAS = ("id", "status", "guide_fitted_at", "retired_at")


class SiteViewSet(Scoped, ReadOnlyModelViewSet[Site]):
    serializer_class = serializers.SiteSerializer
    write_right = Right.ADMINISTER
    lookup_value_regex = r"[^/\x00]+"

    def get_queryset(self) -> QuerySet[Site]:
        return selectors.sites(self.actor)

    def get_object(self) -> Site:
        """By id or by code."""
        key = self.kwargs["pk"]
        by_id = key.isascii() and key.isdigit() and len(key) < 19 and self.get_queryset().filter(pk=key).first()
        return by_id or get_object_or_404(self.get_queryset(), code_key=folded(key))

    @extend_schema(request=sites.SiteInput)
    def create(self, request: Request) -> Response:
        return Response(self.get_serializer(sites.save_site(self.actor, fields_of(request))).data, 201)

    @extend_schema(request=sites.SiteInput)
    def update(self, request: Request, pk: str) -> Response:
        site = change_site(self.actor, self.get_object(), fields_of(request, ignoring=SITE_EXTRAS))
        return Response(self.get_serializer(site).data)

    partial_update = update


class MachineViewSet(Scoped, ReadOnlyModelViewSet[Machine]):
    serializer_class = serializers.MachineSerializer
    filterset_class = filters.NamedFilter

    def get_queryset(self) -> QuerySet[Machine]:
        return selectors.machines(self.actor)

    @extend_schema(request=sites.MachineInput)
    def create(self, request: Request) -> Response:
        return Response(self.get_serializer(sites.save_machine(self.actor, fields_of(request))).data, 201)

    @extend_schema(request=sites.MachineInput)
    def update(self, request: Request, pk: str) -> Response:
        machine = sites.save_machine(self.actor, fields_of(request, ignoring=("id",)), self.get_object())
        return Response(self.get_serializer(machine).data)

    partial_update = update

    def destroy(self, request: Request, pk: str) -> Response:
        sites.delete_machine(self.actor, self.get_object())
        return Response(status=204)


class AxisViewSet(Scoped, ReadOnlyModelViewSet[Axis]):
    serializer_class = serializers.AxisSerializer
    filterset_class = filters.AxisFilter

    def get_queryset(self) -> QuerySet[Axis]:
        return selectors.axes(self.actor).select_related("status").prefetch_related("meters")

    def _answer(self, axis: Axis, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=axis.pk)).data, status)

    @extend_schema(request=axes.AxisInput)
    def create(self, request: Request) -> Response:
        return self._answer(axes.register_axis(self.actor, request.data), 201)

    @extend_schema(request=axes.AxisInput)
    def update(self, request: Request, pk: str) -> Response:
        return self._answer(axes.change_axis(self.actor, self.get_object(), fields_of(request, ignoring=AXIS_EXTRAS)))

    @extend_schema(request=axes.AxisInput, description="Any of the fields. Another duty is a revision from now.")
    def partial_update(self, request: Request, pk: str) -> Response:
        axis, changes = self.get_object(), fields_of(request, ignoring=AXIS_EXTRAS)
        with transaction.atomic():
            current = axes.entered_data(load_history(lock_axes([axis.pk])[0]))
            return self._answer(axes.change_axis(self.actor, axis, axes.merged(current, changes)))

    def destroy(self, request: Request, pk: str) -> Response:
        axes.delete_axis(self.actor, self.get_object())
        return Response(status=204)

    @extend_schema(request=axes.DutyInput, responses={201: serializers.DutyRevisionSerializer})
    @action(["POST"], detail=True, filterset_class=None)
    def duty(self, request: Request, pk: str) -> Response:
        revision = axes.revise_duty(self.actor, self.get_object(), request.data)
        return Response(serializers.DutyRevisionSerializer(revision).data, 201)

    @extend_schema(responses=serializers.DutyRevisionSerializer(many=True))
    @duty.mapping.get
    def revisions(self, request: Request, pk: str) -> Response:
        page = self.paginate_queryset(self.get_object().revisions.all())  # type: ignore[arg-type]
        return self.get_paginated_response(serializers.DutyRevisionSerializer(page, many=True).data)

    @extend_schema(request=axes.RetirementInput)
    @action(["POST"], detail=True, filterset_class=None)
    def retire(self, request: Request, pk: str) -> Response:
        """Its alerts close, and its history stays."""
        axes.retire_axis(self.actor, axis := self.get_object(), request.data or {})
        return self._answer(axis)

    @extend_schema(request=None)
    @action(["POST"], detail=True, filterset_class=None)
    def restore(self, request: Request, pk: str) -> Response:
        axes.restore_axis(self.actor, axis := self.get_object())
        return self._answer(axis)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["GET"], detail=True, filterset_class=None)
    def guides(self, request: Request, pk: str) -> Response:
        """Each guide that the axis has had, with the distance that it reached."""
        return Response({"results": list(map(asdict, guide_records(assess_now(self.get_object())))), "next": None})

    def _request(self) -> dict[str, Any]:
        return load_history(self.get_object()).current(timezone.now()).request

    @extend_schema(responses=FittingSheet)
    @action(["GET"], detail=True, filterset_class=None)
    def fitting(self, request: Request, pk: str) -> Response:
        """The fitting sheet, with the spare parts to order."""
        return Response(asdict(fitting_sheet(self._request())))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["GET"], detail=True, url_path="what-if", filterset_class=None)
    def what_if(self, request: Request, pk: str) -> Response:
        options = [asdict(option) | {"request": unparse(option.request)} for option in what_if(self._request())]
        return Response({"results": options, "next": None})
