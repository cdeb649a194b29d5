from django.urls import path

from tariffs import views

commission_patterns = [
    path("rate-files/<int:pk>/<str:name>", views.rate_file, name="rate-file"),
    path("utilities/<slug:slug>/gas-cost-rates/", views.utility_rates, name="gas-cost-rates"),
    path("utilities/<slug:slug>/gas-cost-rates/load/", views.load_rates, name="load-rates"),
]
