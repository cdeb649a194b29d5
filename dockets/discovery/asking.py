"""Sending data requests, extending the time to respond, and withdrawing them."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Max

from accounts.history import record
from accounts.models import User
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.deadlines import move_deadline, set_deadline
from dockets.discovery.models import DataRequest
from dockets.discovery.numbering import named
from dockets.discovery.procedure import (
    Procedure,
    procedure_between,
    procedure_of,
    require_acting_for,
)
from dockets.models import Capacity, Deadline, Docket, Extension
from dockets.participants import Participant, participant_named, require_participant
from dockets.state import refresh_docket
from ratemaking.days import Period

LARGEST_SET = 200
_LONGEST_DAYS = 365


@transaction.atomic
def send_requests(
    docket: Docket,
    *,
    to: str,
    questions: Sequence[str],
    by: User,
    due: date | None = None,
    acting_for: str = "",
    procedure: Procedure | None = None,
) -> list[DataRequest]:
    """Send a party one request or a set. Repeating an open set returns the same requests.

    `to` and `acting_for` are participants' keys. Without `due`, the usual time is allowed.
    """
    asker = require_participant(by, docket, acting_for)
    responder = participant_named(docket, to, field="to")
    procedure = procedure or procedure_between(asker, responder)
    procedure.take_up()
    today, due = docket.commission.today(), due or procedure.usual_due
    _require_sound(asker, responder, questions)
    _require_within_a_year(due, today)
    procedure.require_timely(due)

    between = {
        "asked_as": asker.capacity,
        "asking_party": asker.party,
        "asked_of": responder.capacity,
        "responding_party": responder.party,
    }
    earlier = docket.data_requests.filter(**between)
    for first in earlier.filter(item=1, question=questions[0], deadline__due=due):
        same = list(earlier.filter(deadline=first.deadline_id))
        if [each.question for each in same if each.is_open] == list(questions):
            return same

    last = docket.data_requests.aggregate(last=Max("number"))["last"] or 0
    set_number = (earlier.aggregate(last=Max("set_number"))["last"] or 0) + 1
    requests = [
        DataRequest(
            docket=docket,
            number=last + item,
            set_number=set_number,
            item=item,
            question=question,
            asked_by=by,
            asked_on=today,
            followed_by=by if asker.capacity == Capacity.STAFF else None,
            in_audit=procedure.in_audit,
            **between,
        )
        for item, question in enumerate(questions, start=1)
    ]
    period = procedure.period if due == procedure.usual_due else Period((due - today).days)
    title = f"Answer{'s' * (len(requests) > 1)} to {named(requests)}"
    deadline = set_deadline(docket, title, period, today, public=False)
    for request in requests:
        request.deadline = deadline
    DataRequest.objects.bulk_create(requests)
    record(docket, by, "data.requested", f"Sent {named(requests)}")
    tell(responder.people(), "requested", requests)
    refresh_docket(docket)
    return requests


@transaction.atomic
def give_more_time(request: DataRequest, *, due: date, reason: str, by: User) -> Extension:
    """Extend the time to respond to a request, and to the rest of its set."""
    procedure = procedure_of(request)
    if not procedure.may_extend(request, by):
        who = "the audit manager" if request.in_audit else request.asker
        raise PermissionDenied(f"Only {who} can extend the time for {request}.")
    procedure.take_up()
    _require_within_a_year(due, request.docket.commission.today())
    return move_deadline(request.deadline, due=due, reason=reason, entry=None, by=by)


def tell_of_extension(deadline: Deadline) -> None:
    """Write to the party whose time to respond has been extended."""
    if requests := [each for each in deadline.data_requests.all() if each.is_open]:
        tell(requests[0].responder.people(), "extended", requests)


@transaction.atomic
def withdraw_request(request: DataRequest, *, by: User) -> None:
    """Withdraw a request that has no answer. This also accepts any objection to it."""
    require_acting_for(by, request.asker)
    procedure_of(request).take_up()
    request.refresh_from_db()
    if not request.is_unanswered:
        raise Refused("This request is no longer open.")
    record(request.docket, by, "data.withdrawn", f"Withdrew {request}")
    tell(request.responder.people(), "withdrawn", [request])
    close_request(request)


def close_request(request: DataRequest) -> None:
    """Mark a request as no longer wanted, inside an act that has the authority."""
    request.withdrawn = True
    request.save(update_fields=["withdrawn"])
    refresh_docket(request.docket)
    request.deadline.refresh_from_db()


def tell(
    people: Iterable[User], news: str, requests: Sequence[DataRequest], **more: object
) -> None:
    """Send a message that links to the requests. It does not quote them."""
    first = requests[0]
    context = {"asked": first, "docket": first.docket, "named": named(requests), **more}
    context |= {"several": len(requests) > 1, "path": page_of(requests)}
    for email in sorted(each.email for each in people):
        queue_mail(email, f"dockets/discovery/{news}.txt", context)


def page_of(requests: Sequence[DataRequest]) -> str:
    """Give the address of one request, or of the set to which several belong."""
    first = requests[0]
    return first.url("discovery-set") if len(requests) > 1 else first.get_absolute_url()


def _require_sound(asker: Participant, responder: Participant, questions: Sequence[str]) -> None:
    if asker == responder:
        raise Refused("Choose a party other than your own.", field="to")
    if not responder.people().exists():
        if responder.utility:
            raise Refused(f"{responder} has no filer. Ask the administrator to invite one.")
        raise Refused(
            f"{responder} has no representative in this docket. Ask the clerk to add one."
        )
    if not 0 < len(questions) <= LARGEST_SET:
        raise Refused(f"A set must have from 1 to {LARGEST_SET} questions.", field="questions")
    for item, question in enumerate(questions, start=1):
        if not question.strip():
            raise Refused(f"Question {item} is blank.", field="questions")


def _require_within_a_year(due: date, today: date) -> None:
    if not 0 < (due - today).days <= _LONGEST_DAYS:
        raise Refused("Choose a date after today and within one year.", field="due")
