"""The order that extends a deadline."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import QuerySet

from accounts.models import User
from common.refusals import Refused
from common.web.forms import DayField, ProseField
from common.wording import full_stop, long_date
from dockets.deadlines import move_deadline
from dockets.models import Deadline, Docket
from orders.kinds.base import TermsForm, one_of
from orders.kinds.free_form import InDocket
from orders.models import Matter, Order
from orders.words import Paragraph, Words


@dataclass(frozen=True)
class Terms:
    deadline: int
    due: date
    reason: str


def _running(docket: Docket) -> QuerySet[Deadline]:
    return docket.deadlines.filter(public=True, met_on=None, withdrawn=False, milestone=None)


class Form(TermsForm):
    deadline = one_of("Deadline to extend")
    due = DayField(label="New deadline")
    reason = ProseField(rows=3, help_text="This text begins the draft, which you can edit next.")

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        self.offer("deadline", [(d.pk, f"{d.title}: {long_date(d.due)}") for d in _running(docket)])


class Extension(InDocket):
    key = "extension"
    label = "An order extending a deadline"
    terms: Terms
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return _running(docket).exists()

    @cached_property
    def moved(self) -> Deadline:
        return self.docket.deadlines.get(pk=self.terms.deadline)

    def check(self) -> None:
        if not _running(self.docket).filter(pk=self.terms.deadline).exists():
            raise Refused("That deadline is no longer open.", field="deadline")
        if self.terms.due <= self.moved.due:
            day = long_date(self.moved.due)
            raise Refused(f"The deadline is already {day}. Choose a later date.", field="due")

    @property
    def asked(self) -> str:
        return f"Whether to extend “{self.moved.title}” to {long_date(self.terms.due)}."

    @property
    def subject(self) -> str:
        return "the extension of a deadline"

    @property
    def motion(self) -> str:
        return "extend the deadline"

    def fields(self) -> dict[str, str]:
        return {
            "deadline": self.moved.title,
            "first day set": long_date(self.moved.original_due),
            "new day": long_date(self.terms.due),
        }

    def generate(self) -> Words:
        text = "The deadline “{deadline}” is extended to {new day}."
        return Words(
            "Order extending a deadline to {new day}",
            "The deadline “{deadline}” was originally set for {first day set}. "
            f"{full_stop(self.terms.reason)}\n\nThe panel finds good cause to extend the deadline.",
            (Paragraph(text, effect="extension", essential=True),),
        )

    def give_effect(self, order: Order, by: User) -> None:
        move_deadline(self.moved, due=self.terms.due, reason=str(order), entry=order.entry, by=by)
