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
from tariffs.models.rates import Basis, NotifiedRate, PrimeRate, Rate, RateSource, VolumeUnit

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
    "VolumeUnit",
]
