"""The base class of a kind of order. Drafting, voting and issuing are the same for all kinds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

from django import forms

from accounts.models import User
from common.refusals import Refused
from common.wording import long_date
from dockets.hooks import Link
from dockets.models import Deadline, Docket, Entry
from orders.models import Matter, Order, Reference
from orders.models.issued import Bills
from orders.questions import Question, Ruling
from orders.words import Paragraph, Words
from ratemaking.days import Period
from ratemaking.notation import shown
from ratemaking.steps import Step, Workpaper

T = TypeVar("T")


@dataclass(frozen=True)
class Exhibit:
    """A document from the record, attached to an order as it was filed."""

    title: str
    pdf: bytes

    @classmethod
    def of(cls, entry: Entry, title: str) -> "Exhibit":
        if not (document := entry.pdf):
            raise Refused(f"Entry {entry.number} is sealed, so it cannot be attached to an order.")
        return cls(f"{title}, filed on {long_date(entry.filed_on)}", document.file.read())


@dataclass(frozen=True)
class Notice:
    """The text of a notice to customers."""

    headline: str
    changes: Sequence[str]
    reason: str


@dataclass(frozen=True)
class Insert:
    """A table or a chart that a draft places by naming it on a line of its own."""

    caption: str
    template: str
    context: Mapping[str, Any] = field(default_factory=dict)


class TermsForm(forms.Form):
    """The form for a kind's terms, with one field for each term."""

    def __init__(self, *args: Any, docket: Docket, matter: Matter | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.prepare(docket, matter)

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        """Fill in the choices that depend on the docket."""

    def chosen(self) -> dict[str, Any]:
        """Return the terms by name, from a valid form."""
        return {n: v for n, v in self.cleaned_data.items() if n not in ("version", "vouched")}

    def offer(self, name: str, choices: Sequence[tuple[Any, str]]) -> None:
        """Set a field's choices, and preselect the only choice of a required field."""
        self.fields[name].choices = choices  # type: ignore[attr-defined]
        if len(choices) == 1 and self.fields[name].required:
            self.fields[name].initial = choices[0][0]


def one_of(label: str, **options: Any) -> forms.TypedChoiceField:
    """Return a field for choosing one row of the record, whose value is the row's id."""
    return forms.TypedChoiceField(label=label, coerce=int, widget=forms.RadioSelect, **options)


def any_of(label: str, **options: Any) -> forms.TypedMultipleChoiceField:
    """Return a field for choosing several rows of the record, whose value is a list of ids."""
    widget = forms.CheckboxSelectMultiple
    return forms.TypedMultipleChoiceField(label=label, coerce=int, widget=widget, **options)


class Kind(Generic[T]):
    """A kind of order, bound to one matter and its terms.

    The terms are the choices that determine what the order does. Its text is generated from them.
    """

    key: ClassVar[str]
    label: ClassVar[str]
    terms_type: type[T]
    form: ClassVar[type[TermsForm]]
    noun: str = "Order"
    entry_kind: Entry.Kind = Entry.Kind.ORDER
    # Its label for a hearing officer. Blank if an officer may not draft it.
    officer_label: ClassVar[str] = ""
    # An officer issues it without a vote. Otherwise the officer can only propose it to the panel.
    officer_decides: ClassVar[bool] = False
    # It stays on a list until a later order confirms or varies it.
    interim: ClassVar[bool] = False
    # The template of the commissioners' brief. It is used on the page and in the packet.
    brief: ClassVar[str] = ""

    def __init__(self, matter: Matter, terms: T, rulings: Sequence[Ruling] = ()) -> None:
        self.matter, self.terms, self.rulings = matter, terms, rulings
        self.docket, self.commission = matter.docket, matter.docket.commission

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        """Whether staff may start one here. Some kinds start only from a report or a referral."""
        return False

    @property
    def withdrawable(self) -> bool:
        """Whether staff may withdraw the draft."""
        return True

    @property
    def title(self) -> str:
        return self.officer_label if self.matter.with_officer else self.label

    @property
    def decider(self) -> str:
        return "hearing officer" if self.matter.with_officer else "panel"

    # The action requested

    def check(self) -> None:
        """Refuse terms that do not fit the record as it now stands."""

    def require_current(self) -> None:
        """Refuse to proceed if a result's inputs have changed since it was computed."""

    @property
    def obstacle(self) -> str:
        """Explain why the terms no longer fit the record, or return an empty string if they do."""
        try:
            self.require_current()
            self.check()
        except Refused as refusal:
            return str(refusal)
        return ""

    @property
    def asked(self) -> str:
        """State the action requested, for the agenda: `Whether to …`."""
        raise NotImplementedError

    @property
    def subject(self) -> str:
        """Name the subject, to complete `The panel considered …`."""
        raise NotImplementedError

    @property
    def motion(self) -> str:
        """State the motion, to complete `The panel voted to …`."""
        return f"issue this {self.noun}"

    def brief_context(self) -> dict[str, Any]:
        """Return the context for the template of the brief."""
        return {}

    def papers(self) -> list[Link]:
        """List the other documents that a commissioner may want to read."""
        return []

    # Rulings

    @cached_property
    def questions(self) -> list[Question]:
        """List the questions on which the order must rule."""
        return []

    def ruling_on(self, question: Question) -> Ruling | None:
        """Find the ruling that staff have proposed, or else the one that is presumed."""
        proposed = (each for each in self.rulings if each.question == question.key)
        fitting = (each for each in proposed if each.disposition in question.sentences)
        return next(fitting, question.presumed)

    @property
    def rulings_by_question(self) -> list[tuple[Question, Ruling | None]]:
        return [(question, self.ruling_on(question)) for question in self.questions]

    @property
    def unruled(self) -> list[Question]:
        return [question for question, ruling in self.rulings_by_question if not ruling]

    def terms_after(self, rulings: Sequence[Ruling]) -> T:
        """Return the terms that follow from new rulings."""
        return self.terms

    # The draft and its figures

    def generate(self) -> Words:
        """Generate the draft's title, body and ordering paragraphs from the terms."""
        raise NotImplementedError

    def fields(self) -> dict[str, str]:
        """Return the names, dates and quotations that the draft may use in addition to figures."""
        return {}

    @cached_property
    def workpaper(self) -> Workpaper:
        return Workpaper()

    @property
    def typed_text(self) -> str:
        """Return staff's text that issues outside the draft, for the check of typed figures."""
        return ""

    def written(self, step: Step) -> str:
        return shown(step)

    def headline_figures(self) -> list[Step]:
        """List the figures that the editor offers as fields."""
        return []

    def inserts(self) -> dict[str, Insert]:
        """Return the tables and charts that the draft may place, by name."""
        return {}

    def period(self, paragraph: Paragraph) -> Period:
        """Return the period by which a paragraph's time limit is counted."""
        return Period(paragraph.days or 0)

    # Documents issued with the order

    def appendix(self) -> Insert | None:
        """Return the pages of the order that follow its signatures, if any."""
        return None

    def exhibits(self) -> list[Exhibit]:
        return []

    def notice(self) -> Notice | None:
        """Return the customer notice, if the order changes a customer's rate."""
        return None

    def estimate_of_bills(self) -> str:
        """Say what the order does to a typical bill, from the tariff as it is now on record."""
        return ""

    @property
    def effect_on_bills(self) -> str:
        """Return the estimated effect on bills, which is fixed once the order has issued."""
        return self._bills_at_issue.effect if self._bills_at_issue else self.estimate_of_bills()

    @property
    def bill_changes(self) -> Sequence[str]:
        """Return the notice's sentences about bills, which are fixed once the order has issued."""
        if self._bills_at_issue:
            return self._bills_at_issue.changes
        return notice.changes if (notice := self.notice()) else ()

    @cached_property
    def _bills_at_issue(self) -> Bills | None:
        issued = Order.objects.filter(matter=self.matter.pk)
        return order.bills if (order := issued.first()) else None

    # Its effects

    def deadline(self) -> Deadline | None:
        """Return the deadline by which the panel must vote, if any."""
        return None

    def on_adoption(self, day: date) -> None:
        """Start whatever may proceed after the vote.

        It is called again if the panel votes again.
        """

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        """List the earlier orders that this one affects, each with how it does so."""
        return []

    def disposes_of(self) -> list[Entry]:
        """List the motions and petitions that it grants or denies."""
        return []

    def give_effect(self, order: Order, by: User) -> None:
        """Carry out the order, inside the transaction that issues it."""

    def standing(self, progress: str, adopted_on: date | None, order: Order | None) -> str | None:
        """Write the docket's summary, if this matter is the docket's main business."""
        return None

    @property
    def rests_on(self) -> int:
        """The number of the entry from which its summary counts, until the order issues."""
        return self.matter.report.entry.number if self.matter.report else 0

    @property
    def decides_docket(self) -> bool:
        return False

    @property
    def docket_status(self) -> Docket.Status | None:
        """The status in which the order leaves its docket, if it changes that."""
        return Docket.Status.DECIDED if self.decides_docket else None
