from django.urls import path

from lifecycle.web.views import imports, meter_care

urlpatterns = [
    path("import/", imports.upload, name="imports"),
    path("import/<int:pk>/", imports.job_page, name="import"),
    path("import/<int:pk>/rejected.csv", imports.rejected, name="import-rejected"),
    path("import/template/", imports.blank, name="import-template"),
    path("axes/export/", imports.export_axes, name="axes-export"),
    path("meters/", meter_care.overview, name="meter-care"),
    path("axes/<int:pk>/readings/", meter_care.reading_list, name="readings"),
    path("axes/<int:pk>/readings/new/", meter_care.add_reading, name="reading-new"),
    path("axes/<int:pk>/meters/swap/", meter_care.swap, name="meter-swap"),
    path("axes/<int:pk>/meters/<int:meter_id>/review/", meter_care.review, name="review"),
]
