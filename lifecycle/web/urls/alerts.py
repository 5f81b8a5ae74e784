from django.urls import path

from lifecycle.web.views import alerts, deliveries, destinations, subscriptions

urlpatterns = [
    path("alerts/", alerts.inbox, name="alerts"),
    path("alerts/ticked/", alerts.handle_ticked, name="alerts-ticked"),
    path("alerts/<int:pk>/", alerts.alert_page, name="alert"),
    path("notifications/", destinations.destination_list, name="destinations"),
    path("notifications/new/", destinations.new_destination, name="destination-new"),
    path("notifications/<int:pk>/", destinations.destination_page, name="destination"),
    path("notifications/<int:pk>/edit/", destinations.edit_destination, name="destination-edit"),
    path("notifications/<int:pk>/secret/", destinations.renew_secret, name="destination-secret"),
    path("notifications/<int:pk>/delete/", destinations.delete_destination, name="destination-delete"),
    path("notifications/<int:pk>/sites/<int:site_id>/", subscriptions.edit_subscription, name="subscription"),
    path("notifications/log/", deliveries.delivery_log, name="deliveries"),
    path("notifications/log/<int:pk>/retry/", deliveries.retry, name="delivery-retry"),
    path("my-alert-mails/", subscriptions.own_page, name="subscriptions"),
    path("my-alert-mails/<int:site_id>/", subscriptions.edit_own, name="own-subscription"),
]
