"""The results of an audit: its findings, its tests and its workpaper."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from ratemaking.aca import explanations
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.interest_rates import key_of_rate
from ratemaking.steps import Step, Workpaper


class Kind(StrEnum):
    """The kinds of finding, in the order in which a report presents them."""

    OPENING_BALANCE = "opening_balance"
    INVOICE = "invoice"
    ALLOCATION = "allocation"
    RECOVERY = "recovery"
    ARITHMETIC = "arithmetic"
    BILLING = "billing"
    INTEREST = "interest"

    @property
    def label(self) -> str:
        """Give Tennessee's label. `AuditResult.label` gives that of the audited account."""
        return self.label_in(TENNESSEE)

    def phrase_in(self, definition: Definition) -> str:
        """Name the kind as it stands within a sentence."""
        return explanations.in_sentence(self.label_in(definition))

    def label_in(self, definition: Definition) -> str:
        cost = definition.line(COST).label
        return {
            Kind.OPENING_BALANCE: "Opening balance",
            Kind.INVOICE: f"{cost} and invoices",
            Kind.ALLOCATION: f"Allocation of {explanations.in_sentence(cost)}",
            Kind.RECOVERY: definition.line(RECOVERED).label,
            Kind.ARITHMETIC: "Arithmetic",
            Kind.BILLING: "Rates billed",
            Kind.INTEREST: "Interest",
        }[self]


TENNESSEE = Definition()
# The lines of Tennessee's account, by the name that they have in a figure's key.
LINES = TENNESSEE.line_labels

# The key under which the figures of all divisions together are kept.
COMBINED = "combined"


@dataclass(frozen=True)
class Finding:
    """One kind of fault in one division. Its amount is the figure at `key`."""

    kind: Kind
    key: str
    months: tuple[date, ...]


@dataclass(frozen=True)
class Check:
    """One of the audit's tests, and why it could not be made where it was not."""

    name: str
    performed: bool
    remark: str = ""


@dataclass(frozen=True)
class Untested:
    """Entries of one line that no test reached. Their amount is the figure `untested.<item>`."""

    item: str
    line: str
    label: str
    reason: str
    months: tuple[date, ...]


@dataclass(frozen=True)
class DroppedLine:
    """One line of a computed finding, on which the account stands as filed.

    A finding on the opening balance or on interest has one line for an account, with no month.
    With an `amount`, the line is dropped only while its effect on the balance is that amount.
    """

    kind: Kind
    division: str
    account: str = ""
    month: date | None = None
    amount: Decimal | None = None


@dataclass(frozen=True)
class DivisionResult:
    """The audit of a division's account, or of one of its sub-accounts."""

    name: str
    key: str
    findings: tuple[Finding, ...]
    checks: tuple[Check, ...]
    notes: tuple[str, ...]
    # The labels of the auditors' own findings in this division, by their keys.
    adjustments: dict[str, str] = field(default_factory=dict)
    # The sub-account, and the key of its division's totals. Blank without sub-accounts.
    account: str = ""
    division_key: str = ""
    untested: tuple[Untested, ...] = ()
    dropped: tuple[DroppedLine, ...] = ()
    # Whether the sub-account is that of one class of customer, and is named for it.
    is_class: bool = False

    @property
    def title(self) -> str:
        return account_title(self.name, self.account)

    def finding(self, kind: Kind) -> Finding | None:
        return next((finding for finding in self.findings if finding.kind is kind), None)


@dataclass(frozen=True)
class WholeDivision:
    """A division with all of its accounts. Its totals are the figures under `key`."""

    name: str
    key: str
    accounts: tuple[DivisionResult, ...]

    @property
    def has_sub_accounts(self) -> bool:
        return bool(self.accounts[0].account)


