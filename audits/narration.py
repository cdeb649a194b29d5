"""Sentences that an audit's report and its order share, so that the two tell one story."""

import re
from collections.abc import Iterator
from decimal import Decimal

from accounts.models import Utility
from audits.directions import a_balance, change_to
from audits.models import Report
from audits.summaries import Summary
from common.wording import counted, listed, long_date
from filings.aca.models import AcaFiling
from ratemaking.aca.results import AuditResult, Kind
from ratemaking.aca.tables.divisions import ALL_CUSTOMERS

_COMMON_OPENING = re.compile(r"(?:The|An?|In|For|During|No|Some|Several|Certain) ")
_SENTENCE_BREAK = re.compile(r"[.?!:]\s+[A-Z]")
_FEWEST_WORDS = 5


def amendments(filing: AcaFiling) -> str:
    """Say when a filing was amended, and what that did to its balance. Blank if it never was."""
    days: list[str] = []
    each = filing
    while each.supersedes:
        days.insert(0, long_date(each.filed_on))
        each = each.supersedes
    if not days:
        return ""
    times = f" {counted(len(days), 'time')}," * (len(days) > len(set(days)))
    amended = f"It amended the filing{times} on {listed(dict.fromkeys(days))}"
    if each.upload.period != filing.upload.period:
        # The balances of two different periods cannot be compared.
        return f"{amended}. As first filed, it covered the period {each.upload.period}."
    before, after = _ending(each), _ending(filing)
    if before == after:
        return f"{amended}, without changing the {'total ' * _has_several(filing)}ending balance."
    return f"{amended}, changing the ending balance from {a_balance(before)} to {a_balance(after)}."


def withdrawal(earlier: Report | None) -> str:
    """Say which report a revised one supersedes. Blank for an audit's first report."""
    if not earlier:
        return ""
    reopening = earlier.reopening
    return (
        f"The report supersedes one filed on {long_date(earlier.filed_on)}, which Staff withdrew "
        f"on {long_date(reopening.entry.filed_on)} after a change in {reopening.changes}."
    )


def clause_of(exception: str, utility: Utility) -> str:
    """Give an exception as it would follow `that`. Blank unless it is plainly one sentence."""
    text = " ".join(exception.split())
    if (
        not text.endswith(".")
        or _SENTENCE_BREAK.search(text)
        or text.count(" ") < _FEWEST_WORDS - 1
    ):
        return ""
    if _COMMON_OPENING.match(text):
        return text[0].lower() + text[1:-1]
    return text[:-1] if text.startswith((utility.short_name, utility.name, "Staff ")) else ""


def net_effect(summary: Summary, *, is_made: bool = True) -> str:
    """Say what the findings together do to the filed balance."""
    combined = summary.combined
    return change_to(
        combined.ending.filed.value,
        combined.net_findings.value,
        combined=len(summary.divisions) > 1,
        is_made=is_made,
    )


def shared_systems(utility: Utility, result: AuditResult, kind: Kind | None = None) -> str:
    """Name the states that share each audited system, or each that has a finding of `kind`."""
    names = {each.name for each in result.divisions if not kind or each.finding(kind)}
    return " ".join(_shared_systems(utility, result, names))


def _shared_systems(utility: Utility, result: AuditResult, names: set[str]) -> Iterator[str]:
    for division in utility.divisions.all():
        if division.name in names and (others := division.other_state_names):
            system = "Company's" if division.name == ALL_CUSTOMERS else division.name
            states = [utility.commission.profile.jurisdiction, *others]
            yield (
                f"The {system} system serves customers in {listed(dict.fromkeys(states))}, so its "
                f"{result.definition.words.cost} must be allocated "
                f"{'between' if len(set(states)) == 2 else 'among'} those states."
            )
            if not _gives_system_usage(result, division.name):
                yield (
                    "The ledger does not report total system usage, so Staff could not "
                    "recalculate that allocation."
                )


def _gives_system_usage(result: AuditResult, name: str) -> bool:
    own = (each.key for each in result.divisions if each.name == name)
    return any(result.get(key, m, "filed", "system_usage") for key in own for m in result.months)


def _ending(filing: AcaFiling) -> Decimal:
    return sum((each.months[-1].ending.value for each in filing.upload.ledger.accounts), Decimal(0))


def _has_several(filing: AcaFiling) -> bool:
    return len(filing.upload.ledger.accounts) > 1
