"""What people do with an alert."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import re_path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import ModelSerializer
from rest_framework.viewsets import GenericViewSet

from lifecycle.accounts.roles import Right
from lifecycle.api.access import Scoped
from lifecycle.api.serializers import AlertSerializer
from lifecycle.condition.alerts import alerts
from lifecycle.condition.models import Alert
from lifecycle.notify import handling
from lifecycle.notify.models import Comment


class CommentSerializer(ModelSerializer[Comment]):
    class Meta:
        model = Comment
        fields = ["id", "at", "author", "text"]


class HandlingViewSet(Scoped, GenericViewSet[Any]):
    queryset = Alert.objects.none()
    serializer_class = AlertSerializer
    write_right = Right.SERVICE

    def get_object(self) -> Alert:
        return get_object_or_404(alerts(self.actor), pk=self.kwargs["pk"])

    @extend_schema(request=handling.AcknowledgeInput)
    def acknowledge(self, request: Request, pk: str) -> Response:
        """Stops the escalation. The alert stays open, and is new again if it rises to due."""
        return Response(AlertSerializer(handling.acknowledge(self.actor, self.get_object(), request.data)).data)

    @extend_schema(request=handling.AssignInput)
    def assign(self, request: Request, pk: str) -> Response:
        """Tells the assignee by mail."""
        return Response(AlertSerializer(handling.assign(self.actor, self.get_object(), request.data)).data)

    @extend_schema(request=handling.SnoozeInput)
    def snooze(self, request: Request, pk: str) -> Response:
        """Keeps the alert out of the inbox and of messages until then, or until it rises to due."""
        return Response(AlertSerializer(handling.snooze(self.actor, self.get_object(), request.data)).data)

    @extend_schema(request=handling.CommentInput, responses={201: CommentSerializer})
    def comment(self, request: Request, pk: str) -> Response:
        alert = self.get_object()
        with timezone.override(alert.axis.site.zone):
            return Response(CommentSerializer(handling.comment(self.actor, alert, request.data)).data, 201)

    @extend_schema(responses=CommentSerializer(many=True))
    def comments(self, request: Request, pk: str) -> Response:
        alert = self.get_object()
        page = self.paginate_queryset(Comment.objects.filter(alert=alert))
        with timezone.override(alert.axis.site.zone):
            return self.get_paginated_response(CommentSerializer(page, many=True).data)


METHODS = {"acknowledge": "post", "assign": "post", "snooze": "post", "comment": "post", "comments": "get"}
urlpatterns = [
    re_path(rf"^alerts/(?P<pk>\d{{1,18}})/{name}/$", HandlingViewSet.as_view({method: name}), name=f"alert-{name}")
    for name, method in METHODS.items()
]