@dataclass(frozen=True)
class AuditResult:
    """The result of an audit, in which figures are looked up by key.

    A key reads from the widest part to the narrowest:

    `jellico.2017-04.audited.interest`, `jellico.filed.ending`, `jellico.factor`,
    `combined.difference.gas_cost`, `combined.finding.interest`, `combined.findings`,
    `combined.adjustment.<key>`, `jellico.2017-04.bills.over_billed`, `combined.bills.wrong`.

    `divisions` has an entry for each account. A sub-account's figures are under its own key, as in
    `jellico-demand.factor`. Its division's key then has the totals for the period, such as
    `jellico.filed.ending`, and each class's factor, such as `jellico.class.firm.factor`.
    """

    months: tuple[date, ...]
    divisions: tuple[DivisionResult, ...]
    workpaper: Workpaper
    definition: Definition = field(default_factory=Definition)
    # What sales are counted in, and the factor is charged for. Blank where nothing says.
    unit: str = ""
    # By division and class, the key of the sum of the factors that the class pays.
    class_factor_keys: dict[str, dict[str, str]] = field(default_factory=dict)
    # The orders against which rates were tested, because the tariff on file lagged them.
    orders_ahead_of_tariff: tuple[str, ...] = ()

    def figure(self, *parts: str | date) -> Step:
        return self.workpaper[key_of(*parts)]

    def get(self, *parts: str | date) -> Step | None:
        return self.workpaper.steps.get(key_of(*parts))

    @property
    def kinds(self) -> list[Kind]:
        """The kinds found in any division."""
        return [kind for kind in Kind if self.get(COMBINED, "finding", kind)]

    @property
    def adjustments(self) -> dict[str, str]:
        """The labels of the auditors' own findings in any division, by their keys."""
        return {key: label for each in self.divisions for key, label in each.adjustments.items()}

    def lines(self, scope: str) -> list[str]:
        """The lines that a division's account, or the combined one, uses."""
        return [line for line in self.definition.line_labels if self.get(scope, "filed", line)]

    @property
    def line_labels(self) -> dict[str, str]:
        """Label the lines by key. Interest is among them only if it accrues or was booked."""
        labels = self.definition.line_labels
        if not self.definition.interest.accrues and not self.get(COMBINED, "filed.interest"):
            del labels["interest"]
        return labels

    @property
    def divides_balance(self) -> bool:
        """Tell whether it says how much was tested, which a result of release 0.1.0 does not."""
        return self.get(COMBINED, "tested.ending") is not None

    def line_effect(self, key: str, kind: Kind, month: date | None) -> Step | None:
        """Find the fixed amount of one line of a finding. Interest and billing have none."""
        if kind is Kind.OPENING_BALANCE:
            return self.get(key, "finding", kind)
        return self.get(key, month, "correction", kind) if month else None

    def label(self, kind: Kind) -> str:
        """Name a kind of finding in the account's own words."""
        return kind.label_in(self.definition)

    @property
    def whole_divisions(self) -> list[WholeDivision]:
        """Group the accounts by division, in the ledger's order."""
        groups: dict[tuple[str, str], list[DivisionResult]] = {}
        for each in self.divisions:
            groups.setdefault((each.name, each.division_key or each.key), []).append(each)
        return [WholeDivision(name, key, tuple(own)) for (name, key), own in groups.items()]

    def factor(self, key: str) -> Step | None:
        """Find an account's factor. Where it has none, one of the account's notes says why."""
        return self.get(key, "factor")

    def divisor(self, key: str) -> Step | None:
        """Find the sales or the projection by which an account's factor divides."""
        factor = self.factor(key)
        return self.workpaper.inputs_of(factor)[1] if factor else None

    @property
    def factor_label(self) -> str:
        """Name the factor with its unit, as in `ACA factor per CCF`."""
        return f"{self.definition.words.factor} factor{self.unit and f' per {self.unit}'}"

    def factor_working(self, key: str) -> dict[str, Step]:
        """List an account's sales, its divisor if that differs, and its factor, by their labels."""
        unit = self.unit and f" ({self.unit})"
        labels = {
            "sales_volume": f"Sales volume{unit}",
            "recent_sales": f"Last twelve months{unit}",
            "projected_volume": f"Projected sales{unit}",
            "factor": self.factor_label,
        }
        return {label: step for name, label in labels.items() if (step := self.get(key, name))}

    def class_factors(self, division: str) -> dict[str, Step]:
        """Find what each class of the division so named pays in all, by the name of the class."""
        keys = self.class_factor_keys.get(division, {})
        return {name: self.workpaper[key] for name, key in keys.items()}

    def interest_rate(self, month: date) -> Step | None:
        """Find the annual rate that applies in a month, or None if no interest accrues."""
        key = key_of_rate(self.definition.interest, month)
        return self.get(key) if key else None

    @property
    def balance_rule(self) -> str:
        """Say in a sentence how the balance moves."""
        return explanations.balance_rule(self.definition)

    @property
    def interest_rule(self) -> str:
        """Say how interest accrues. It is blank where none does."""
        return explanations.interest_rule(self.definition.interest)

    @property
    def factor_rule(self) -> str:
        """Say how the factors were computed, with the divisor and the places that were used."""
        factors = [step for each in self.divisions if (step := self.factor(each.key))]
        projected = {step.inputs[1].endswith(".projected_volume") for step in factors}
        places = -int(factors[0].value.as_tuple().exponent) if factors else None
        return explanations.factor_rule(self.definition, self.unit, projected, places)


def account_title(division: str, account: str) -> str:
    """Name an account, as in `Jellico` or, for a sub-account, `Jellico, Demand`."""
    return f"{division}, {account}" if account else division


def key_of(*parts: str | date) -> str:
    """Join the parts of a figure's key, writing a month as `2017-04`."""
    return ".".join(f"{part:%Y-%m}" if isinstance(part, date) else part for part in parts)
