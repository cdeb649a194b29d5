"""The surcharges and refunds that customers pay or receive under an audit's factors."""

from dataclasses import dataclass
from decimal import Decimal

from common.wording import listed
from ratemaking.aca.definitions import SubAccount
from ratemaking.aca.definitions.account import name_key
from ratemaking.aca.results import AuditResult
from ratemaking.notation import written
from ratemaking.steps import Step


@dataclass(frozen=True)
class Charge:
    """A division's factor, a class's sum of factors, or a sub-account's that has no classes."""

    division: str
    factor: Step
    # The class as the definition names it, and in a sentence. Blank where all pay the same.
    customer_class: str = ""
    customers: str = ""
    # The sub-accounts whose factors it is made of.
    accounts: tuple[str, ...] = ()

    @property
    def direction(self) -> str:
        return direction_of(self.factor.value)

    @property
    def qualifier(self) -> str:
        """` for Firm customers`, ` for the Winter account`, or nothing."""
        if self.customers:
            return f" for {self.customers}"
        return f" for the {self.accounts[0]} account" if self.accounts else ""

    def effect(self, unit: str, *, named: bool) -> str:
        """`a refund of $0.0098 per CCF in Jellico ($0.98 on a bill for 100 CCF)`."""
        where = self.qualifier + f" in {self.division}" * named
        if not (rate := abs(self.factor.value)):
            return f"no adjustment{where}"
        usage = sample_usage(unit)
        return (
            f"{self.direction} of {written(rate, self.factor.unit, places=self.factor.places)} per "
            f"{unit}{where} ({written(rate * usage)} on a bill for {usage:,} {unit})"
        )


def charges_of(result: AuditResult) -> list[Charge]:
    """List the charges of each division. One whose factor is not yet computed has none."""
    definition, charges = result.definition, []
    named = {name_key(name) for name in definition.classes}
    for division in result.whole_divisions:
        by_class = result.class_factors(division.name)
        for name, factor in by_class.items():
            own = name if name_key(name) in named else ""
            paid = tuple(each.name for each in definition.accounts if each.is_paid_by(name))
            customers = f"{own or 'all other'} customers"
            charges.append(Charge(division.name, factor, own, customers, paid))
        charges += [
            Charge(division.name, step, each.account, f"{each.account} customers")
            if each.is_class
            else Charge(division.name, step, accounts=(each.account,) if each.account else ())
            for each in division.accounts
            if not by_class and (step := result.factor(each.key))
        ]
    return charges


def direction_of(factor: Decimal) -> str:
    """Name a factor as a refund, a surcharge or no adjustment."""
    return "no adjustment" if not factor else "a refund" if factor < 0 else "a surcharge"


def payers(account: SubAccount) -> str:
    """Name the customers who pay a sub-account's factor, as in `Firm customers`."""
    return f"{listed(account.classes) or 'all'} customers"


def sample_usage(unit: str) -> int:
    """Return a round figure near a household's monthly use, for a sample bill."""
    return {"kWh": 1000, "Mcf": 10, "Dth": 10}.get(unit, 100)
