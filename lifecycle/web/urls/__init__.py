from lifecycle.web.urls import accounts, alerts, fleet, imports, language, reports, sources, work

urlpatterns = [
    pattern
    for subject in (accounts, alerts, fleet, imports, language, reports, sources, work)
    for pattern in subject.urlpatterns
]
