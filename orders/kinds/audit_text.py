"""The generated words of an order on an audit report. Each figure in them is a field."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from audits.live_figures import field
from audits.progress import Item
from audits.report_text import tally as count_findings
from audits.summaries import DivisionSummary
from common.months import month_name
from common.wording import full_stop, listed, long_date
from filings.aca.rules import aca_rules
from orders import ordered_tariffs
from orders.kinds.base import Notice
from orders.words import Owner, Paragraph, Words
from ratemaking.notation import owed_to, written
from ratemaking.steps import Unit
from tariffs.rates import gas_cost_rates

if TYPE_CHECKING:
    from orders.kinds.audit_report import AuditReport

QUARTERLY = "quarterly reports"
_SAMPLE_BILL = 100
_LINES = {
    "gas_cost": "gas cost",
    "recovered": "recoveries from customers",
    "supplier_refunds": "supplier refunds",
    "other_adjustments": "other adjustments",
    "interest": "interest",
}


def words(kind: "AuditReport") -> Words:
    body = [
        _account(kind),
        _report(kind),
        *_findings(kind),
        _advice(kind),
        *_departures(kind),
        _result(kind),
    ]
    return Words(
        f"Order adopting{' in part' * bool(kind.rejected)} the ACA audit report of the "
        "{commission}'s {staff}",
        "\n\n".join(body),
        tuple(_paragraphs(kind)),
    )


def fields(kind: "AuditReport") -> dict[str, str]:
    """What users wrote comes in as a field, so that it is quoted and never read as a mark."""
    filing = kind.report.audit.filing
    time = [f"The time for the audit ran to {long_date(filing.deadline.original_due)}."]
    for extension in filing.deadline.extensions.select_related("entry"):
        entry = extension.entry
        assert entry, "The audit's deadline is public, so each extension has its paper."
        by_order = entry.kind == entry.Kind.ORDER
        manner = "By an order" if by_order else "By consent, recorded in a memorandum"
        day, due = long_date(entry.filed_on), long_date(extension.due)
        time.append(f"{manner} of {day}, it was extended to {due}.")
    return {
        "date of filing": long_date(filing.filed_on),
        "date of report": long_date(kind.report.filed_on),
        "end of period": long_date(filing.upload.ends_on),
        "billing month": month_name(kind.billing_month),
        "time for the audit": " ".join(time),
        "rejected findings": kind.rejected,
        "unit": kind.commission.profile.volume_unit,
        **{f"{each.key} name": each.in_prose for each in kind.summary.divisions},
        **{f"finding {item.number}": item.statement.exception for item in kind.items},
        **{f"finding {item.number} discussion": _opening_of(item) for item in kind.items},
    }


def notice(kind: "AuditReport") -> Notice:
    unit, divisions = kind.commission.profile.volume_unit, kind.summary.divisions
    rates = gas_cost_rates(kind.report.audit.filing.upload.utility)
    last = {r.division: r.aca_rate.value for r in rates if r.effective < kind.billing_month}
    return Notice(
        f"Your gas rate changes with your bill for {month_name(kind.billing_month)}",
        [
            _on_a_bill(each, last.get(each.name), unit, named=len(divisions) > 1)
            for each in divisions
        ],
        "You pay what your utility pays for gas, and it earns no profit on that. Prices cannot be "
        "known ahead, so each year an audit compares what the gas cost with what customers paid. "
        "The difference is then given back or collected over about twelve months. This adjustment "
        "takes the place of last year's.",
    )


def _on_a_bill(division: DivisionSummary, old: Decimal | None, unit: str, *, named: bool) -> str:
    """A smaller refund is a higher bill, and customers should not learn that from the bill."""
    new, bills = division.factor.value, f"In {division.name}, bills" if named else "Bills"
    words = f"{bills} will carry {_adjustment(new)} for each {unit} of gas used."
    rise, sample = new - (old or 0), f"a bill for {_SAMPLE_BILL} {unit}"
    amount = written(abs(rise) * _SAMPLE_BILL)
    if not rise:
        return words
    if old is None:
        change = f"adds {amount} to" if rise > 0 else f"takes {amount} off"
        return f"{words} That {change} {sample}."
    direction = "higher" if rise > 0 else "lower"
    was = f"Until now there was {_adjustment(old)}"
    return f"{words} {was}, so {sample} will be {amount} {direction}."


def _adjustment(factor: Decimal) -> str:
    if not factor:
        return "no adjustment"
    return f"{'a refund' if factor < 0 else 'a surcharge'} of {written(abs(factor), Unit.RATE)}"


def _opening_of(item: Item) -> str:
    """The first paragraph of a finding's discussion says where and when it arose."""
    return " ".join(item.statement.discussion.strip().partition("\n\n")[0].split())


def _name(division: DivisionSummary) -> str:
    return f"{{{division.key} name}}"


