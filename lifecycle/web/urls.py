from django.contrib.auth.views import LogoutView
from django.urls import path

from lifecycle.web.views import axis_actions, axis_forms, axis_list, axis_page, dashboard, setup, sites, system

urlpatterns = [
    path("", dashboard.dashboard, name="dashboard"),
    path("healthz", system.health, name="health"),
    path("scripts/plotly.js", system.plotly_js, name="plotly"),
    path("setup/", setup.setup, name="setup"),
    path("sign-in/", setup.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", setup.password, name="password"),
    path("axes/", axis_list.axis_list, name="axes"),
    path("axes/new/", axis_forms.register, name="axis-new"),
    path("axes/preview/", axis_forms.preview, name="axis-preview"),
    path("axes/<int:pk>/", axis_page.axis_page, name="axis"),
    path("axes/<int:pk>/edit/", axis_forms.edit, name="axis-edit"),
    path("axes/<int:pk>/delete/", axis_forms.delete, name="axis-delete"),
    path("axes/<int:pk>/regrease/", axis_actions.regrease, name="regrease"),
    path("axes/<int:pk>/services/<int:service_id>/void/", axis_actions.void_service, name="service-void"),
    path("axes/<int:pk>/duty/<int:revision_id>/void/", axis_actions.void_revision, name="duty-void"),
    path("axes/<int:pk>/readings/new/", axis_actions.add_reading, name="reading-new"),
    path("axes/<int:pk>/readings/held/", axis_actions.review_reading, name="held-review"),
    path("axes/<int:pk>/readings/<int:reading_id>/", axis_actions.review_reading, name="reading-review"),
    path("sites/", sites.site_list, name="sites"),
    path("sites/new/", sites.new_site, name="site-new"),
    path("sites/<int:pk>/edit/", sites.edit_site, name="site-edit"),
    path("sites/<int:pk>/machines/new/", sites.new_machine, name="machine-new"),
    path("machines/<int:pk>/edit/", sites.edit_machine, name="machine-edit"),
    path("machines/<int:pk>/delete/", sites.delete_machine, name="machine-delete"),
]
