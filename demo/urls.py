"""The routes of the demonstration's pages."""

from django.urls import path

from demo import views

site_patterns = [
    path("demo/", views.guide, name="demo"),
    path("demo/sign-in/", views.sign_in, name="demo-sign-in"),
    path("demo/try-sample/", views.try_sample, name="demo-try-sample"),
    path("demo/mail/", views.mailbox, name="demo-mail"),
    path("demo/sample-ledger.csv", views.ledger, name="demo-ledger"),
]
