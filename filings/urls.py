from django.urls import path

from filings.aca import views as aca

commission_patterns = [
    path("utilities/<slug:slug>/aca/", aca.upload, name="upload-ledger"),
    path("ledgers/<uuid:pk>/", aca.check, name="check-ledger"),
    path("ledgers/<uuid:pk>/discard/", aca.discard, name="discard-ledger"),
    path("ledgers/<uuid:pk>/receipt/", aca.receipt, name="aca-receipt"),
]
