"""The act that adds rulings to a draft order, and the check that none is missing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from accounts.models import User
from accounts.roles import AUDIT_STAFF, require
from common.refusals import Refused
from common.wording import full_stop, listed
from orders.drafts import save_revised, take_up_draft
from orders.kinds.base import Kind
from orders.models import Matter
from orders.questions import Disposition, Ruling

_OPPOSITES = {Disposition.OVERRULED, Disposition.SUSTAINED}


@transaction.atomic
def propose_rulings(
    matter: Matter, rulings: Sequence[Ruling], *, version: int, vouched: bool = False, by: User
) -> bool:
    """Save a version of the draft with these rulings. The panel makes them by adopting it.

    Returns whether staff's own text was kept, and so needs reading against the rulings.
    """
    require(by, matter.docket.commission, *AUDIT_STAFF)
    before = take_up_draft(matter, version, by)
    if len({each.question for each in rulings}) < len(rulings):
        raise Refused("Rule on each question only once.", field="rulings")
    questions = {question.key: question for question in before.questions}
    made = []
    for ruling in rulings:
        if not (question := questions.get(ruling.question)):
            raise Refused(f"This matter has no question “{ruling.question}”.", field="rulings")
        if ruling.disposition not in question.sentences:
            choices = " or ".join(f"“{each}”" for each in question.sentences)
            words = f"can be {choices}" if choices else "cannot be made yet"
            raise Refused(f"The ruling on {question.subject} {words}.", field="rulings")
        if not (reason := ruling.reason.strip()):
            words = f"State the reason for the ruling on {question.subject}."
            raise Refused(words, field=f"reason-{question.key}")
        new = replace(ruling, reason=full_stop(reason))
        old = before.ruling_on(question)
        if old and old.reason == new.reason and {old.disposition, new.disposition} == _OPPOSITES:
            words = (
                f"This reason was written for the opposite ruling on {question.subject}. Revise it."
            )
            raise Refused(words, field=f"reason-{question.key}")
        if new != old:
            made.append(new)
    if not made:
        return False
    latest = {each.question: each for each in (*before.rulings, *made)}
    after = type(before)(matter, before.terms_after(made), list(latest.values()))
    return save_revised(before, after, "Proposed rulings", vouched, by)


def require_rulings(kind: Kind[Any], *, to_issue: bool) -> None:
    """Refuse a vote, or issuance, while a question that must be decided first has no ruling."""
    unruled = [each for each in kind.unruled if to_issue or each.stops_vote]
    for question in unruled:
        if not question.sentences:
            raise Refused(question.detail)
    if unruled:
        wait = (
            ""
            if any(each.stops_vote for each in unruled)
            else " Alternatively, wait until the protest period ends."
        )
        raise Refused(
            f"The draft must first rule on {listed(each.subject for each in unruled)}. Audit "
            f"staff must propose each ruling, with its reason, and the panel then votes.{wait}"
        )
