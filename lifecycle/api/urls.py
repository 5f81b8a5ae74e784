from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from lifecycle.api import alerts, calculation, fleet, influx, reports, schema, tracking  # noqa: F401  Registers schema.

app_name = "api"
router = SimpleRouter()
router.register("sites", fleet.SiteViewSet, "site")
router.register("machines", fleet.MachineViewSet, "machine")
router.register("axes", fleet.AxisViewSet, "axis")
router.register("guide-types", calculation.GuideTypeViewSet, "guide-type")
router.register("batches", tracking.BatchViewSet, "batch")
router.register("services", tracking.ServiceViewSet, "service")
router.register("alerts", tracking.AlertViewSet, "alert")

urlpatterns = [
    path("", include(router.urls)),
    *alerts.urlpatterns,
    *influx.urlpatterns,
    *reports.urlpatterns,
    path("readings/", tracking.ReadingsView.as_view(), name="readings"),
    path("sizing/", calculation.SizingView.as_view(), name="sizing"),
    path("selection/", calculation.SelectionView.as_view(), name="selection"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
]
