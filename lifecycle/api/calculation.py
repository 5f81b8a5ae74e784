"""Calculations, which store nothing."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

import sizing
from lifecycle.accounts.roles import Right
from lifecycle.api.access import Scoped
from lifecycle.api.parsers import fields_of


class SizingView(Scoped, APIView):
    write_right = Right.VIEW

    @extend_schema(request=sizing.Request, responses=sizing.Result)
    def post(self, request: Request) -> Response:
        return Response(sizing.calculate(fields_of(request)).as_dict())
