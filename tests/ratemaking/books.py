"""Ledgers kept by a bookkeeper who shares no code with the audit: whole cents and fractions."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from common.months import add_months, months_between
from ratemaking.aca.inputs import Account, AuditInputs, Invoice, Ledger, LedgerMonth, TariffRate
from ratemaking.steps import Given, Source


def nearest(value):
    whole = int(abs(value) + Fraction(1, 2))
    return -whole if value < 0 else whole


def given(number, places=2):
    return Given(Decimal(number).scaleb(-places), Source(citation="constructed"))


@dataclass
class Books:
    """Money is in cents, gas rates in hundredths of a cent, interest in hundredths of a percent.

    A slip is a mapping from the month's place in the period to the size of the error.
    """

    sales: list = field(default_factory=lambda: [10_000] * 12)
    invoiced: list = field(default_factory=lambda: [500_000] * 12)
    other_state: int = 0
    opening: int = 100_000
    refunds: int = 0
    pga: int = 4500
    aca: int = -300
    prime: int = 400
    first: date = date(2021, 1, 1)
    slips: dict = field(default_factory=dict)

    def slip(self, kind, n):
        return self.slips.get(kind, {}).get(n, 0)

    @property
    def months(self):
        return [add_months(self.first, n) for n in range(len(self.sales))]

    def rows(self):
        balance = self.opening + self.slip("opening_balance", 0)
        for n, (month, sales) in enumerate(zip(self.months, self.sales, strict=True)):
            invoiced = self.invoiced[n] + self.slip("invoice", n)
            share = Fraction(sales, sales + self.other_state)
            cost = nearest(invoiced * share) + self.slip("allocation", n)
            pga = self.pga + self.slip("billing", n)
            recovered = nearest(Fraction(sales * (pga + self.aca), 100)) + self.slip("recovery", n)
            rate = self.prime + self.slip("interest", n)
            before = balance + cost - recovered - self.refunds
            interest = nearest(Fraction((balance + before) * rate, 2 * 12 * 10_000))
            interest += self.slip("interest_amount", n)
            ending = before + interest + self.slip("arithmetic", n)
            yield LedgerMonth(
                month,
                beginning=given(balance),
                sales_volume=given(sales, 0),
                gas_cost=given(cost),
                recovered=given(recovered),
                interest=given(interest),
                ending=given(ending),
                invoiced_cost=given(invoiced),
                system_usage=given(sales + self.other_state, 0) if self.other_state else None,
                pga_rate=given(pga, 4),
                aca_rate=given(self.aca, 4),
                interest_rate=given(rate),
                supplier_refunds=given(self.refunds) if self.refunds else None,
            )
            balance = ending + self.slip("carry", n)

    def inputs(self):
        prime = months_between(add_months(self.first, -6), self.months[-1])
        return AuditInputs(
            Ledger((Account("North", tuple(self.rows())),)),
            prime=dict.fromkeys(prime, given(self.prime)),
            tariff=(TariffRate("North", self.first, given(self.pga, 4), given(self.aca, 4)),),
            opening={"North": given(self.opening)},
            invoices=tuple(
                Invoice("North", month, "Supplier", f"no. {n}", given(self.invoiced[n]))
                for n, month in enumerate(self.months)
            ),
        )
