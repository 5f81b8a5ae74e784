from django.urls import include, path

from lifecycle.api.metrics import MetricsView

urlpatterns = [
    path("metrics", MetricsView.as_view(), name="metrics"),
    path("api/v1/", include("lifecycle.api.urls")),
    path("", include("lifecycle.web.urls")),
]
handler404 = "lifecycle.api.errors.not_found"
