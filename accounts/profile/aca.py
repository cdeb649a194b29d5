"""How the commission audits gas cost accounts."""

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
    """The commission's own words in an audit report."""

    rule: str
    statutes: str
    jurisdiction: str
    rule_description: str


class Aca(Table, frozen=True):
    periods: AcaPeriods
    text: AcaText
    rules: Rules = Rules()
    # Our choices. Staff are warned when this many days of the audit period are left.
    warning_days: tuple[int, ...] = (45, 14, 3)
    # A balance of this share of a year's gas cost warrants a filing to change the PGA rate.
    pga_filing_share: Decimal = Decimal("0.10")
