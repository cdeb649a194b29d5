"""The custom order, which staff or a hearing officer may write in any docket."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django import forms
from django.db.models import Max

from audits.live_figures import require_known_figures, with_figures
from audits.models import Report
from audits.summaries import Summary
from common.record.packing import unpack
from common.web.forms import LineField, ProseField
from common.wording import full_stop, long_date
from dockets.hearings.business import is_general_case
from dockets.models import Docket
from orders.kinds.base import Kind, Notice, TermsForm
from orders.models import Order
from orders.procedural_history import is_contested, procedural_history
from orders.words import Words
from ratemaking.steps import Step, Workpaper


@dataclass(frozen=True)
class Terms:
    title: str
    subject: str
    final: bool = False
    customer_notice: str = ""


class Form(TermsForm):
    title = LineField(help_text="For example, “Order granting the petition to intervene”.")
    subject = LineField(
        label="Subject of the order",
        max_length=400,
        help_text=(
            "For example, “the petition to intervene”. It appears in the opening paragraph and "
            "on the public agenda."
        ),
    )
    final = forms.BooleanField(label="This order decides the docket", required=False)
    customer_notice = ProseField(
        required=False,
        rows=3,
        max_length=3000,
        help_text="If the order changes a customer's rate, explain the change in plain language.",
    )


class InDocket(Kind):
    """An order that may cite the figures of its docket's audit."""

    @cached_property
    def _report(self) -> Report | None:
        return Report.objects.filter(audit__docket_id=self.docket.pk).order_by("pk").last()

    @cached_property
    def workpaper(self) -> Workpaper:
        return self._report.run.result.workpaper if self._report else Workpaper()

    def headline_figures(self) -> list[Step]:
        return Summary(self._report.run.result).headline_figures if self._report else []


class FreeForm(InDocket):
    key = "free-form"
    label = "A custom order"
    officer_label = "A proposed order for the commissioners' vote"
    terms: Terms
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return True

    def check(self) -> None:
        require_known_figures(self.terms.customer_notice, self.workpaper, "customer_notice")

    @property
    def typed_text(self) -> str:
        return self.terms.customer_notice

    @property
    def asked(self) -> str:
        return full_stop(f"To rule on {self.subject}")

    @property
    def subject(self) -> str:
        return self.terms.subject

    def generate(self) -> Words:
        has_history = self.terms.final and is_contested(self.matter)
        body = "# Procedural history\n\n{procedural history}" if has_history else ""
        return Words(self.terms.title, body, ())

    def fields(self) -> dict[str, str]:
        """Offer the history as a field, so that the panel's draft adds the proposed order to it."""
        # The sample that previews the letterhead has no record.
        return {"procedural history": procedural_history(self.matter)} if self.matter.pk else {}

    def notice(self) -> Notice | None:
        if not self.terms.customer_notice:
            return None
        text = with_figures(self.terms.customer_notice, self.workpaper)
        return Notice("Your rates are changing", text.split("\n\n"), "")

    @property
    def decides_docket(self) -> bool:
        return self.terms.final

    @property
    def rests_on(self) -> int:
        """Return the last entry's number, since a pending decision outranks everything entered."""
        return self.docket.entries.aggregate(last=Max("number"))["last"] or 0

    def standing(self, progress: str, adopted_on: date | None, order: Order | None) -> str | None:
        if not self.terms.final:
            return None
        if order:
            issued = long_date(order.entry.filed_on)
            said = full_stop(f"This docket was decided on {issued} by {order}: {order.title}")
            return f"{said}{self._time_to_petition(order)}"
        proposal = self.matter.proposal
        # That staff are drafting an order is not public until it is set for a conference.
        if not (is_general_case(self.docket) and (proposal or self.matter.panel)):
            return None
        if adopted_on:
            return f"The panel voted on this case on {long_date(adopted_on)}. {progress}"
        if proposal:
            entered = long_date(proposal.filed_on)
            return f"The hearing officer entered a proposed order on {entered}. {progress}"
        return f"This case is ready for a decision. {progress}"

    def _time_to_petition(self, order: Order) -> str:
        profile = self.commission.profile
        if not (period := profile.panel.rehearing.petition):
            return ""
        due = profile.calendar.count(period, order.entry.filed_on).due
        return f" The last day to petition for rehearing is {long_date(due)}."


def final_orders(docket: Docket) -> list[Order]:
    """List the custom orders that decided a docket, oldest first. A rehearing may add a second."""
    issued = Order.objects.filter(entry__docket=docket, matter__kind=FreeForm.key).order_by("pk")
    return [
        order
        for order in issued.select_related("entry", "matter__latest_draft")
        if unpack(order.matter.draft.packed_terms, Terms).final
    ]
