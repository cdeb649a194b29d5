"""The routes for making and reviewing a filing."""

from django.urls import URLPattern, URLResolver, include, path

from dockets.examination.views import removed
from dockets.filing import review_views, views

_submission = [
    path("", views.submission_page, name="submission"),
    path("details/", views.details, name="submission-details"),
    path("files/", views.files, name="submission-files"),
    path("files/confidential/", views.confidential, name="submission-confidential"),
    path("files/<int:file>/", views.file, name="submitted-file"),
    path("files/<int:file>/remove/", views.remove, name="remove-submitted-file"),
    path("files/<int:file>/removed/", removed, name="removed-from-file"),
    path(
        "files/<int:file>/pages/<slug:origin>.webp",
        review_views.page_picture,
        name="submitted-page",
    ),
    path("discard/", views.discard, name="discard-submission"),
    path("correct/", views.correct, name="correct-submission"),
    path("accept/", review_views.accept, name="accept-submission"),
    path("reject/", review_views.reject, name="reject-submission"),
]
_ON_PAPER = {"on_paper": True}

commission_patterns: list[URLPattern | URLResolver] = [
    path("file/", views.start, name="file-new"),
    path("file/on-paper/", views.start, _ON_PAPER, name="paper-new"),
    path("dockets/<docket:number>/file/", views.start, name="file-in-docket"),
    path("dockets/<docket:number>/file/on-paper/", views.start, _ON_PAPER, name="paper-in-docket"),
    path("dockets/<docket:number>/comment/", views.comment, name="comment"),
    path("submissions/<uuid:pk>/", include(_submission)),
]
