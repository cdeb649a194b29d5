"""How the commission audits gas cost accounts."""

from accounts.profile.table import Table
from ratemaking.aca.inputs import Rules
from ratemaking.days import Period


class AcaPeriods(Table, frozen=True):
    audit: Period
    response: Period
    compliance_tariff: Period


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
