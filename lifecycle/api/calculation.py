"""Calculations, and the library of guide types."""

from dataclasses import asdict

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView
from rest_framework.viewsets import ReadOnlyModelViewSet

import sizing
from lifecycle.accounts.roles import Right
from lifecycle.api import filters, serializers
from lifecycle.api.access import Scoped
from lifecycle.api.parsers import fields_of
from lifecycle.fleet import library
from lifecycle.fleet.models import GuideType
from lifecycle.workflows.library import save_guide_type


class SizingView(Scoped, APIView):
    write_right = Right.VIEW

    @extend_schema(request=sizing.Request, responses=sizing.Result)
    def post(self, request: Request) -> Response:
        return Response(sizing.calculate(fields_of(request)).as_dict())


class SelectionView(Scoped, APIView):
    write_right = Right.VIEW

    @extend_schema(request=sizing.Requirement, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        """The LLS and LLT carriages that meet a duty, smallest first."""
        found = [
            {"designation": each.designation, "min_rail_length_mm": each.min_rail_length_mm}
            | {name: getattr(each.result, name) for name in ("life_km", "life_h", "static_safety", "assumptions")}
            | {"lubrication": asdict(each.result.lubrication)}
            for each in sizing.select(fields_of(request))
        ]
        return Response({"results": found, "next": None})


class GuideTypeViewSet(Scoped, ReadOnlyModelViewSet[GuideType]):
    serializer_class = serializers.GuideTypeSerializer
    filterset_class = filters.NamedFilter

    def get_queryset(self) -> QuerySet[GuideType]:
        return library.guide_types(self.actor)

    @extend_schema(request=library.GuideTypeInput)
    def create(self, request: Request) -> Response:
        return Response(self.get_serializer(save_guide_type(self.actor, fields_of(request))).data, 201)

    @extend_schema(request=library.GuideTypeInput)
    def update(self, request: Request, pk: str) -> Response:
        """Corrects every axis that has this type."""
        guide_type = save_guide_type(self.actor, fields_of(request, ignoring=("id",)), self.get_object())
        return Response(self.get_serializer(guide_type).data)

    def destroy(self, request: Request, pk: str) -> Response:
        library.delete_named(self.actor, self.get_object())
        return Response(status=204)
