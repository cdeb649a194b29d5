"""The order that suspends a letter for longer than staff may."""

from dataclasses import dataclass
from datetime import date

from accounts.models import User
from common.refusals import Refused
from common.web.forms import DayField, ProseField
from common.wording import full_stop, long_date
from dockets.models import Docket
from filings.advice.states import latest_in
from filings.advice.suspending import longest_suspension, suspend_by_order
from orders.kinds.base import TermsForm
from orders.kinds.letters import OnLetter
from orders.models import Matter, Order
from orders.words import Paragraph, Words


@dataclass(frozen=True)
class Terms:
    until: date
    reason: str


class Form(TermsForm):
    until = DayField(label="Suspended through")
    reason = ProseField(rows=3, help_text="This text begins the draft, which you can edit next.")

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        if letter := latest_in(docket):
            last = longest_suspension(letter, by_order=True)
            self.fields["until"].help_text = f"The latest date allowed is {long_date(last)}."


class Suspension(OnLetter[Terms]):
    key = "suspension"
    label = "An order suspending the filing"
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return bool((letter := latest_in(docket)) and letter.is_open)

    def check(self) -> None:
        super().check()
        letter, today = self.letter, self.commission.today()
        assert letter.review_deadline
        after = max(today, letter.review_deadline.due, letter.suspended_until or today)
        if not after < self.terms.until <= (last := longest_suspension(letter, by_order=True)):
            words = f"Enter a date after {long_date(after)} and no later than {long_date(last)}."
            raise Refused(words, field="until")

    @property
    def asked(self) -> str:
        return f"Whether to suspend {self.subject} through {long_date(self.terms.until)}."

    @property
    def motion(self) -> str:
        return f"suspend {self.letter}"

    def fields(self) -> dict[str, str]:
        return super().fields() | {"last day": long_date(self.terms.until)}

    def generate(self) -> Words:
        text = (
            "{letter} is suspended through {last day}. Any of its tariff sheets that are not yet "
            "in effect shall not take effect during the suspension unless otherwise ordered."
        )
        return Words(
            "Order suspending {letter}",
            "On {date of filing}, {company} filed {letter}, entitled “{its subject},” to "
            f"take effect on {{day requested}}. {{protests}}\n\n{full_stop(self.terms.reason)}",
            (Paragraph(text, effect="suspension", essential=True),),
        )

    def give_effect(self, order: Order, by: User) -> None:
        suspend_by_order(self.letter, until=self.terms.until, entry=order.entry, by=by)
