from django.urls import path

from filings.aca import views

commission_patterns = [
    path("utilities/<slug:slug>/aca/", views.upload, name="upload-ledger"),
    path("ledgers/<uuid:pk>/", views.check, name="check-ledger"),
    path("ledgers/<uuid:pk>/discard/", views.discard, name="discard-ledger"),
    path("ledgers/<uuid:pk>/receipt/", views.receipt, name="aca-receipt"),
]
