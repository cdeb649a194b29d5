"""The site's routes: each package's site-wide ones, then those under a commission."""

from django.urls import URLPattern, URLResolver, include, path

import accounts.tokens.urls
import accounts.urls
import audits.urls
import demo.urls
import dockets.urls
import filings.aca.urls
import filings.advice.urls
import filings.rates.urls
import orders.urls
import tariffs.interest.urls
import tariffs.urls
from config.health import health

commission_patterns: list[URLPattern | URLResolver] = [
    *accounts.urls.commission_patterns,
    *dockets.urls.commission_patterns,
    *tariffs.interest.urls.commission_patterns,
    *tariffs.urls.commission_patterns,
    *filings.aca.urls.commission_patterns,
    *filings.advice.urls.commission_patterns,
    *filings.rates.urls.commission_patterns,
    *audits.urls.commission_patterns,
    *orders.urls.commission_patterns,
]

urlpatterns = [
    path("healthz", health, name="health"),
    path("api/v1/", include("config.api")),
    *accounts.tokens.urls.site_patterns,
    *accounts.urls.site_patterns,
    *dockets.urls.site_patterns,
    *demo.urls.site_patterns,
    path("<commission:commission>/", include(commission_patterns)),
]
