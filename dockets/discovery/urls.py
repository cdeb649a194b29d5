from django.urls import URLPattern, URLResolver, include, path

from dockets.discovery import views

_request = [
    path("", views.data_request, name="discovery-request"),
    path("set/", views.requests, name="discovery-set"),
    path("answers/<int:answer>/files/<int:file>/", views.produced_file, name="discovery-file"),
    path("withdraw/", views.withdraw, name="discovery-withdraw"),
    path("extend/", views.extend, name="discovery-extend"),
    path("file/", views.file_in_record, name="discovery-record"),
    path("compel/", views.compel, name="discovery-compel"),
]

docket_patterns: list[URLPattern | URLResolver] = [
    path("", views.requests, name="discovery"),
    path("new/", views.ask, name="discovery-ask"),
    path("new-set/", views.ask, {"as_set": True}, name="discovery-ask-set"),
    path("time/", views.terms, name="discovery-terms"),
    path("<int:serial>/", include(_request)),
]
