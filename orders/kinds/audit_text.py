"""The generated text of an order on an audit report. Each figure and direction is a field."""

from collections.abc import Iterator

from audits.live_figures import field
from audits.preliminary import preliminary_findings
from audits.scope import AuditScope
from audits.summaries import DivisionSummary
from common.wording import full_stop, listed, with_article
from filings.aca.rules import aca_rules
from orders import ordered_tariffs
from orders.kinds import audit_findings
from orders.kinds.audit_basis import OnReport
from orders.kinds.audit_fields import fields as fields
from orders.kinds.audit_fields import line_names
from orders.kinds.audit_notice import notice as notice
from orders.words import Owner, Paragraph, Words
from ratemaking.aca.definitions import COST, RECOVERED
from ratemaking.aca.results import Kind

QUARTERLY = "quarterly reports"
SUPERSESSION = "superseded balance"


def words(kind: OnReport) -> Words:
    """Generate the order's title, body and ordering paragraphs."""
    sampled_bills = AuditScope(kind.report.run, []).sampled_bills
    body = [
        _filing(kind),
        *["{gaps and overlaps}"] * bool(kind.breaks),
        *["{preliminary findings}"] * bool(preliminary_findings(kind.report.run)),
        _report(kind),
        *audit_findings.paragraphs(kind),
        f"Staff audited the account for compliance with the {kind.nouns.cost_rate_name} "
        f"(“{kind.nouns.cost_rate}”) rule, to the extent described in Section VII of the report. "
        + "The audit included a sample of customer bills. " * sampled_bills
        + "{opinion of staff}",
        *_departures(kind),
        _result(kind),
        _recommendations(kind),
    ]
    return Words(
        f"Order adopting{' in part' * bool(kind.rejected)} the {kind.nouns.short} audit report of "
        "the {commission}'s {staff}",
        "\n\n".join(body),
        tuple(_paragraphs(kind)),
    )


def _name(division: DivisionSummary) -> str:
    return f"{{{division.key} name}}"


def _for_each(kind: OnReport, part: str) -> str:
    return listed(f"{{{each.key} {part}}} for {_name(each)}" for each in kind.summary.divisions)


def _filing(kind: OnReport) -> str:
    lines, filing = kind.summary.combined.lines, kind.report.audit.filing
    several = len(kind.summary.divisions) > 1
    entries = [
        f"{{{line} line}} of {field(lines[line].filed)}"
        for line in line_names(kind)
        if line in (COST, RECOVERED) or (line != "interest" and lines[line].filed.value)
    ]
    if "interest" in lines:
        entries.append("{filed interest}")
    stated = "ending" not in filing.upload.ledger.accounts[0].unstated
    return " ".join(
        (
            f"The Company filed its {kind.nouns.account}{'s' * several} on {{date of filing}}."
            + " {amendments}" * bool(filing.supersedes),
            f"According to the {'amended ' * bool(filing.supersedes)}filing, the "
            f"{'accounts, taken together,' if several else 'account'} began the period with "
            "{filed beginning balance}.[[An over-collection is owed to customers, and an "
            "under-collection is owed to the Company. A figure in parentheses is negative.]]",
            f"During the period the Company recorded {listed(entries)}.",
            (
                "It reported"
                if stated
                else "It did not state an ending balance, but those entries result in"
            )
            + " {filed ending balance} at {end of period}"
            + f", consisting of {_for_each(kind, 'filed balance')}" * several
            + ".",
        )
    )


def _report(kind: OnReport) -> str:
    completed = "completed its audit on {date of completion} and " * bool(kind.report.completed_on)
    monetary = sum(bool(item.statement.amount) for item in kind.items)
    return (
        f"Staff {completed}filed its report, which is attached as Exhibit 1, on {{date of report}}."
        "[[{time for the audit}]]"
        + " {earlier report}" * bool(kind.report.supersedes)
        + " The report contains {number of findings}."
        + " Their net result {effect of the findings}." * (monetary > 1)
    )


def _departures(kind: OnReport) -> Iterator[str]:
    if not kind.rejected:
        return
    reasons = kind.terms.reasons and f" {full_stop(kind.terms.reasons)}"
    lead = "The panel" if reasons else "For the reasons given above, the panel"
    said = f"{lead} does not adopt {{rejected findings}}.{reasons}"
    rejected = [each.item for each in kind.outcomes if each.is_rejected]
    if not any(each.statement.amount for each in rejected):
        yield f"{said} That ruling does not affect the audited balance."
        return
    if any(each.finding.kind == Kind.INTEREST for each in rejected):
        basis = "on that basis, with all interest left as the Company filed it"
    else:
        basis = "on that basis" + ", with interest" * kind.definition.interest.accrues
    yield (
        f"{said} The account has been recomputed {basis}. As recomputed, the audit "
        "{effect of the adopted findings}, and the figures that follow supersede "
        "those in Exhibit 1."
    )


