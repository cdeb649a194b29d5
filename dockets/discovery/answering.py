"""Answering a data request or objecting to it, and reading a confidential answer."""

from django.db import transaction

from accounts.history import record
from accounts.models import User
from common.refusals import Refused
from dockets.discovery.asking import tell
from dockets.discovery.models import DataAnswer, DataRequest
from dockets.discovery.procedure import Response, procedure_of, require_acting_for
from dockets.entries import lock
from dockets.filing.drafts import MOST_FILES


@transaction.atomic
def respond_to(request: DataRequest, response: Response, *, by: User) -> DataAnswer:
    """Answer a request, object to it, or do both. A later response supplements the earlier."""
    docket, procedure = request.docket, procedure_of(request)
    require_acting_for(by, request.responder)
    procedure.take_up()
    request.refresh_from_db()
    if request.status == DataRequest.Status.WITHDRAWN:
        who = "Staff has" if request.in_audit else f"{request.asker} has"
        raise Refused(f"{who} withdrawn this request.")
    answers_it = bool(response.text or response.checksums)
    if not (answers_it or response.objection):
        raise Refused("Write an answer, attach a file, or state an objection.", field="text")
    if len(response.files) > MOST_FILES and not request.in_audit:
        raise Refused(
            f"An answer can have at most {MOST_FILES} files. Send the rest as a supplement.",
            field="attachments",
        )
    if (last := request.answers.last()) and _repeats(last, response):
        return last

    answer = request.answers.create(
        number=last.number + 1 if last else 1,
        text=response.text,
        objection=response.objection,
        only_objects=not answers_it,
        confidential=response.confidential and answers_it,
        entry=procedure.enter_files(request, response, by),
        given_by=by,
        given_on=docket.commission.today(),
    )
    for number, each in enumerate(() if answer.entry else response.files, start=1):
        answer.files.create(
            number=number, file=each.file, filename=each.name, media_type=each.media_type
        )
    if answers_it:
        record(docket, by, "data.answered", f"Answered {request}")
    else:
        record(docket, by, "data.objected", f"Objected to {request}")
    tell(procedure.to_tell(request), "answered", [request], answer=answer)
    procedure.follow(answer, response)
    return answer


@transaction.atomic
def log_answer_reading(answer: DataAnswer, user: User) -> None:
    """Record in the access log that someone read a confidential answer or its files."""
    if answer.confidential:
        request = answer.request
        lock(request.docket)
        summary = f"Read confidential answer {answer.number} to {request}"
        record(request.docket, user, "sealed.read", summary)


def _repeats(last: DataAnswer, response: Response) -> bool:
    """Tell whether a response is the last one again, as when the button is pressed twice."""
    files = last.entry.documents if last.entry else last.files
    return (
        (last.text, last.objection) == (response.text, response.objection)
        and (last.only_objects or last.confidential == response.confidential)
        and set(files.values_list("file", flat=True)) == response.checksums
    )
