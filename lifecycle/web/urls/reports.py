from django.urls import URLPattern, path, re_path

from lifecycle.reports.exports import FORMATS
from lifecycle.reports.kinds import KINDS
from lifecycle.web.views import prices, report_mails, reports

urlpatterns: list[URLPattern] = [
    path("reports/", reports.index, name="reports"),
    path("reports/mails/", report_mails.mail_list, name="report-mails"),
    path("reports/mails/new/", report_mails.new_mail, name="report-mail-new"),
    path("reports/prices/", prices.price_list, name="prices"),
    path("reports/prices/<int:pk>/", prices.edit_price, name="price-edit"),
]
for name in KINDS:
    as_file = rf"^reports/{name}\.(?P<extension>{'|'.join(FORMATS)})$"
    urlpatterns += [
        path(f"reports/{name}/", reports.page, {"name": name}, name=f"report-{name}"),
        re_path(as_file, reports.file, {"name": name}, name=f"report-{name}"),
    ]
