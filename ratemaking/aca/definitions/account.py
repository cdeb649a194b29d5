"""A deferred account as data: its lines, its sub-accounts, its interest and its factor."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Literal

from common.months import month_name
from ratemaking.aca.definitions.words import Part, Words

# Every account has these two lines, whatever it calls them. Their keys are in figures' keys.
COST, RECOVERED = "gas_cost", "recovered"

MAX_LINES = 24
MAX_ACCOUNTS = 12
MAX_RATES = 600
MAX_PLACES = 8
_MAX_NAMES = 50
_LONGEST_NAME = 80
_HIGHEST_RATE = 50
_KEY = re.compile(r"[a-z][a-z0-9_]{0,39}")
# A ledger's other columns and a month's other figures go by these names.
_TAKEN_KEYS = {
    *("division", "account", "class", "classes", "customer_class", "month", "lines"),
    *("beginning", "before_interest", "idle_interest", "interest", "interest_rate", "ending"),
    *("sales_volume", "system_usage", "invoiced_cost", "invoiced_lines", "pga_rate", "aca_rate"),
    *("billed_rate", "figure"),
}
_BEGINNING = {"beginning": "Beginning balance"}
_ENDING = {"interest": "Interest", "ending": "Ending balance"}


def name_key(name: str) -> str:
    """Normalize a name for comparison, so that `Non-firm` and `NON FIRM` are the same."""
    return "".join(filter(str.isalnum, name.casefold())) or name.strip()


def _require(holds: object, message: str) -> None:
    # msgspec reports a ValueError with the place of the table that raised it.
    if not holds:
        raise ValueError(message)


def _require_names(what: str, *names: str) -> None:
    _require(len(names) <= _MAX_NAMES, f"{what} is given more than {_MAX_NAMES} times.")
    for name in names:
        _require(name.strip(), f"{what} cannot be blank.")
        _require(
            len(name) <= _LONGEST_NAME and name.isprintable(),
            f"{what} must be one line of at most {_LONGEST_NAME} characters.",
        )


def _require_distinct(what: str, names: Iterable[str]) -> None:
    counts: Counter[str] = Counter()
    for name in names:
        counts[name_key(name)] += 1
        _require(counts[name_key(name)] == 1, f"The {what} “{name}” is used twice.")


def _require_rate(rate: Decimal) -> None:
    rate = Decimal(rate)
    _require(
        rate.is_finite()
        and 0 <= rate <= _HIGHEST_RATE
        and -int(rate.as_tuple().exponent) <= MAX_PLACES,
        f"An interest rate is an annual percentage from 0 to {_HIGHEST_RATE} with at most "
        f"{MAX_PLACES} decimals, such as 7.50. It cannot be {rate}.",
    )


class Line(Part, frozen=True):
    """One kind of entry that moves the balance. A positive balance is owed to the utility."""

    key: str
    label: str
    # 1 where a positive amount raises the balance, and -1 where it lowers it.
    sign: Literal[1, -1] = 1
    # Whether suppliers' invoices support it.
    invoiced: bool = False
    # Other headings under which a ledger may have it.
    headings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _require(
            _KEY.fullmatch(self.key),
            f"The key “{self.key}” must begin with a letter, and have at most 40 lowercase "
            "letters, digits and underscores.",
        )
        _require(
            self.key not in _TAKEN_KEYS,
            f"The key “{self.key}” belongs to another figure of the account. Choose another.",
        )
        _require(self.sign in (1, -1), f"The sign of the line “{self.key}” must be 1 or -1.")
        _require_names("A line's label", self.label)
        _require_names("A line's heading", *self.headings)


class SubAccount(Part, frozen=True):
    """A part of the account that has its own balance, sales and factor."""

    name: str
    # The classes or services that pay its factor. With none named, all of them do.
    classes: tuple[str, ...] = ()
    # What the tariff calls its factor, such as DACA.
    component: str = ""
    # The kinds of invoice that support its cost. With none named, it takes those of no other.
    invoice_kinds: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _require_names("A sub-account's name", self.name)
        _require_names("A class", *self.classes)
        _require_names("A kind of invoice", *self.invoice_kinds)

    def is_paid_by(self, customer_class: str) -> bool:
        return not self.classes or name_key(customer_class) in map(name_key, self.classes)


class DatedRate(Part, frozen=True):
    """An annual interest rate, in percent, from the month of `since` until the next begins."""

    since: date
    rate: Decimal

    def __post_init__(self) -> None:
        _require_rate(self.rate)


class Interest(Part, frozen=True):
    """How the balance bears interest, which accrues each month on the average balance."""

    compounding: Literal["monthly", "quarterly", "simple", "none"] = "monthly"
    # `quarterly_prime` is the mean of the prime rate in the 4th, 3rd and 2nd months before the
    # quarter. `monthly_prime` is the month's own. `fixed` uses `rate`, and `dated` uses `rates`.
    basis: Literal["quarterly_prime", "monthly_prime", "fixed", "dated"] = "quarterly_prime"
    rate: Decimal | None = None
    rates: tuple[DatedRate, ...] = ()

    def __post_init__(self) -> None:
        if self.rate is not None:
            _require_rate(self.rate)
        _require(len(self.rates) <= MAX_RATES, f"At most {MAX_RATES} dated rates may be given.")
        _require_distinct("interest rates' month", (month_name(r.since) for r in self.rates))
        if not self.accrues:
            return
        for basis, what, given in (
            ("fixed", "a rate", self.rate is not None),
            ("dated", "a list of rates", bool(self.rates)),
        ):
            _require(given or self.basis != basis, f"The basis “{basis}” needs {what}.")
            _require(
                self.basis == basis or not given,
                f"Interest has {what}, which only the basis “{basis}” uses. "
                "Change the basis, or remove it.",
            )

    @property
    def uses_prime(self) -> bool:
        return self.accrues and self.basis in ("quarterly_prime", "monthly_prime")

    @property
    def accrues(self) -> bool:
        return self.compounding != "none"


class Factor(Part, frozen=True):
    """The rate that clears the balance."""

    # `sales` are those of the last twelve months, unless staff project them.
    divisor: Literal["sales", "projection"] = "sales"
    # What it is charged for, such as CCF or kWh. Blank for the ledger's own unit.
    unit: str = ""
    places: int = 4

    def __post_init__(self) -> None:
        _require(
            0 <= self.places <= MAX_PLACES,
            f"A factor has from 0 to {MAX_PLACES} decimal places, not {self.places}.",
        )
        if self.unit:
            _require_names("The factor's unit", self.unit)


USUAL_LINES = (
    Line(COST, "Gas cost", invoiced=True),
    Line(RECOVERED, "Gas cost recovered", -1),
    Line("supplier_refunds", "Supplier refunds", -1),
    Line("other_adjustments", "Other adjustments"),
)


class Definition(Part, frozen=True):
    """The rules of a deferred account. The defaults are Tennessee's Actual Cost Adjustment."""

    lines: tuple[Line, ...] = USUAL_LINES
    accounts: tuple[SubAccount, ...] = ()
    interest: Interest = Interest()
    factor: Factor = Factor()
    words: Words = Words()

    def __post_init__(self) -> None:
        _require(len(self.lines) <= MAX_LINES, f"An account has at most {MAX_LINES} lines.")
        _require(
            len(self.accounts) <= MAX_ACCOUNTS,
            f"An account has at most {MAX_ACCOUNTS} sub-accounts.",
        )
        _require_distinct("key", (line.key for line in self.lines))
        _require_distinct("label", self.line_labels.values())
        signs = {line.key: line.sign for line in self.lines}
        for key, sign, what in ((COST, 1, "its cost"), (RECOVERED, -1, "its recoveries")):
            _require(
                signs.get(key) == sign,
                f"The account needs a line for {what}, with the key “{key}” and the sign {sign}.",
            )
        _require(
            not self.line(RECOVERED).invoiced,
            f"Suppliers' invoices cannot support the line “{RECOVERED}”.",
        )
        _require_distinct("sub-account name", (each.name for each in self.accounts))
        _require_distinct(
            "tariff component", (each.component for each in self.accounts if each.component)
        )
        _require_distinct(
            "kind of invoice", (kind for each in self.accounts for kind in each.invoice_kinds)
        )

    @property
    def line_labels(self) -> dict[str, str]:
        """Label every line that a statement of the account can have, in order, by its key."""
        return _BEGINNING | {line.key: line.label for line in self.lines} | _ENDING

    @property
    def classes(self) -> list[str]:
        """List the classes that the sub-accounts name, each once."""
        named: dict[str, str] = {}
        for each in self.accounts:
            for name in each.classes:
                named.setdefault(name_key(name), name)
        return list(named.values())

    def account(self, name: str) -> SubAccount | None:
        """Find a sub-account by its name, however a ledger spells it."""
        return next((a for a in self.accounts if name_key(a.name) == name_key(name)), None)

    def line(self, key: str) -> Line:
        return next(line for line in self.lines if line.key == key)
