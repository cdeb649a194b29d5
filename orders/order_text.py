"""An order that adopts an audit report, as HTML. Its figures are the report's own steps."""

from dataclasses import dataclass
from datetime import date

from audits.progress import Progress
from audits.report_text import tally as count_findings
from audits.summaries import Summary
from common.months import month_name
from common.wording import listed, long_date
from dockets.models import Contact
from dockets.papers import Signature, paper_html
from filings.aca.acts import aca_rules
from orders.models import Matter
from orders.tally import Tally
from ratemaking.notation import shown


@dataclass(frozen=True)
class Paragraph:
    text: str
    due_on: date | None = None


def order_title(matter: Matter, day: date) -> str:
    names = matter.docket.commission.profile.names_on(day)
    return f"Order adopting the ACA audit report of the {names.name}'s {names.staff}"


def ordering_paragraphs(matter: Matter, day: date) -> list[Paragraph]:
    """Staff's recommendations, turned into commands."""
    report, commission = matter.report, matter.docket.commission
    audit, profile = report.audit, commission.profile
    company, period = audit.filing.upload.utility, aca_rules(commission).periods.compliance_tariff
    assert audit.billing_month
    factors = listed(
        f"{shown(division.factor)} per {profile.volume_unit} for {division.name}"
        for division in Summary(report.run.result).divisions
    )
    paragraphs = [
        Paragraph(
            f"The audit report filed on {long_date(report.filed_on)}, for the period ended "
            f"{long_date(audit.filing.upload.ends_on)}, is adopted with its findings and "
            "recommendations. It is attached as Exhibit 1 and forms part of this Order."
        ),
        Paragraph(
            f"Within {period.days} days, {company} shall file a tariff that puts into effect, from "
            f"its billing for {month_name(audit.billing_month)}, an ACA factor of {factors}.",
            profile.calendar.count(period, day).due,
        ),
    ]
    if audit.monthly_monitoring:
        paragraphs.append(
            Paragraph(
                f"{company} shall review its ACA balances each month, and weigh whether to file "
                "for a change in its PGA rate."
            )
        )
    if audit.quarterly_reports:
        paragraphs.append(
            Paragraph(f"{company} shall report its ACA balances to Staff after each quarter.")
        )
    if audit.further_recommendations:
        paragraphs.append(
            Paragraph(
                f"{company} shall carry out the further recommendations in Section IX of Exhibit 1."
            )
        )
    return paragraphs


def order_html(matter: Matter, recipients: list[Contact], attested_by: Signature | None) -> str:
    """Without an attestation it is a draft."""
    report, panel = matter.report, matter.current_panel()
    audit, today = report.audit, matter.docket.commission.today()
    items = Progress(audit).items_as_sent(report.run)
    return paper_html(
        "pdf/order.html",
        matter.docket,
        today,
        title=order_title(matter, today),
        report=report,
        audit=audit,
        filing=audit.filing,
        upload=audit.filing.upload,
        utility=audit.filing.upload.utility,
        summary=Summary(report.run.result),
        items=items,
        findings=count_findings(items),
        extensions=audit.filing.deadline.extensions.select_related("entry"),
        tally=Tally(panel) if panel else None,
        paragraphs=ordering_paragraphs(matter, today),
        recipients=recipients,
        signature=attested_by,
        draft=attested_by is None,
    )
