from django.urls import path

from lifecycle.web.views import calendar, labels, offline, rounds, work

urlpatterns = [
    path("axes/<int:pk>/card/", work.card, name="card"),
    path("axes/<int:pk>/regrease/", work.log, {"kind": "regrease"}, name="regrease"),
    path("axes/<int:pk>/inspection/", work.log, {"kind": "inspection"}, name="inspection"),
    path("axes/<int:pk>/replacement/", work.log, {"kind": "replacement"}, name="replacement"),
    path("axes/<int:pk>/services/<int:service_id>/photo.jpg", work.photo, name="photo"),
    path("machines/<int:pk>/service/", work.whole_machine, name="machine-service"),
    path("labels/", labels.sheet, name="labels"),
    path("rounds/", rounds.round_list, name="rounds"),
    path("rounds/new/", rounds.plan, name="round-new"),
    path("rounds/<int:pk>/", rounds.round_page, name="round"),
    path("rounds/<int:pk>/assign/", rounds.assign, name="round-assign"),
    path("rounds/<int:pk>/close/", rounds.close, name="round-close"),
    path("rounds/<int:pk>/stops/<int:stop_id>/skip/", rounds.skip, name="stop-skip"),
    path("calendar/", calendar.month, name="calendar"),
    path("calendar/subscribe/", calendar.subscribe, name="calendar-subscribe"),
    path("calendar/feed.ics", calendar.feed, name="calendar-feed"),
    path("manifest.webmanifest", offline.manifest, name="manifest"),
    path("service-worker.js", offline.service_worker, name="service-worker"),
    path("offline/", offline.fallback, name="offline"),
]
