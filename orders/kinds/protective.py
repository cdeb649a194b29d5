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
        label="Protected information",
        max_length=400,
        help_text="For example, “the prices in the company's supply contracts”. This description "
        "will be public.",
    )
    readers = ProseField(
        label="Authorized persons",
        required=False,
        rows=4,
        max_length=5000,
        help_text="Enter the e-mail address of each person's account, one on each line. "
        "You do not need to list staff or commissioners.",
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
            message = f"There is no account for {listed(unknown)}. Ask them to register first."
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
            "In addition to the {short}, its staff and the producing party, the following are "
            "authorized to review the sealed documents and confidential discovery responses in "
            "this docket: {readers}.",
            effect="admission",
            essential=True,
        )
        return Words(
            "Protective order",
            "This proceeding may require the production of confidential information, namely "
            f"{{material}}. The {self.decider} finds good cause to protect that information from "
            "public disclosure, and finds that the following terms preserve each party's right "
            "to a fair hearing.",
            (
                Paragraph(
                    "A party may file {material} under seal, and shall at the same time file a "
                    "public version from which that information is redacted."
                ),
                *([admission] if self.readers else []),
                Paragraph(
                    "A person who receives confidential information under this Order shall use it "
                    "solely for this proceeding, and shall not disclose it to anyone who is not "
                    "authorized to review it."
                ),
            ),
        )

    def give_effect(self, order: Order, by: User) -> None:
        for email, user in self.readers.items():
            if not self.docket.admissions.filter(user=user).exists():
                admit_under(order.entry, self.docket, email=email, by=by)
