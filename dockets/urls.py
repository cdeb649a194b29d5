from django.urls import URLPattern, URLResolver, include, path

from dockets.following import views as following
from dockets.views import browsing, record, service, work

site_patterns = [
    path("", browsing.home, name="home"),
    path("search/", browsing.search, name="search"),
    path("work/", work.work, name="work"),
]

_docket = [
    path("", record.docket_page, name="docket"),
    path("history/", record.history, name="docket-history"),
    path("entries/<int:entry>/", record.entry_page, name="entry"),
    path("entries/<int:entry>/copies/<int:pk>/posted/", service.posted, name="copy-posted"),
    path("entries/<int:entry>/<int:document>/<str:name>", record.document_file, name="document"),
    path("service-list/", service.service_list, name="service-list"),
    path("service-list/edit/", service.keep_docket_list, name="keep-service-list"),
    path("deadlines/<int:pk>/extend/", work.extend, name="extend-deadline"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("", browsing.commission_home, name="commission"),
    path("dockets/", browsing.docket_list, name="dockets"),
    path("dockets/<docket:number>/", include(_docket)),
    path("confirm/<uuid:key>/", following.confirmation_page, name="confirm"),
    path("numbering/", work.numbering, name="numbering"),
    path("contacts/<int:pk>/remove/", service.remove, name="remove-contact"),
    path("utilities/", browsing.utility_list, name="utilities"),
    path("utilities/<slug:slug>/", browsing.utility_page, name="utility"),
    path("utilities/<slug:slug>/service-list/", service.keep_standing_list, name="standing-list"),
]
