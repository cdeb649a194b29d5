"""A run's figures, arranged as the tables that pages, the report and the order share."""

from dataclasses import dataclass
from datetime import date

from audits.account_names import UNDIVIDED, heading_of, phrase_of, where_and_when
from audits.account_names import in_prose as in_prose
from audits.bill_tables import DivisionBills, bill_tables, bill_totals
from audits.charges import Charge, charges_of, direction_of, payers
from audits.coverage_tables import Coverage
from audits.tests_made import Scope as Scope
from audits.tests_made import tests_made
from common.wording import listed
from ratemaking.aca.definitions import COST, RECOVERED, Words
from ratemaking.aca.explanations import in_sentence
from ratemaking.aca.results import COMBINED, AuditResult, DivisionResult, Kind
from ratemaking.steps import Step


@dataclass(frozen=True)
class Comparison:
    label: str
    filed: Step
    audited: Step
    difference: Step


@dataclass(frozen=True)
class Pair:
    filed: Step | None
    audited: Step | None

    @property
    def differs(self) -> bool:
        return bool(self.filed and self.audited and self.filed.value != self.audited.value)


@dataclass(frozen=True)
class Month:
    month: date
    pairs: list[Pair]
    difference: Step | None


@dataclass(frozen=True)
class AccountSummary:
    """One division's account, or all of them combined."""

    result: AuditResult
    key: str

    @property
    def lines(self) -> dict[str, Comparison]:
        labels = self.result.line_labels
        signs = {line.key: line.sign for line in self.result.definition.lines} | {"interest": 1}
        labels |= {
            line: f"{'Plus' if sign > 0 else 'Less'} {in_sentence(labels[line])}"
            for line, sign in signs.items()
            if line in labels
        }
        return {
            line: Comparison(
                labels[line],
                *(self._figure(side, line) for side in ("filed", "audited", "difference")),
            )
            for line in self.result.lines(self.key)
        }

    @property
    def ending(self) -> Comparison:
        return self.lines["ending"]

    @property
    def net_findings(self) -> Step:
        return self._figure("findings")

    def _figure(self, *parts: str | date) -> Step:
        return self.result.figure(self.key, *parts)


@dataclass(frozen=True)
class DivisionSummary(AccountSummary):
    division: DivisionResult

    @property
    def name(self) -> str:
        return heading_of(self.division)

    @property
    def in_prose(self) -> str:
        return phrase_of(self.division)

    @property
    def lacks_opening(self) -> bool:
        return not self.result.get(self.key, "last_audited_balance")

    @property
    def payers(self) -> str:
        """Who pays a sub-account's factor. It is blank for a whole account."""
        if self.division.is_class:
            return f"{self.division.account} customers"
        account = self.result.definition.account(self.division.account)
        return payers(account) if account else ""

    @property
    def has_factor(self) -> bool:
        return self.result.factor(self.key) is not None

    @property
    def factor(self) -> Step:
        return self._figure("factor")

    @property
    def volume(self) -> Step:
        """What the factor divides by: twelve months' sales, or staff's projection."""
        return self.result.workpaper.inputs_of(self.factor)[1]

    @property
    def why_no_factor(self) -> str:
        if self.result.definition.factor.divisor == "projection":
            return "the account definition requires projected sales"
        return "the ledger does not have twelve months of sales by which to divide the balance"

    @property
    def direction(self) -> str:
        return direction_of(self.factor.value)

    @property
    def monthly_columns(self) -> dict[str, str]:
        """The heading of each pair of `months`, by the name of its figures."""
        labels = self.result.line_labels
        columns = {COST: labels[COST], RECOVERED: "Recovered"}
        if self.result.definition.interest.accrues:
            columns["interest_rate"] = "Interest rate"
        return columns | {line: labels[line] for line in ("interest", "ending") if line in labels}

    @property
    def months(self) -> list[Month]:
        columns = self.monthly_columns
        return [
            Month(
                month,
                [self._pair(month, name) for name in columns],
                self.result.get(self.key, month, "difference.ending"),
            )
            for month in self.result.months
        ]

    @property
    def first_difference(self) -> Month | None:
        """The first month whose audited balance differs from the filed one."""
        return next((m for m in self.months if m.difference and m.difference.value), None)

    def _pair(self, month: date, name: str) -> Pair:
        filed, audited = (self.result.get(self.key, month, s, name) for s in ("filed", "audited"))
        return Pair(filed, self.result.interest_rate(month) if name == "interest_rate" else audited)


class Summary:
    """A result arranged for display: each account, the combined totals and the factors."""

    def __init__(self, result: AuditResult) -> None:
        self.result = result
        self.combined = AccountSummary(result, COMBINED)
        self.divisions = [DivisionSummary(result, each.key, each) for each in result.divisions]

    @property
    def words(self) -> Words:
        return self.result.definition.words

    @property
    def has_sub_accounts(self) -> bool:
        return any(each.account for each in self.result.divisions)

    @property
    def is_undivided(self) -> bool:
        """Whether the utility has one account, which a sentence therefore need not name."""
        return [each.in_prose for each in self.divisions] == [UNDIVIDED]

    @property
    def has_several_divisions(self) -> bool:
        return len(self.result.whole_divisions) > 1

    @property
    def charges(self) -> list[Charge]:
        return charges_of(self.result)

    @property
    def class_charges(self) -> list[Charge]:
        return [each for each in self.charges if each.customers and each.accounts]

    @property
    def without_factor(self) -> list[DivisionSummary]:
        """The accounts that have no factor until their sales are projected."""
        return [each for each in self.divisions if not each.has_factor]

    @property
    def scope(self) -> list[Scope]:
        return tests_made(self.result)

    @property
    def coverage(self) -> Coverage | None:
        return Coverage(self.result) if self.result.divides_balance else None

    @property
    def headline_figures(self) -> list[Step]:
        """Those that prose is most likely to mention."""
        figures = [self.combined.net_findings]
        for each in self.divisions:
            figures += [self.result.figure(finding.key) for finding in each.division.findings]
            figures += [each.ending.filed, each.ending.audited]
            figures += [each.factor] if each.has_factor else []
        figures += [charge.factor for charge in self.class_charges]
        return figures + list(self.bills.values())

    @property
    def bills(self) -> dict[str, Step]:
        return bill_totals(self.result)

    @property
    def bill_tables(self) -> list[DivisionBills]:
        return bill_tables(self.result)

    @property
    def billing_errors(self) -> list[str]:
        """`Jellico in March 2017`, for each division that billed off its tariff."""
        return [
            where_and_when([phrase_of(each)], finding.months)
            for each in self.result.divisions
            if (finding := each.finding(Kind.BILLING))
        ]

    @property
    def without_opening(self) -> list[str]:
        """The divisions whose opening balance had no audited one to be tested against."""
        return [each.in_prose for each in self.divisions if each.lacks_opening]

    @property
    def months_tested_against_tariff(self) -> int:
        return sum(
            any(self.result.get(each.key, month, "tariff", r) for r in ("pga_rate", "aca_rate"))
            for each in self.result.divisions
            for month in self.result.months
        )

    @property
    def orders_ahead_of_tariff(self) -> tuple[str, ...]:
        return self.result.orders_ahead_of_tariff

    def effect_on_bills(self, unit: str) -> str:
        """Describe the refund or surcharge of each division or class, with a sample bill.

        `unit` is used if the result does not state its own.
        """
        unit, named = self.result.unit or unit, self.has_several_divisions
        return listed(charge.effect(unit, named=named) for charge in self.charges)
