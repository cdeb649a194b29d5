"""The model of a tariff rate. A row never changes; a later one for the same date corrects it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from django.db import models

from accounts.models import Division, Utility
from ratemaking import billing
from ratemaking.billing import Block, Charge, Hours, Ratchet, Season, names, wording
from ratemaking.billing.succession import Payer, are_rivals
from ratemaking.rounding import rounded
from ratemaking.steps import Source
from tariffs.models.sources import NotifiedRate, PrimeRate, RateSource, SourcedRate

__all__ = ["Basis", "NotifiedRate", "PrimeRate", "Rate", "RateSource", "SourcedRate", "VolumeUnit"]

# The components that a gas cost audit reads. A tariff has a PGA rate, or a GCA and an RA.
PGA, GCA, RA, ACA = "PGA", "GCA", "RA", "ACA"
GAS_COST = {
    PGA: "Purchased Gas Adjustment",
    GCA: "Gas Charge Adjustment",
    RA: "Refund Adjustment",
    ACA: "Actual Cost Adjustment",
}


class Basis(models.TextChoices):
    VOLUMETRIC = "volumetric", "Volumetric"
    MONTHLY = "monthly", "Monthly"
    DAILY = "daily", "Daily"
    DEMAND = "demand", "Demand"
    MINIMUM = "minimum", "Minimum bill"
    PERCENT = "percent", "Percentage or tax"


class VolumeUnit(models.TextChoices):
    CCF = "CCF", "CCF"
    THERM = "therm", "therm"
    CUBIC_METRE = "m³", "m³"
    GIGAJOULE = "GJ", "GJ"
    MCF = "Mcf", "Mcf"
    DEKATHERM = "Dth", "Dth"
    KILOWATT_HOUR = "kWh", "kWh"
    THOUSAND_GALLONS = "kgal", "1,000 gallons"


class Series(NamedTuple):
    """The identity of a charge, whose successive prices are separate rates."""

    division_id: int | None
    customer_class: str
    service: str
    component: str
    basis: str
    rider: bool
    block: str = ""
    season: str = ""
    hours: str = ""


class Rate(SourcedRate):
    """A price in dollars, or a percentage. A blank division, class or service means all.

    A rate on a sheet is in effect while that sheet is, and many revisions may show one row.
    """

    # SQLite keeps fifteen digits of it, wherever the point falls.
    value = models.DecimalField(max_digits=22, decimal_places=15)
    utility = models.ForeignKey(Utility, models.PROTECT, related_name="rates")
    division = models.ForeignKey(Division, models.PROTECT, null=True, related_name="rates")
    customer_class = models.CharField(max_length=100, blank=True)
    service = models.CharField(max_length=100, blank=True)
    component = models.CharField(max_length=100)
    rider = models.BooleanField(default=False)
    basis = models.CharField(max_length=10, choices=Basis, default=Basis.VOLUMETRIC)
    # One of `ratemaking.billing.charges.UNITS_OF` its basis.
    unit = models.CharField(max_length=20, blank=True)
    in_cents = models.BooleanField(default=False)
    # Decimal places of a dollar as it was stated, so that 36.440¢ keeps its zero.
    places = models.PositiveSmallIntegerField()
    flow_month = models.DateField(null=True)
    # Only for a rate that was loaded without a sheet.
    effective_on = models.DateField(null=True)
    # Other components whose place it takes, one on each line, as when a factor is divided in two.
    replaces = models.TextField(blank=True)
    # These four are in the billing engine's notation.
    block = models.TextField(blank=True, default="")
    season = models.TextField(blank=True, default="")
    hours = models.TextField(blank=True, default="")
    ratchet = models.TextField(blank=True, default="")
    # The charges that a percentage or a minimum applies to, one on each line. Blank: all.
    charged_on = models.TextField(blank=True, default="")
    last_day = models.DateField(null=True)
    # It applies throughout, though its name suggests a block, a season or a period.
    is_confirmed = models.BooleanField(default=False)

    # Only on a copy that stands for the rate after its last day, or out of its season.
    has_lapsed = False

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.scope, self.applies_to)))

    def get_absolute_url(self) -> str:
        return self.utility.url("rate-history", self.pk)

    @property
    def series(self) -> Series:
        limits = self.block, self.season, self.hours
        # `Delivery, first 50 therms` is the component Delivery, in a block.
        component = names.stem(self.component, self.basis) if any(limits) else self.component
        who = self.division_id, self.customer_class.casefold(), self.service.casefold()
        return Series(*who, component.casefold(), self.basis, self.rider, *limits)

    @property
    def is_limited(self) -> bool:
        return bool(self.block or self.season or self.hours)

    @property
    def family(self) -> tuple[str, ...]:
        """Return the key shared by all the blocks, seasons and periods of its charge."""
        return names.family(self.name, self.basis)

    @property
    def payer(self) -> Payer:
        return Payer(self.customer_class, self.service, self.division.name if self.division else "")

    @property
    def key(self) -> tuple[Series, date | None]:
        """Return the key for which only one rate can be in effect on any date."""
        return self.series, self.flow_month

    @property
    def replaced(self) -> list[str]:
        """List the other components that it ends in its division. A GCA ends a PGA rate."""
        ended = [*self.replaces.splitlines(), *[PGA] * (self.component == GCA)]
        return [name.casefold() for name in ended]

    def succeeds(self, other: "Rate") -> bool:
        """Tell whether it takes the place of `other`.

        It does so in its own series, in one that it replaces, and in any block, season or period
        of its charge that it overlaps.
        """
        if other.series.component in self.replaced:
            return self.division_id in (None, other.division_id) or other.division_id is None
        own, its = self.series, other.series
        if own == its or own[:3] != its[:3] or not any((*own[6:], *its[6:])):
            return own == its
        return self.rider == other.rider and are_rivals(self._terms, other._terms)

    @property
    def name(self) -> str:
        if spelled_out := GAS_COST.get(self.series.component.upper()):
            return f"{spelled_out} ({self.component})"
        return names.charge_name(self.component, self.rider)

    @property
    def applies_to(self) -> str:
        division = self.division.name if self.division else ""
        return ", ".join(filter(None, (division, self.customer_class, self.service)))

    @property
    def charged(self) -> Decimal:
        """Return the amount that a bill adds for each unit. A positive RA is a credit."""
        return -self.value if self.series.component == RA.casefold() else self.value

    @property
    def charge(self) -> Charge:
        """Return it as the billing engine's `Charge`, with this rate as the `reference`."""
        source = self.given.source if self.source_id else Source()
        price = rounded(self.charged, self.places)
        return replace(self._terms, price=price, source=source, reference=self)

    @property
    def _terms(self) -> Charge:
        notation = self.block, self.season, self.hours, self.ratchet, self.charged_on
        return _unpriced(self.name, self.basis, self.unit, *notation, self.last_day)

    @property
    def doubt(self) -> str:
        """Explain why its name suggests a block, season or period that it lacks, if it does."""
        return "" if self.is_confirmed else names.doubt_about(self._terms)

    @property
    def per(self) -> str:
        return wording.per_words(self._terms)

    @property
    def scope(self) -> str:
        """Describe its block, season and hours. Most rates have none."""
        return ", ".join(wording.scope_words(self._terms))

    @property
    def conditions(self) -> str:
        """Describe its ratchet, its last day and any other conditions."""
        return ", ".join(wording.condition_words(self._terms))

    @property
    def terms(self) -> str:
        """Return the words that follow its name in a table."""
        return self.terms_with("")

    def terms_with(self, usage_unit: str) -> str:
        """Give `terms`, naming the unit of any usage that a fixed charge covers."""
        words = wording.term_words(self._terms, usage_unit)
        is_credit = self.series.component == RA.casefold()
        return ", ".join(f"credited {w}" if is_credit and w == self.per else w for w in words)

    @property
    def dollars(self) -> Decimal:
        """Return its value in dollars, with the decimal places that the tariff states."""
        return rounded(self.value, self.places)

    @property
    def stated(self) -> Decimal:
        """Return the figure that a sheet shows, in cents if the rate is stated in cents."""
        return self.dollars.scaleb(2) if self.in_cents else self.dollars

    @property
    def written(self) -> str:
        digits = f"{abs(self.stated):,f}"
        figure = f"{digits}¢" if self.in_cents else f"${digits}"
        figure = f"{digits}%" if self.basis == Basis.PERCENT else figure
        return f"({figure})" if self.value < 0 else figure


def _billed_as(component: str) -> str:
    short = component.upper()
    return f"{GAS_COST[short]} ({short})" if short in GAS_COST else component


@lru_cache(maxsize=4096)
def _unpriced(
    name: str,
    basis: str,
    unit: str,
    block: str,
    season: str,
    hours: str,
    ratchet: str,
    charged_on: str,
    last_day: date | None,
) -> Charge:
    return Charge(
        name,
        billing.Basis(basis),
        Decimal(0),
        unit,
        Block.parse(block) if block else None,
        Season.parse(season) if season else None,
        Hours.parse(hours) if hours else None,
        Ratchet.parse(ratchet) if ratchet else None,
        tuple(map(_billed_as, charged_on.splitlines())),
        last_day=last_day,
    )
