"""The models of tariff books, rates and their sources."""

from tariffs.models.book import (
    Amendment,
    Book,
    Printing,
    RateLine,
    Revision,
    Schedule,
    Sheet,
    Tenure,
)
from tariffs.models.rates import Basis, Rate, VolumeUnit
from tariffs.models.sources import NotifiedRate, PrimeRate, RateSource, Voiding

__all__ = [
    "Amendment",
    "Basis",
    "Book",
    "NotifiedRate",
    "PrimeRate",
    "Printing",
    "Rate",
    "RateLine",
    "RateSource",
    "Revision",
    "Schedule",
    "Sheet",
    "Tenure",
    "Voiding",
    "VolumeUnit",
]