def _exception(kind: OnReport) -> str:
    """Write the exceptions in the paragraph that adopts the report."""
    interest = [
        f"the related interest in Finding {e.item.number}" for e in kind.outcomes if e.is_changed
    ]
    moves = any(each.is_rejected and each.item.statement.amount for each in kind.outcomes)
    figures = ["the balances and factors that this Order recomputes"] * moves
    return f", except for {listed(['{rejected findings}', *interest, *figures])}"


def _result(kind: OnReport) -> str:
    divisions = kind.summary.divisions
    balance = "The audited balance at {end of period} is {audited balance}"
    if len(divisions) == 1:
        return (
            f"{balance}. The {kind.nouns.factor} factor designed to true up that "
            "balance over twelve "
            f"months is {{{divisions[0].key} adjustment}}."
        )
    by_class = listed(
        f"{{{each.factor.key} adjustment}} for {{{each.factor.key} class}}"
        for each in kind.summary.class_charges
    )
    return (
        f"{balance}, consisting of {_for_each(kind, 'audited balance')}. The {kind.nouns.factor} "
        "factors designed to true up those balances over twelve months are "
        f"{_for_each(kind, 'adjustment')}."
        + f" Combined, the factors are {by_class}."
        * bool(by_class)
    )


def _recommendations(kind: OnReport) -> str:
    audit, nouns = kind.report.audit, kind.nouns
    several = len(kind.summary.divisions) > 1
    duties = listed(
        [f"review the account{'s' * several} each month"] * audit.monthly_monitoring
        + [f"report the balance{'s' * several} to Staff each quarter"] * audit.quarterly_reports
    )
    return (
        f"Staff recommended that the Company begin billing the new factor{'s' * several} in "
        "{recommended month} and continue to do so until the {short} acts on the next audit."
        + (
            f" It also recommended that the Company {duties}, so that its {nouns.cost_rate} rate "
            "can be adjusted before a large balance accumulates."
        )
        * bool(duties)
        + " Its further recommendations are set out in Section IX of Exhibit 1."
        * bool(audit.further_recommendations)
        + " The panel has determined that billing shall begin instead in {billing month}."
        * (kind.billing_month != audit.billing_month)
    )


def _paragraphs(kind: OnReport) -> Iterator[Paragraph]:
    """Turn staff's recommendations into ordering paragraphs."""
    audit, utility = kind.report.audit, Owner.UTILITY.value
    but = _exception(kind) if kind.rejected else ""
    yield Paragraph(
        "The audit report filed on {date of report}, for the period ended {end of period}, is "
        f"approved and adopted with its {'findings and ' * bool(kind.items)}recommendations{but}. "
        "It is attached as Exhibit 1 and is incorporated in this Order by reference.",
        effect="adoption",
        essential=True,
    )
    if kind.superseded:
        yield Paragraph(
            "The audited balance at {end of period} that this Order adopts supersedes "
            "{superseded balances}. The factors set by this Order replace any that were ordered "
            "to true up a superseded balance.",
            effect=SUPERSESSION,
            essential=True,
        )
    factors = [
        f"{field(each.factor)} per {{unit}} for {_name(each)}"
        + f" (billed to {{{each.key} payers}})" * bool(each.payers)
        for each in kind.summary.divisions
    ]
    nouns = kind.nouns
    yield Paragraph(
        "Within {days} days of the date of this Order, {company} shall file a tariff that puts "
        "into effect, beginning with its billing for {billing month}, "
        f"{with_article(nouns.factor)} factor of {listed(factors)}. A factor shown in parentheses "
        "is a refund; any other factor is a surcharge.",
        utility,
        aca_rules(kind.commission).periods.compliance_tariff.days,
        ordered_tariffs.EFFECT,
        essential=True,
    )
    if audit.monthly_monitoring:
        text = (
            f"{{company}} shall review its {nouns.short} balances each month and shall consider "
            f"whether to file for a change in its {nouns.cost_rate} rate."
        )
        yield Paragraph(text, utility, effect="monthly review")
    if audit.quarterly_reports:
        text = f"{{company}} shall report its {nouns.short} balances to Staff on a quarterly basis."
        yield Paragraph(text, utility, effect=QUARTERLY)
    if audit.further_recommendations:
        text = "{company} shall comply with the further recommendations in Section IX of Exhibit 1."
        yield Paragraph(text, utility)