def _account(kind: "AuditReport") -> str:
    combined, divisions = kind.summary.combined, kind.summary.divisions
    lines = combined.lines
    movements = listed(
        f"{label} of {field(lines[line].filed)}" for line, label in _LINES.items() if line in lines
    )
    apart = "; ".join(f"{field(each.ending.filed)} for {_name(each)}" for each in divisions)
    return (
        "The Company filed the account on {date of filing}. It began with a balance of "
        f"{field(lines['beginning'].filed)},[[An amount in parentheses is negative: it is owed to "
        f"customers. A positive amount is owed to the Company.]] and showed {movements}. Its "
        f"ending balance was {field(combined.ending.filed)}."
        + (f"[[As filed: {apart}.]]" if len(divisions) > 1 else "")
    )


def _report(kind: "AuditReport") -> str:
    net = kind.reported.combined.net_findings
    amount = f", with a net amount of {kind.as_reported(net.key)}" if net.value else ""
    return (
        "Staff filed its report, which is Exhibit 1 to this Order, on {date of report}."
        f"[[{{time for the audit}}]] It contains {count_findings(kind.items)}{amount}."
    )


def _findings(kind: "AuditReport") -> Iterator[str]:
    for item in kind.items:
        statement, number = item.statement, item.number
        amount = f"The finding's amount is {kind.as_reported(statement.amount_key)}."
        if not item.response:
            answer = "did not respond"
        elif item.response.agrees:
            answer = "agrees"
        else:
            answer = "disagrees, for the reasons that the report sets out"
        yield (
            f"Finding {number} reads: “{{finding {number}}}” Staff explains: "
            f"“{{finding {number} discussion}}” "
            f"{amount if statement.amount else 'The finding has no effect on the balance.'} "
            f"The Company {answer}."
        )


def _advice(kind: "AuditReport") -> str:
    audit = kind.report.audit
    duties = listed(
        ["review its balances each month"] * audit.monthly_monitoring
        + ["report its balances each quarter"] * audit.quarterly_reports
    )
    apart = f"Apart from its finding{'s' * (len(kind.items) > 1)}, and within" if kind.items else ""
    return (
        f"{apart or 'Within'} the scope of its audit, Staff is of the opinion that the account "
        "follows the Purchased Gas Adjustment (“PGA”) rule.[[Exhibit 1, Sections II and VII.]]"
        + f" It recommends that the Company {duties}."
        * bool(duties)
    )


def _departures(kind: "AuditReport") -> Iterator[str]:
    if kind.rejected:
        yield "The panel does not adopt {rejected findings}. " + full_stop(kind.terms.reasons)
        yield (
            "The account has been computed again on that basis, with its interest. The findings "
            f"then come to {field(kind.summary.combined.net_findings)} in all, and the figures "
            "that follow take the place of those in Exhibit 1."
        )


def _result(kind: "AuditReport") -> str:
    ending, divisions = kind.summary.combined.ending.audited, kind.summary.divisions
    several = len(divisions) > 1
    each_division = " ".join(
        f"For {_name(each)}, "
        + (f"the balance is {field(each.ending.audited)} and " if several else "")
        + f"the factor is {field(each.factor)} per {{unit}}, {each.direction}."
        for each in divisions
    )
    return (
        f"The audited ending balance is {field(ending)}, {owed_to(ending.value)}. {each_division} "
        f"Billed from {{billing month}}, the {'factors are' if several else 'factor is'} meant to "
        "clear the account in twelve months."
    )


def _paragraphs(kind: "AuditReport") -> Iterator[Paragraph]:
    """Staff's recommendations, turned into commands."""
    audit, utility = kind.report.audit, Owner.UTILITY.value
    but = ", except for {rejected findings} and what follows from that" * bool(kind.rejected)
    yield Paragraph(
        "The audit report filed on {date of report}, for the period ended {end of period}, is "
        f"adopted with its findings and recommendations{but}. It is attached as Exhibit 1 and "
        "forms part of this Order.",
        effect="adoption",
        essential=True,
    )
    factors = listed(
        f"{field(each.factor)} per {{unit}} for {_name(each)}" for each in kind.summary.divisions
    )
    yield Paragraph(
        "Within {days} days of this Order, {company} shall file a tariff that puts into effect, "
        f"from its billing for {{billing month}}, an ACA factor of {factors}.",
        utility,
        aca_rules(kind.commission).periods.compliance_tariff.days,
        ordered_tariffs.EFFECT,
        essential=True,
    )
    if audit.monthly_monitoring:
        text = (
            "{company} shall review its ACA balances each month, and weigh whether to file for a "
            "change in its PGA rate."
        )
        yield Paragraph(text, utility, effect="monthly review")
    if audit.quarterly_reports:
        text = "{company} shall report its ACA balances to Staff after each quarter."
        yield Paragraph(text, utility, effect=QUARTERLY)
    if audit.further_recommendations:
        text = "{company} shall carry out the further recommendations in Section IX of Exhibit 1."
        yield Paragraph(text, utility)
