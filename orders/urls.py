from django.urls import URLPattern, include, path

from orders import views

_matter = [
    path("", views.matter_page, name="matter"),
    path("panel/", views.assign, name="assign-panel"),
    path("vote/", views.vote, name="vote"),
    path("issue/", views.issue, name="issue-order"),
    path("draft-order.pdf", views.preview, name="preview-order"),
]

commission_patterns = [path("dockets/<docket:number>/matters/<int:pk>/", include(_matter))]
site_patterns: list[URLPattern] = []
