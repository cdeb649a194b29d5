"""The order that adopts an audit report, with figures from the report's own recalculation."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

from accounts.models import User
from audits.models import Report
from audits.reopening import require_current
from common.months import month_name
from common.record.packing import unpack
from common.refusals import Refused
from dockets.hooks import Link
from dockets.models import Deadline
from filings.aca.rules import aca_rules
from orders import ordered_tariffs
from orders.kinds import audit_effects, audit_notice, audit_terms, audit_text
from orders.kinds.audit_basis import OnReport
from orders.kinds.audit_terms import Form as Form
from orders.kinds.audit_terms import Terms as Terms
from orders.kinds.base import Exhibit, Notice
from orders.models import Matter, Order
from orders.questions import Ruling
from orders.words import Paragraph, Words
from ratemaking.days import Period
from ratemaking.steps import Step, Workpaper

# Begins the field of a figure as staff reported it, in an order that rejects a finding.
_REPORTED = "report."


class AuditReport(OnReport):
    key = "audit-report"
    label = "An order on the audit report"
    terms_type = Terms
    form = Form
    brief = "orders/briefs/audit_report.html"

    @property
    def withdrawable(self) -> bool:
        return False

    def require_current(self) -> None:
        require_current(self.report)
        effects = {each.effect for each in self.matter.draft.words.paragraphs}
        if self.superseded and audit_text.SUPERSESSION not in effects:
            raise Refused(
                "Since this draft was written, another audited balance has been adopted for months "
                "in its period, and the order must state that it supersedes that balance. Edit the "
                "draft and restore the generated text."
            )

    def check(self) -> None:
        if audit_terms.unexplained(self.terms, self.rulings) and not self.terms.reasons:
            raise Refused("State why the order does not adopt these findings.", field="reasons")
        if self.billing_month <= self.report.audit.filing.upload.ends_on:
            raise Refused("Choose a month after the audit period.", field="billing_month")

    def terms_after(self, rulings: Sequence[Ruling]) -> Terms:
        return audit_terms.terms_after(self.terms, self.rulings, rulings)

    @property
    def asked(self) -> str:
        upload = self.report.audit.filing.upload
        return (
            f"Whether to adopt staff's audit of the {self.nouns.account} of {upload.utility} for "
            f"{upload.period}{self.exception}, and to approve new factors beginning in "
            f"{month_name(self.billing_month)}."
        )

    @property
    def subject(self) -> str:
        upload = self.report.audit.filing.upload
        names = self.commission.profile.names_on(self.report.filed_on)
        return (
            f"the compliance audit report of the {names.staff} (“Staff”) on the {self.nouns.name} "
            f"(“{self.nouns.short}”) account of {upload.utility} (the “Company”) for the period "
            f"{upload.period}"
        )

    @property
    def motion(self) -> str:
        if self.billing_month != self.report.audit.billing_month:
            return f"adopt the report{self.exception}, with a different first billing month"
        return f"adopt the report{self.exception or ' as filed'}"

    def brief_context(self) -> dict[str, Any]:
        # A variation's workpaper is not public until an order adopts it.
        linked = not self.rejected or hasattr(self.matter, "order")
        return {
            "run": self.report.run,
            "adopted_run": self.run if linked else None,
            "summary": self.summary,
            "items": self.items,
            "breaks": self.breaks,
            "superseded": self.superseded,
        }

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
        steps = dict(self.run.result.workpaper.steps)
        if self.rejected:
            for key, step in self.report.run.result.workpaper.steps.items():
                steps[_REPORTED + key] = replace(step, key=_REPORTED + key)
        return Workpaper(steps)

    def headline_figures(self) -> list[Step]:
        return self.summary.headline_figures

    def period(self, paragraph: Paragraph) -> Period:
        usual = aca_rules(self.commission).periods.compliance_tariff
        is_usual = paragraph.effect == ordered_tariffs.EFFECT and paragraph.days == usual.days
        return usual if is_usual else super().period(paragraph)

    def exhibits(self) -> list[Exhibit]:
        return [Exhibit.of(self.report.entry, "Staff's audit report")]

    def notice(self) -> Notice:
        return audit_notice.notice(self)

    def deadline(self) -> Deadline:
        return self.report.audit.filing.deadline

    def estimate_of_bills(self) -> str:
        return audit_notice.change_in_bills(self)

    def on_adoption(self, day: date) -> None:
        audit_effects.order_factors(self, day)

    def give_effect(self, order: Order, by: User) -> None:
        audit_effects.give_effect(self, order, by)

    @property
    def decides_docket(self) -> bool:
        return True

    def standing(self, progress: str, adopted_on: date | None, order: Order | None) -> str:
        # What a draft proposes is not public until the panel has adopted it.
        public = self if adopted_on else AuditReport(self.matter, Terms())
        return audit_effects.standing(public, progress, adopted_on, order)


def billing_month_of(report: Report) -> date:
    """Return the first billing month of a report's order, which may not be staff's proposal."""
    matter = Matter.objects.get(report=report)
    return AuditReport(matter, unpack(matter.draft.packed_terms, Terms)).billing_month
