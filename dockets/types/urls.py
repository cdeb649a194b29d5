"""The routes for editing case types and filing types."""

from django.urls import path

from dockets.types import views

commission_patterns = [
    path("administration/case-types/", views.case_types, name="case-types"),
    path("administration/case-types/<slug:key>/", views.case_type, name="case-type"),
    path("administration/new-case-type/", views.case_type, name="new-case-type"),
    path("administration/filing-types/", views.filing_types, name="filing-types"),
    path("administration/filing-types/<slug:key>/", views.filing_type, name="filing-type"),
    path("administration/new-filing-type/", views.filing_type, name="new-filing-type"),
]
