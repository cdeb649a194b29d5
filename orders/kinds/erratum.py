"""Correcting a slip in an issued order. The order itself stays as it issued."""

from dataclasses import dataclass
from functools import cached_property
from unicodedata import normalize

from common.documents.text import extract_text
from common.pdf.rendering import PDF
from common.refusals import Refused
from common.web.forms import LineField
from common.wording import long_date
from dockets.models import Docket
from orders.kinds.base import TermsForm, one_of
from orders.kinds.free_form import InDocket
from orders.models import Matter, Order, Reference
from orders.words import Paragraph, Words


@dataclass(frozen=True)
class Terms:
    order: int
    place: str
    reads: str
    should_read: str


def orders_in(docket: Docket) -> list[tuple[int, str]]:
    issued = Order.objects.filter(entry__docket=docket).select_related("entry")
    return [(o.pk, f"{o} of {long_date(o.entry.filed_on)}: {o.title}") for o in issued]


def order_in(docket: Docket, pk: int) -> Order:
    if order := Order.objects.filter(entry__docket=docket, pk=pk).first():
        return order
    raise Refused("Choose an order of this docket.", field="order")


def _bare(text: str) -> str:
    """A PDF may break, hyphenate and quote its words otherwise than they were typed."""
    return "".join(filter(str.isalnum, normalize("NFKC", text).casefold()))


class Form(TermsForm):
    order = one_of("Order to correct")
    place = LineField(label="Where the slip is", help_text="Such as “the second line of page 2”.")
    reads = LineField(label="What it reads", max_length=2000)
    should_read = LineField(
        label="What it should read",
        max_length=2000,
        help_text="An erratum corrects words. It moves no deadline, balance or rate.",
    )

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        self.offer("order", orders_in(docket))


class Erratum(InDocket):
    key = "erratum"
    label = "An erratum to an order"
    terms: Terms
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return bool(orders_in(docket))

    @cached_property
    def earlier(self) -> Order:
        return order_in(self.docket, self.terms.order)

    def check(self) -> None:
        if self.terms.reads == self.terms.should_read:
            raise Refused("This is what the order reads already.", field="should_read")
        text = extract_text(self.earlier.file.read(), PDF).text
        if _bare(self.terms.reads) not in _bare(text):
            raise Refused(
                f"{self.earlier} does not have these words. Copy them from one of its pages.",
                field="reads",
            )

    @property
    def asked(self) -> str:
        return f"Whether to correct a clerical error in {self.earlier}."

    @property
    def subject(self) -> str:
        return f"a clerical error in {self.earlier}"

    def fields(self) -> dict[str, str]:
        return {
            "earlier order": str(self.earlier),
            "its date": long_date(self.earlier.entry.filed_on),
            "place": self.terms.place,
            "wrong words": self.terms.reads,
        }

    def generate(self) -> Words:
        # The right words are typed into the draft, where the typed-figure check reads them.
        correction = (
            "In {earlier order}, at {place}, “{wrong words}” is corrected to read "
            f"“{self.terms.should_read}”."
        )
        return Words(
            "Erratum to {earlier order}",
            "The {short} issued {earlier order} on {its date}. Its text departs in one place from "
            "what the panel decided. Correcting it changes nothing in that decision.",
            (
                Paragraph(correction, effect="correction", essential=True),
                Paragraph("In all else, {earlier order} stands as it issued."),
            ),
        )

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        return [(self.earlier, Reference.Relation.CORRECTS)]
