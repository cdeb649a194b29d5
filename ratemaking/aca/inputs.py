"""What an ACA audit takes. Months are first days; interest rates are percents a year."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ratemaking.steps import Given


@dataclass(frozen=True)
class LedgerMonth:
    month: date
    beginning: Given
    sales_volume: Given
    gas_cost: Given
    recovered: Given
    interest: Given
    ending: Given
    invoiced_cost: Given | None = None
    # Present where the system also serves another state. Never zero.
    system_usage: Given | None = None
    pga_rate: Given | None = None
    aca_rate: Given | None = None
    interest_rate: Given | None = None
    supplier_refunds: Given | None = None
    other_adjustments: Given | None = None


@dataclass(frozen=True)
class Account:
    """One division's deferred gas cost account: consecutive months, oldest first."""

    division: str
    months: tuple[LedgerMonth, ...]


@dataclass(frozen=True)
class Ledger:
    """A filing's accounts, which all cover the same months."""

    accounts: tuple[Account, ...]
    # What the reader passed over or interpreted, for the filer to confirm.
    notes: tuple[str, ...] = ()

    @property
    def months(self) -> list[date]:
        return [row.month for row in self.accounts[0].months]


@dataclass(frozen=True)
class TariffRate:
    """A division's rates from `effective` until its next rates take effect."""

    division: str
    effective: date
    pga_rate: Given
    aca_rate: Given


@dataclass(frozen=True)
class Invoice:
    division: str
    month: date
    supplier: str
    number: str
    amount: Given


@dataclass(frozen=True)
class Rules:
    """The choices that a commission's profile can change."""

    factor_places: int = 4
    tolerance_amount: Decimal = Decimal("1.00")
    tolerance_share: Decimal = Decimal("0.001")
    rounding_allowance: Decimal = Decimal("1.00")


@dataclass(frozen=True)
class AuditInputs:
    """Everything that decides an audit's result. Divisions are spelled as in the ledger."""

    ledger: Ledger
    prime: dict[date, Given]
    # Rates that the commission notified, by the quarter's first month. They replace the mean.
    notified: dict[date, Given] = field(default_factory=dict)
    tariff: tuple[TariffRate, ...] = ()
    opening: dict[str, Given] = field(default_factory=dict)
    invoices: tuple[Invoice, ...] = ()
    projected_volume: dict[str, Given] = field(default_factory=dict)
    rules: Rules = Rules()
