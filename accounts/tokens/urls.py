"""The routes for managing API tokens."""

from django.urls import path

from accounts.tokens import views

site_patterns = [
    path("accounts/tokens/", views.tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", views.revoke, name="revoke-token"),
]
