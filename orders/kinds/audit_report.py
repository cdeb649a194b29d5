"""Adopting an audit report. The order's figures are the steps of the report's own run."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from accounts.models import User
from audits.balances import fix_balances
from audits.models import Report
from audits.progress import Item, Progress
from audits.summaries import Summary
from common.months import month_name
from common.wording import long_date
from dockets.hooks import Link
from dockets.models import Deadline
from filings.aca.acts import aca_rules
from orders.directives import lift_directive
from orders.kinds import audit_text
from orders.kinds.base import Exhibit, Kind, Notice, TermsForm
from orders.models import Directive, Order
from orders.words import Paragraph, Words
from ratemaking.days import Period
from ratemaking.steps import Step, Workpaper


@dataclass(frozen=True)
class Terms:
    pass


class AuditReport(Kind[Terms]):
    key = "audit-report"
    label = "An order on the audit report"
    terms_type = Terms
    form = TermsForm
    withdrawable = False
    brief = "orders/briefs/audit_report.html"

    @cached_property
    def report(self) -> Report:
        assert self.matter.report
        return self.matter.report

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.report.run.result)

    @cached_property
    def items(self) -> list[Item]:
        return Progress(self.report.audit).items_as_sent(self.report.run)

    @property
    def billing_month(self) -> date:
        assert self.report.audit.billing_month
        return self.report.audit.billing_month

    @property
    def asked(self) -> str:
        upload = self.report.audit.filing.upload
        return (
            f"Whether to adopt staff's audit of the gas cost account of {upload.utility} for "
            f"{upload.period}, and the factors that clear it from {month_name(self.billing_month)}."
        )

    @property
    def subject(self) -> str:
        upload = self.report.audit.filing.upload
        staff = self.commission.profile.names_on(self.report.filed_on).staff
        return (
            f"the report of its {staff} (“Staff”) on the Actual Cost Adjustment (“ACA”) account "
            f"of {upload.utility} (the “Company”) for {upload.period}"
        )

    @property
    def motion(self) -> str:
        return "adopt the report as filed"

    def brief_context(self) -> dict[str, Any]:
        return {"run": self.report.run, "summary": self.summary, "items": self.items}

    def papers(self) -> list[Link]:
        pdf = self.report.entry.pdf
        report = [Link("Audit report (PDF)", pdf.get_absolute_url())] if pdf else []
        return [*report, Link("Workpaper", self.docket.url("audit"))]

    def generate(self) -> Words:
        return audit_text.words(self)

    def fields(self) -> dict[str, str]:
        return audit_text.fields(self)

    @cached_property
    def workpaper(self) -> Workpaper:
        return self.summary.result.workpaper

    def headline_figures(self) -> list[Step]:
        return self.summary.headline_figures

    def period(self, paragraph: Paragraph) -> Period:
        usual = aca_rules(self.commission).periods.compliance_tariff
        is_usual = paragraph.effect == audit_text.TARIFF and paragraph.days == usual.days
        return usual if is_usual else super().period(paragraph)

    def exhibits(self) -> list[Exhibit]:
        return [Exhibit.of(self.report.entry, "Staff's audit report")]

    def notice(self) -> Notice:
        return audit_text.notice(self)

    def deadline(self) -> Deadline:
        return self.report.audit.filing.deadline

    def give_effect(self, order: Order, by: User) -> None:
        citation = f"Order of {long_date(order.entry.filed_on)} in docket {self.docket.number}"
        fix_balances(self.report, citation=citation, by=by)
        # Each year's order repeats the standing duties, and so takes the place of the last.
        repeated = Directive.objects.outstanding().filter(
            order__entry__docket__utility=self.docket.utility,
            effect__in=order.directives.filter(deadline=None).exclude(effect="").values("effect"),
            deadline=None,
        )
        for directive in repeated.exclude(order=order):
            lift_directive(directive, order, by=by)

    @property
    def decides_docket(self) -> bool:
        return True

    def standing(self, progress: str, adopted_on: date | None, order: Order | None) -> str:
        profile = self.commission.profile
        effect = self.summary.effect_on_bills(profile.volume_unit)
        result = f"{effect}, starting with the bills for {month_name(self.billing_month)}"
        if adopted_on:
            short = profile.names_on(adopted_on).short
            adopted = f"The {short} adopted staff's audit on {long_date(adopted_on)}."
            return f"{adopted} {progress} The result is {result}."
        filed = f"Staff filed their audit report on {long_date(self.report.filed_on)}."
        return f"{filed} {progress} Staff recommend {result}."
