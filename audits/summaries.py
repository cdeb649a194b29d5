"""A run's figures, arranged as the tables that pages, the report and the order share."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from audits.bill_tables import DivisionBills, bill_tables, bill_totals
from common.wording import listed, listed_months
from ratemaking.aca.results import COMBINED, LINES, AuditResult, Check, DivisionResult, Kind
from ratemaking.aca.tables.divisions import ALL_CUSTOMERS
from ratemaking.interest import rate_key
from ratemaking.notation import written
from ratemaking.steps import Step

_SIGNS = {
    "gas_cost": "Plus",
    "recovered": "Less",
    "supplier_refunds": "Less",
    "other_adjustments": "Plus",
    "interest": "Plus",
}
_NO_INPUT = "nothing was given to test"
_MONTHLY = ("gas_cost", "recovered", "interest", "ending")


@dataclass(frozen=True)
class Comparison:
    label: str
    filed: Step
    audited: Step
    difference: Step


@dataclass(frozen=True)
class Pair:
    filed: Step | None
    audited: Step

    @property
    def differs(self) -> bool:
        return self.filed is not None and self.filed.value != self.audited.value


@dataclass(frozen=True)
class Month:
    month: date
    pairs: list[Pair]
    difference: Step


@dataclass(frozen=True)
class AccountSummary:
    """One division's account, or all of them combined."""

    result: AuditResult
    key: str

    @property
    def lines(self) -> dict[str, Comparison]:
        return {
            line: Comparison(
                f"{_SIGNS[line]} {LINES[line].lower()}" if line in _SIGNS else LINES[line],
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
        return self.division.name

    @property
    def in_prose(self) -> str:
        return in_prose(self.name)

    @property
    def lacks_opening(self) -> bool:
        return not self.result.get(self.key, "last_audited_balance")

    @property
    def factor(self) -> Step:
        return self._figure("factor")

    @property
    def volume(self) -> Step:
        """What the factor divides by: the period's sales, or staff's projection."""
        return self.result.workpaper.inputs_of(self.factor)[1]

    @property
    def direction(self) -> str:
        value = self.factor.value
        return "no adjustment" if not value else "a refund" if value < 0 else "a surcharge"

    @property
    def months(self) -> list[Month]:
        return [self._month(month) for month in self.result.months]

    def _month(self, month: date) -> Month:
        pairs = [
            Pair(self._figure(month, "filed", line), self._figure(month, "audited", line))
            for line in _MONTHLY
        ]
        filed_rate = self.result.get(self.key, month, "filed.interest_rate")
        pairs.insert(2, Pair(filed_rate, self.result.figure(rate_key(month))))
        return Month(month, pairs, self._figure(month, "difference.ending"))


@dataclass(frozen=True)
class Scope:
    """One test across the divisions. `limits` says where and why it was not made."""

    name: str
    performed: bool
    limits: str


class Summary:
    def __init__(self, result: AuditResult) -> None:
        self.result = result
        self.combined = AccountSummary(result, COMBINED)
        self.divisions = [DivisionSummary(result, each.key, each) for each in result.divisions]

    @property
    def scope(self) -> list[Scope]:
        divisions = [{check.name: check for check in each.checks} for each in self.result.divisions]
        return [
            self._scope(tuple(own.get(name) or Check(name, False, _NO_INPUT) for own in divisions))
            for name in dict.fromkeys(name for own in divisions for name in own)
        ]

    @property
    def headline_figures(self) -> list[Step]:
        """Those that prose is most likely to mention."""
        figures = [self.combined.net_findings]
        for each in self.divisions:
            figures += [self.result.figure(finding.key) for finding in each.division.findings]
            figures += [each.ending.filed, each.ending.audited, each.factor]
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
            f"{in_prose(each.name)} in {listed_months(finding.months)}"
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

    def effect_on_bills(self, unit: str) -> str:
        """`a refund of $0.0098 per CCF in Jellico (98 cents …)`, for each division."""
        return listed(_effect(each, unit, len(self.divisions) > 1) for each in self.divisions)

    def _scope(self, checks: tuple[Check, ...]) -> Scope:
        by_remark: dict[str, list[str]] = {}
        for division, check in zip(self.result.divisions, checks, strict=True):
            if check.remark:
                by_remark.setdefault(check.remark, []).append(division.name)
        limits = (
            remark if len(names) == len(checks) else f"for {listed(names)}, {remark}"
            for remark, names in by_remark.items()
        )
        return Scope(checks[0].name, any(check.performed for check in checks), "; ".join(limits))


def in_prose(division: str) -> str:
    """The one division of an undivided utility has no proper name: `for all customers`."""
    return division.lower() if division == ALL_CUSTOMERS else division


def _effect(division: DivisionSummary, unit: str, named: bool) -> str:
    factor, where = division.factor, f" in {division.name}" if named else ""
    if not factor.value:
        return f"no adjustment{where}"
    rate, on_bill = abs(factor.value), abs(factor.value) * Decimal(100)
    return (
        f"{division.direction} of {written(rate, factor.unit)} per {unit}{where} "
        f"({written(on_bill)} on a bill for 100 {unit})"
    )
