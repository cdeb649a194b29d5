from django.urls import URLPattern

commission_patterns: list[URLPattern] = []
