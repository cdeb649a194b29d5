"""A protective order: who may read what is sealed in a docket, and on what terms."""

from dataclasses import dataclass
from functools import cached_property

from accounts.models import User
from common.refusals import Refused
from common.web.forms import LineField, ProseField
from common.wording import listed
from dockets.models import Docket
from dockets.sealing import admit_under
from orders.kinds.base import TermsForm
from orders.kinds.free_form import InDocket
from orders.models import Order
from orders.words import Paragraph, Words


@dataclass(frozen=True)
class Terms:
    material: str
    readers: str


class Form(TermsForm):
    material = LineField(
        label="What is protected",
        max_length=400,
        help_text="Such as “the prices in the company's supply contracts”. This will be public.",
    )
    readers = ProseField(
        label="Who may read it",
        required=False,
        rows=4,
        max_length=5000,
        help_text="The e-mail address of each person's account on this site, one on each line. "
        "Staff and commissioners need not be named.",
    )


class Protective(InDocket):
    key = "protective"
    label = officer_label = "A protective order"
    officer_decides = True
    terms: Terms
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return True

    @cached_property
    def readers(self) -> dict[str, User | None]:
        confirmed = User.objects.filter(emailaddress__verified=True)
        return {
            email: confirmed.filter(emailaddress__email__iexact=email).first()
            for email in self.terms.readers.replace(",", " ").lower().split()
        }

    def check(self) -> None:
        if unknown := [email for email, user in self.readers.items() if not user]:
            message = f"No one has an account as {listed(unknown)}. Ask them to register."
            raise Refused(message, field="readers")

    @property
    def asked(self) -> str:
        return f"Whether to protect {self.terms.material} from disclosure."

    @property
    def subject(self) -> str:
        return f"the protection of {self.terms.material}"

    def fields(self) -> dict[str, str]:
        return {"material": self.terms.material, "readers": listed(self.readers.values())}

    def generate(self) -> Words:
        admission = Paragraph(
            "Besides the {short}, its staff and the party that filed them, the sealed documents "
            "of this docket may be read by {readers}.",
            effect="admission",
            essential=True,
        )
        return Words(
            "Protective order",
            "The record in this docket needs to include {material}. "
            f"The {self.decider} finds that public "
            "disclosure would do harm, and that the terms below allow a fair hearing without it.",
            (
                Paragraph(
                    "A party may file {material} under seal, and shall file a public copy "
                    "with that information left out."
                ),
                *([admission] if self.readers else []),
                Paragraph(
                    "Whoever reads a sealed document shall use it for this docket alone, and "
                    "shall show it to no one whom the {short} has not admitted."
                ),
            ),
        )

    def give_effect(self, order: Order, by: User) -> None:
        for email, user in self.readers.items():
            if not self.docket.admissions.filter(user=user).exists():
                admit_under(order.entry, self.docket, email=email, by=by)
