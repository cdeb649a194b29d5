"""The routes for uploading, filing and amending a ledger, and for quarterly reports."""

from django.urls import path

from filings.aca import reading_views, views

commission_patterns = [
    path("utilities/<slug:slug>/aca/", views.upload, name="upload-ledger"),
    path("utilities/<slug:slug>/aca/forget/", views.forget, name="forget-answers"),
    path("utilities/<slug:slug>/aca/reading/", reading_views.remap, name="map-ledger"),
    path("utilities/<slug:slug>/aca/quarterly/", views.quarterly, name="report-balances"),
    path("ledgers/<uuid:pk>/", views.check, name="check-ledger"),
    path("ledgers/<uuid:pk>/reading/", reading_views.of_draft, name="ledger-reading"),
    path("ledgers/<uuid:pk>/papers/", views.papers, name="ledger-papers"),
    path("ledgers/<uuid:pk>/papers/<int:paper>/remove/", views.remove, name="remove-paper"),
    path("ledgers/<uuid:pk>/discard/", views.discard, name="discard-ledger"),
    path("ledgers/<uuid:pk>/receipt/", views.receipt, name="aca-receipt"),
    path("dockets/<docket:number>/aca/amend/", views.amend, name="amend-ledger"),
    path("dockets/<docket:number>/aca/changes/<int:entry>/", views.changed, name="aca-changes"),
    path(
        "dockets/<docket:number>/aca/reading/<int:entry>/",
        reading_views.of_filing,
        name="aca-reading",
    ),
]
