"""The routes of the pages for interest rates."""

from django.urls import path

from tariffs.interest import views

commission_patterns = [
    path("interest-rates/", views.interest_rates, name="interest-rates"),
    path("interest-rates/prime/", views.load_prime_rates, name="load-prime-rates"),
    path("interest-rates/notified/", views.notified_rate, name="notified-rate"),
]
