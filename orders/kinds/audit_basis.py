"""The basis of an order on an audit report: the report, its findings and the adopted run."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from audits.balances import superseded_by
from audits.models import AuditedBalance, Recalculation, Report
from audits.periods import Break, breaks_of
from audits.progress import Item, Progress
from audits.summaries import Summary
from audits.variations import vary
from common.wording import listed
from orders.kinds import audit_terms
from orders.kinds.audit_outcomes import Outcome, outcomes_of
from orders.kinds.audit_terms import Terms
from orders.kinds.base import Kind
from orders.models import Matter, Order, Reference
from orders.questions import Question, Ruling
from ratemaking.aca import definitions
from ratemaking.aca.definitions import Definition


class OnReport(Kind[Terms]):
    """The facts from which the order's text, notice and effects are generated."""

    def __init__(self, matter: Matter, terms: Terms, rulings: Sequence[Ruling] = ()) -> None:
        super().__init__(matter, terms, audit_terms.agreeing_with(terms, rulings))

    @cached_property
    def report(self) -> Report:
        assert self.matter.report
        return self.matter.report

    @cached_property
    def run(self) -> Recalculation:
        """Return the report's recalculation, or the one that omits the rejected findings."""
        variations = self.report.variations if self.rejected else ()
        made = (run for run in variations if run.rejected == sorted(self.terms.rejected))
        return next(made, None) or (
            vary(self.report, set(self.terms.rejected)) if self.rejected else self.report.run
        )

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.run.result)

    @cached_property
    def reported(self) -> Summary:
        return Summary(self.report.run.result)

    @property
    def definition(self) -> Definition:
        return self.report.run.result.definition

    @property
    def nouns(self) -> definitions.Words:
        return self.definition.words

    @property
    def unit(self) -> str:
        return self.report.run.result.unit or self.commission.profile.volume_unit

    @property
    def rejected(self) -> str:
        """Name the rejected findings: `Finding 2`, `Findings 1 and 3`, or an empty string."""
        numbers = sorted(self.terms.rejected)
        return f"Finding{'s' * (len(numbers) > 1)} {listed(numbers)}" if numbers else ""

    @cached_property
    def breaks(self) -> list[Break]:
        return breaks_of(self.report.audit)

    @cached_property
    def superseded(self) -> list[AuditedBalance]:
        return superseded_by(self.report.audit)

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        audits = [each.run.audit_id for each in self.superseded if each.run]
        earlier = Order.objects.filter(matter__report__audit__in=audits)
        return [(order, Reference.Relation.SUPERSEDES) for order in earlier]

    @cached_property
    def items(self) -> list[Item]:
        return Progress(self.report.audit).items_of(self.report)

    @cached_property
    def questions(self) -> list[Question]:
        return audit_terms.objections(self.items, self.terms)

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return outcomes_of(self)

    @property
    def billing_month(self) -> date:
        assert self.report.audit.billing_month
        return self.terms.billing_month or self.report.audit.billing_month

    @property
    def exception(self) -> str:
        return f", except for {self.rejected}" if self.rejected else ""
