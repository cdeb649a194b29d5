"""The erratum, which corrects a clerical error. The issued order itself does not change."""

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
    """List a docket's issued orders as choices for a form."""
    issued = Order.objects.filter(entry__docket=docket).select_related("entry")
    return [(o.pk, f"{o} of {long_date(o.entry.filed_on)}: {o.title}") for o in issued]


def order_in(docket: Docket, pk: int) -> Order:
    """Find one of a docket's issued orders, or refuse."""
    if order := Order.objects.filter(entry__docket=docket, pk=pk).first():
        return order
    raise Refused("Choose an order in this docket.", field="order")


def _bare(text: str) -> str:
    """Reduce text to letters and digits, since a PDF may break and hyphenate it differently."""
    return "".join(filter(str.isalnum, normalize("NFKC", text).casefold()))


class Form(TermsForm):
    order = one_of("Order to correct")
    place = LineField(
        label="Location of the error", help_text="For example, “the second line of page 2”."
    )
    reads = LineField(label="Text as issued", max_length=2000)
    should_read = LineField(
        label="Corrected text",
        max_length=2000,
        help_text=(
            "An erratum corrects only the text. It does not change a deadline, a balance or a rate."
        ),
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
            raise Refused(
                "The corrected text is the same as the text as issued.", field="should_read"
            )
        text = extract_text(self.earlier.file.read(), PDF).text
        if _bare(self.terms.reads) not in _bare(text):
            raise Refused(
                f"{self.earlier} does not contain this text. Copy it exactly from the order.",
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
        # The corrected text is typed into the draft, where the typed-figure check reads it.
        correction = (
            "In {earlier order}, at {place}, “{wrong words}” is corrected to read "
            f"“{self.terms.should_read}”."
        )
        return Words(
            "Erratum to {earlier order}",
            "The {short} issued {earlier order} on {its date}. It contains a clerical error, the "
            "correction of which does not alter the substance of the panel's decision.",
            (
                Paragraph(correction, effect="correction", essential=True),
                Paragraph(
                    "In all other respects, {earlier order} remains in full force and effect."
                ),
            ),
        )

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        return [(self.earlier, Reference.Relation.CORRECTS)]
