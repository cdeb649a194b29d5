"""A rate that an order sets: how a tariff states it, and where a filing departs from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from accounts.models import Utility
from ratemaking.aca.definitions.account import name_key
from ratemaking.notation import written
from ratemaking.steps import Unit
from tariffs.dated_rates import rates_on
from tariffs.models import Rate
from tariffs.pricing import NewRate

# Kinds of service, for a tariff that does not yet name any.
_SERVICES = ("firm", "nonfirm", "interruptible")


@dataclass(frozen=True)
class OrderedRate:
    """A rate that an order directs a utility to file."""

    component: str
    value: Decimal
    # The page of the figure from which it comes.
    link: str
    # Blank for all of them.
    division: str = ""
    # None where it does not matter whether the tariff calls it a rider.
    rider: bool | None = None
    # Blank for the commission's own unit of volume.
    unit: str = ""
    # The classes or services that pay it. With none named, all of them do.
    payers: tuple[str, ...] = ()
    # Other components whose place it takes.
    replaces: tuple[str, ...] = ()
    # The decimal places to which it was rounded.
    places: int | None = None
    # Whether other classes have a rate of the same name, which this one leaves as it is.
    shares_component: bool = False

    @property
    def name(self) -> str:
        name = f"the {self.component} {'rider' if self.rider else 'rate'}"
        if self.shares_component:
            name = f"the {self.payers[0]} {self.component} rate"
        return f"{name} of {self.division}" if self.division else name

    @property
    def figure(self) -> str:
        return written(self.value, Unit.RATE, places=self.places)

    def stated(
        self, utility: Utility, day: date, tariff: Sequence[Rate] | None = None
    ) -> list[NewRate]:
        """Return the tariff rates that state it, wherever it now appears and for new payers."""
        division = utility.divisions.filter(name=self.division).first()
        tariff = rates_on(utility, day) if tariff is None else tariff
        shared = not division or len(utility.division_names) == 1
        existing = [each for each in tariff if self._is(each) and (each.division or shared)]
        ended = [each for each in tariff if self.ends(each)]
        new = NewRate(
            self.component,
            self.value,
            division,
            rider=bool(self.rider),
            unit=self.unit,
            replaces=tuple(dict.fromkeys(each.component for each in ended)),
            places=self.places,
        )
        rates = [
            replace(
                new,
                value=self._due(each),
                division=each.division,
                customer_class=each.customer_class,
                service=each.service,
                rider=each.rider,
                in_cents=each.in_cents,
            )
            for each in existing
        ]
        return rates + [_for_payer(new, payer, tariff) for payer in self._left_out(existing)]

    def departures(self, filed: Sequence[Rate], usual_unit: str) -> Iterator[str]:
        """Say how the rates of a filing differ from it."""
        unit, stated = self.unit or usual_unit, [each for each in filed if self._is(each)]
        due = f"{self.figure} per {unit}"
        for payer in self._left_out(stated):
            yield f"It does not state {self.name}{payer and f' for {payer}'}, which must be {due}."
        for each in stated:
            if self._due(each) != self.value:
                if each.value:
                    who = each.customer_class or each.service or "all"
                    yield (
                        f"It charges {self.name} to {who} customers, which the order does not "
                        "authorize."
                    )
            elif (each.value, each.unit) != (self.value, unit):
                yield f"It states {self.name} as {each.written} {each.per}, not {due}."

    def ends(self, other: Rate) -> bool:
        """Tell whether it takes the place of a rate that has another name."""
        return other.series.component in map(str.casefold, self.replaces) and self._is_where(other)

    def _is(self, stated: Rate) -> bool:
        same_name = stated.series.component == self.component.casefold()
        if self.shares_component and not _is_for(stated, self.payers[0]):
            return False
        return same_name and self.rider in (None, stated.rider) and self._is_where(stated)

    def _is_where(self, stated: Rate) -> bool:
        return not stated.division or self.division in ("", stated.division.name)

    def _due(self, stated: Rate) -> Decimal:
        pays = not self.payers or any(_is_for(stated, payer) for payer in self.payers)
        return self.value if pays else Decimal(0)

    def _left_out(self, stated: Sequence[Rate]) -> list[str]:
        """List the payers for whom the rate is not stated. An empty string means all customers."""
        if self.payers:
            return [name for name in self.payers if not any(_is_for(r, name) for r in stated)]
        return [] if stated else [""]


def _is_for(stated: Rate, payer: str) -> bool:
    return name_key(payer) in (name_key(stated.customer_class), name_key(stated.service))


def _for_payer(rate: NewRate, payer: str, tariff: Sequence[Rate]) -> NewRate:
    """Assign a rate to a service or a class, as the tariff classifies and spells the payer."""
    classes = {name_key(each.customer_class): each.customer_class for each in tariff}
    services = {name_key(each.service): each.service for each in tariff}
    key = name_key(payer)
    if key in services or (key in _SERVICES and key not in classes):
        return replace(rate, service=services.get(key, payer))
    return replace(rate, customer_class=classes.get(key, payer))
