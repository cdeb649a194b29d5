"""The terms of an order on an audit report, and how rulings on objections change them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from audits.progress import Item, Progress
from common.web.forms import MonthField, ProseField
from common.wording import full_stop
from dockets.models import Docket
from orders.kinds.base import TermsForm, any_of
from orders.models import Matter
from orders.questions import Disposition, Question, Ruling

_KEY = "finding-"


@dataclass(frozen=True)
class Terms:
    """The rejected findings, the reasons for rejecting them, and the first billing month."""

    # By their numbers in the report.
    rejected: list[int] = field(default_factory=list)
    reasons: str = ""
    billing_month: date | None = None


class Form(TermsForm):
    rejected = any_of(
        "Findings that the order does not adopt",
        required=False,
        help_text="The balances and factors are recalculated without these findings.",
    )
    reasons = ProseField(
        label="Reasons for not adopting them",
        required=False,
        help_text=(
            "If an objection to a finding is sustained, enter the reason with that ruling instead."
        ),
    )
    billing_month = MonthField(
        label="First billing month",
        required=False,
        help_text="Leave this blank to use the month that staff recommended.",
    )

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        report = matter and matter.report
        items = Progress(report.audit).items_of(report) if report else []
        self.offer(
            "rejected", [(i.number, f"Finding {i.number}: {i.statement.title}") for i in items]
        )


def objections(items: Sequence[Item], terms: Terms) -> list[Question]:
    """List a question for each finding that the company disputes."""
    return [_question(item, terms) for item in items if item.response and not item.response.agrees]


def terms_after(terms: Terms, earlier: Sequence[Ruling], rulings: Sequence[Ruling]) -> Terms:
    """Reject each finding whose objection is sustained, and adopt it if overruled."""
    overruled = {_number(each) for each in rulings} - _sustained(rulings)
    after = replace(terms, rejected=sorted({*terms.rejected, *_sustained(rulings)} - overruled))
    # Drop reasons that concerned only findings which now have rulings of their own.
    is_spent = unexplained(terms, earlier) and not unexplained(after, [*earlier, *rulings])
    return replace(after, reasons="") if is_spent else after


def agreeing_with(terms: Terms, rulings: Sequence[Ruling]) -> list[Ruling]:
    """Leave out each ruling that a change in the terms has reversed."""
    return [
        each
        for each in rulings
        if (each.disposition == Disposition.SUSTAINED) == (_number(each) in terms.rejected)
    ]


def unexplained(terms: Terms, rulings: Sequence[Ruling]) -> set[int]:
    """Find the rejected findings for which no ruling gives the reason."""
    return set(terms.rejected) - _sustained(rulings)


def _question(item: Item, terms: Terms) -> Question:
    """Return the question on a disputed finding. Rejecting the finding sustains the objection."""
    assert item.response
    key, subject = f"{_KEY}{item.number}", f"the Company's objection to Finding {item.number}"
    detail = f"{item.statement.title}. The Company responds: “{item.response.text}”"
    detail += f" Staff replies: “{item.reply}”" * bool(item.reply)
    sentences = {
        Disposition.OVERRULED: f"The panel overrules {subject}.",
        Disposition.SUSTAINED: f"The panel sustains {subject}.",
    }
    presumed = Ruling(key, Disposition.SUSTAINED, full_stop(terms.reasons))
    is_presumed = item.number in terms.rejected and terms.reasons
    return Question(key, subject, detail, sentences, presumed if is_presumed else None)


def _number(ruling: Ruling) -> int:
    return int(ruling.question.removeprefix(_KEY))


def _sustained(rulings: Sequence[Ruling]) -> set[int]:
    return {_number(each) for each in rulings if each.disposition == Disposition.SUSTAINED}
