"""The `[aca]` table: the periods, tolerances and wording for audits of deferred accounts."""

from decimal import Decimal

from accounts.profile.table import Table
from ratemaking.aca.inputs import Rules
from ratemaking.days import Period


class AcaPeriods(Table, frozen=True):
    audit: Period
    response: Period
    compliance_tariff: Period
    # Our choices: the rule sets neither. A quarterly report's days run from the quarter's end.
    data_request: Period = Period(14, moves=True)
    quarterly_report: Period = Period(45, moves=True)


class AcaText(Table, frozen=True):
    """The commission's wording for a report on an account kept under Tennessee's rules."""

    rule: str
    statutes: str
    jurisdiction: str
    rule_description: str


class Aca(Table, frozen=True):
    periods: AcaPeriods
    # With it, and until staff save a definition, the account is Tennessee's in these words.
    text: AcaText | None = None
    rules: Rules = Rules()
    # Our choices. Staff are warned when this many days of the audit period are left.
    warning_days: tuple[int, ...] = (45, 14, 3)
    # A balance of this share of a year's cost warrants a filing to change the current rate.
    pga_filing_share: Decimal = Decimal("0.10")
    # Whether the account is deemed in compliance when the audit period ends with no decision.
    deemed_in_compliance: bool = True


# Our choices, for a commission that has defined an account and whose profile has no [aca] table.
USUAL_RULES = Aca(
    AcaPeriods(Period(180), Period(14, moves=True), Period(30)), deemed_in_compliance=False
)
