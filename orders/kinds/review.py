"""An order on a petition for rehearing, or on another request to review an order."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from django import forms

from accounts.models import User
from common.refusals import Refused
from common.wording import listed, long_date
from dockets.hooks import Link
from dockets.models import Deadline, Disposition, Docket, Entry
from dockets.models.record import IN_EFFECT
from dockets.motions import awaiting_ruling, dispose_of
from filings.aca.quarterly import duty_of, end_quarterly_reports
from orders.directives import lift_directive
from orders.kinds.audit_text import QUARTERLY
from orders.kinds.base import TermsForm, any_of, one_of
from orders.kinds.erratum import order_in, orders_in
from orders.kinds.free_form import InDocket, final_orders
from orders.kinds.procedural import Outcome
from orders.models import Directive, Matter, Order, Reference
from orders.words import Paragraph, Words

_REQUESTS = (
    Entry.Kind.REHEARING,
    Entry.Kind.PETITION,
    Entry.Kind.MOTION,
    Entry.Kind.LETTER,
    Entry.Kind.FILING,
)
# For each outcome: its label, its participle in the title, and its ordering paragraph.
_OUTCOMES = {
    "deny": ("Deny it", "denying", "is denied, and {earlier order} remains in effect"),
    "rehear": (
        "Grant it, and rehear the matter",
        "granting",
        "is granted. The {short} will rehear the matter, and {earlier order} remains in effect "
        "pending rehearing",
    ),
    "vary": (
        "Grant it, and vary the order",
        "granting",
        "is granted, and {earlier order} is varied as this Order provides",
    ),
}


@dataclass(frozen=True)
class Terms:
    order: int
    request: int
    outcome: str
    lifted: list[int] = field(default_factory=list)


def _requests(docket: Docket) -> list[Entry]:
    """List the undecided filings that followed an order, and so may ask for its review."""
    if not (first := docket.entries.filter(order__isnull=False).first()):
        return []
    decided = Disposition.objects.filter(IN_EFFECT, motion__docket=docket).values("motion")
    later = docket.entries.filter(kind__in=_REQUESTS, number__gt=first.number, struck=False)
    return list(later.exclude(pk__in=decided))


class Form(TermsForm):
    order = one_of("Order under review")
    request = one_of("Petition or request")
    outcome = forms.ChoiceField(
        label="Disposition",
        choices=[(key, words[0]) for key, words in _OUTCOMES.items()],
        widget=forms.RadioSelect,
    )
    lifted = any_of(
        "Directives to lift",
        required=False,
        help_text="Choose these only if the order is varied. Add any replacements to the draft.",
    )

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        self.offer("order", orders_in(docket))
        self.offer("request", [(e.pk, f"Entry {e.number}: {e.title}") for e in _requests(docket)])
        standing = Directive.objects.outstanding().filter(order__entry__docket=docket)
        self.offer("lifted", [(d.pk, f"{d.order}: {d.text}") for d in standing])
        petition = awaiting_ruling(docket).filter(kind=Entry.Kind.REHEARING).first()
        if petition and not matter:
            decided = (o for o in final_orders(docket)[::-1] if o.entry.number < petition.number)
            self.fields["request"].initial = petition.pk
            self.fields["order"].initial = next(
                (o.pk for o in decided), self.fields["order"].initial
            )


class Review(InDocket):
    key = "review"
    label = "An order on a request for review or rehearing"
    terms: Terms
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return bool(_requests(docket))

    @cached_property
    def earlier(self) -> Order:
        return order_in(self.docket, self.terms.order)

    @cached_property
    def request(self) -> Entry:
        return self.docket.entries.get(pk=self.terms.request)

    @cached_property
    def lifted(self) -> list[Directive]:
        return list(self.earlier.directives.filter(pk__in=self.terms.lifted))

    @property
    def _asks(self) -> tuple[str, str]:
        """The name of the filing, and the relief that it seeks."""
        is_petition = self.request.kind == Entry.Kind.REHEARING
        return ("petition", "rehearing") if is_petition else ("request", "review")

    def check(self) -> None:
        if self.request.struck:
            raise Refused(f"Entry {self.request.number} has been stricken.", field="request")
        if ended := self.request.dispositions.filter(IN_EFFECT).last():
            outcome = ended.get_outcome_display().lower()
            raise Refused(f"That request has already been {outcome}.", field="request")
        if self.request.number < self.earlier.entry.number:
            raise Refused(f"That request was filed before {self.earlier} issued.", field="request")
        if len(self.lifted) != len(self.terms.lifted):
            raise Refused(f"Choose only directives of {self.earlier}.", field="lifted")
        if self.lifted and self.terms.outcome != "vary":
            raise Refused(
                "Only an order that is varied can have directives lifted.", field="lifted"
            )

    @property
    def asked(self) -> str:
        return f"Whether to grant {self.subject}."

    @property
    def subject(self) -> str:
        paper, relief = self._asks
        return f"the {paper} of {self.request.filed_by} for {relief} of {self.earlier}"

    @property
    def motion(self) -> str:
        return f"{'deny' if self.terms.outcome == 'deny' else 'grant'} the {self._asks[0]}"

    def papers(self) -> list[Link]:
        return [
            Link(str(self.earlier), self.earlier.get_absolute_url()),
            Link("The request", self.request.get_absolute_url()),
        ]

    def fields(self) -> dict[str, str]:
        numbers = listed(directive.number for directive in self.lifted)
        return {
            "earlier order": str(self.earlier),
            "its date": long_date(self.earlier.entry.filed_on),
            "party": self.request.filed_by,
            "date of the request": long_date(self.request.filed_on),
            "lifted paragraphs": f"paragraph{'s' * (len(self.lifted) > 1)} {numbers}",
        }

    def generate(self) -> Words:
        _, doing, ruling = _OUTCOMES[self.terms.outcome]
        paper, relief = self._asks
        paragraphs = [Paragraph(f"The {paper} for {relief} {ruling}.", "", None, "ruling", True)]
        if self.lifted:
            text = "The {short} lifts {lifted paragraphs} of {earlier order}."
            paragraphs.append(Paragraph(text, effect="lifting", essential=True))
        return Words(
            f"Order {doing} {relief} of {{earlier order}}",
            "The {short} issued {earlier order} on {its date}. On {date of the request}, {party} "
            f"asked the {{short}} to {'rehear' if relief == 'rehearing' else 'review'} it. "
            f"The panel has considered that {paper}, and the "
            "record on which the order rests.",
            tuple(paragraphs),
        )

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        varies = self.terms.outcome == "vary" and not self.earlier.interim
        return [(self.earlier, Reference.Relation.VARIES if varies else Reference.Relation.REVIEWS)]

    def disposes_of(self) -> list[Entry]:
        return [self.request]

    def deadline(self) -> Deadline | None:
        return self.docket.deadlines.filter(rehearing__entry=self.request).first()

    def give_effect(self, order: Order, by: User) -> None:
        if self.request in awaiting_ruling(self.docket):
            outcome = Outcome.DENIED if self.terms.outcome == "deny" else Outcome.GRANTED
            dispose_of(self.request, entry=order.entry, outcome=outcome, by=by)
        for directive in self.lifted:
            lift_directive(directive, order, by=by)
        if (utility := self.docket.utility) and any(d.effect == QUARTERLY for d in self.lifted):
            theirs = Directive.objects.outstanding().filter(order__entry__docket__utility=utility)
            if duty_of(utility) and not theirs.filter(effect=QUARTERLY).exists():
                end_quarterly_reports(utility, by=by, ordered=True)

    def standing(self, progress: str, adopted_on: date | None, order: Order | None) -> str | None:
        if not (order and self.docket_status):
            return None
        return f"{order} granted {self._asks[1]} of {self.earlier}. The matter will be heard again."

    @property
    def docket_status(self) -> Docket.Status | None:
        return Docket.Status.OPEN if self.terms.outcome == "rehear" else None
