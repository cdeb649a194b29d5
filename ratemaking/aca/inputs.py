"""The inputs of an audit. A month is its first day, and an interest rate is an annual percent."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from common.spreadsheets import Question
from ratemaking.aca.bills.results import BillResults
from ratemaking.aca.definitions import COST, Definition, Factor
from ratemaking.aca.results import DroppedLine, Kind, account_title
from ratemaking.steps import Given


@dataclass(frozen=True)
class ClassRow:
    """What one class of customer adds to a month, by the names of `LedgerMonth`'s figures."""

    name: str
    figures: dict[str, Given]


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
    # The class that a month's only row names, if it names one.
    customer_class: str = ""
    # Where the month has several rows. The figures above are then their sums, and a rate is
    # given only if they share it.
    classes: tuple[ClassRow, ...] = ()
    # The definition's further lines, by key. A class's are among its `figures`.
    lines: dict[str, Given] = field(default_factory=dict)
    # Where the ledger gives the two rates billed only as their sum.
    billed_rate: Given | None = None

    def figure(self, key: str) -> Given | None:
        """One of the figures above, or of the further lines, by its name."""
        found = self.lines.get(key) or getattr(self, key, None)
        return found if isinstance(found, Given) else None


@dataclass(frozen=True)
class Account:
    """A division's account, or one of its sub-accounts: consecutive months, oldest first."""

    division: str
    months: tuple[LedgerMonth, ...]
    # The sub-account. Blank where the division has only one account.
    name: str = ""
    # Which of `beginning`, `interest` and `ending` the ledger does not state month by month. The
    # reader carried those balances forward and took the interest as zero, so they prove nothing.
    unstated: tuple[str, ...] = ()
    # Whether the sub-account is that of one class of customer, and is named for it.
    is_class: bool = False

    @property
    def title(self) -> str:
        return account_title(self.division, self.name)


@dataclass(frozen=True)
class Ledger:
    """A filing's accounts, which all cover the same months."""

    accounts: tuple[Account, ...]
    # What the reader skipped or interpreted, for the filer to confirm.
    notes: tuple[str, ...] = ()
    # Questions that did not stop the reading, though an answer could change it.
    questions: tuple[Question, ...] = ()
    # What its volumes count and its rates are charged for. Blank where nothing says.
    unit: str = ""
    # What an auditor should look into in the workbook's formulas.
    leads: tuple[str, ...] = ()

    @property
    def months(self) -> list[date]:
        return [row.month for row in self.accounts[0].months]


@dataclass(frozen=True)
class TariffRate:
    """A division's rates from `effective` until its next rates take effect."""

    division: str
    effective: date
    # A tariff may state a sub-account's factor without its share of the rate for current cost.
    pga_rate: Given | None
    aca_rate: Given
    # Blank for every class that has no rates of its own.
    customer_class: str = ""
    # Blank where the rates are those of the whole account.
    account: str = ""
    # The factor is the one that an order set, which the tariff on file does not show.
    ordered: bool = False
    # Why billing cannot be tested from this day, as when a rate has blocks. The figures are void.
    untested: str = ""


@dataclass(frozen=True)
class Invoice:
    division: str
    month: date
    supplier: str
    number: str
    amount: Given
    # Commodity, transportation, demand or surcharge, as the list writes it.
    kind: str = ""
    # The name of the uploaded copy of the invoice.
    file: str = ""
    # The sub-account that the list names, if it names one.
    account: str = ""


@dataclass(frozen=True)
class Adjustment:
    """An auditor's own monetary finding, or the part of one that falls in a division and month.

    `amount` is the effect on the balance, so a disallowed cost is negative. It joins the month's
    audited `line`, and the interest on it joins the finding on interest. Parts share a `key`,
    which has no dot. The figures are `<division>.adjustment.<key>` and `combined.adjustment.<key>`.
    """

    key: str
    label: str
    division: str
    month: date
    amount: Given
    account: str = ""
    line: str = COST


@dataclass(frozen=True)
class Vouching:
    """An untested amount that an auditor supported by hand. It lapses if the amount changes."""

    division: str
    account: str
    # As in `Untested.item`.
    item: str
    month: date
    amount: Decimal


@dataclass(frozen=True)
class Rules:
    """The choices that a commission's profile can change."""

    factor_places: int = 4
    tolerance_amount: Decimal = Decimal("1.00")
    tolerance_share: Decimal = Decimal("0.001")
    rounding_allowance: Decimal = Decimal("1.00")
    bill_tolerance: Decimal = Decimal("0.01")


@dataclass(frozen=True)
class AuditInputs:
    """Everything that decides an audit's result. Divisions are spelled as in the ledger.

    `opening` and `projected_volume` are by `Account.title`, which is the division's name where it
    has one account.
    """

    ledger: Ledger
    prime: dict[date, Given]
    # Rates that the commission notified, by the quarter's first month. They replace the mean.
    notified: dict[date, Given] = field(default_factory=dict)
    tariff: tuple[TariffRate, ...] = ()
    opening: dict[str, Given] = field(default_factory=dict)
    invoices: tuple[Invoice, ...] = ()
    projected_volume: dict[str, Given] = field(default_factory=dict)
    rules: Rules = Rules()
    adjustments: tuple[Adjustment, ...] = ()
    # Kinds on which the account stands as filed; the result has no finding of these kinds.
    # With interest withdrawn, all interest stands as filed, so the other findings bear none.
    withdrawn: tuple[Kind, ...] = ()
    # From `ratemaking.aca.bills.examination.examine_bills`, made with the same tariff.
    bills: BillResults | None = None
    # Without one, the account is Tennessee's, and its factor has `rules.factor_places`.
    definition: Definition | None = None
    dropped: tuple[DroppedLine, ...] = ()
    vouched: tuple[Vouching, ...] = ()
    # Divisions that also serve another state. Without system usage, their cost is not tested.
    shared: tuple[str, ...] = ()

    @property
    def effective_definition(self) -> Definition:
        return self.definition or Definition(factor=Factor(places=self.rules.factor_places))
