"""Data requests in the API. None of them is public."""

from typing import Any

from django import forms as django_forms
from django.db.models import QuerySet
from django.http import FileResponse

from accounts.api.resources import ANYONE
from accounts.models import User
from accounts.roles import Viewer
from common.api.fields import WITHOUT_NUL, Structured
from common.api.inputs import Input
from common.api.shapes import Day, Flag, OneOf, Shape, Text, Whole
from common.web.downloads import download
from dockets.api.resources import DOCKET, ENTRY, SUBMISSION
from dockets.discovery import asking, filing, forms
from dockets.discovery.answering import log_answer_reading, respond_to
from dockets.discovery.models import AnswerFile, DataAnswer, DataRequest
from dockets.discovery.terms import set_terms
from dockets.models import Docket
from dockets.participants import participants_for, participants_in, require_participant

SECTION = "Data requests"


def _requests(viewer: Viewer) -> QuerySet[DataRequest]:
    related = ("docket__commission", "docket__utility", "answers__entry__docket__commission")
    return DataRequest.objects.as_seen_by(viewer).prefetch_related(*related)


def _files(viewer: Viewer) -> QuerySet[AnswerFile]:
    return AnswerFile.objects.filter(answer__in=DataAnswer.objects.visible_to(viewer))


REQUEST = DOCKET.child(
    "data-requests/<int:request_number>/",
    _requests,
    "docket",
    "number",
    section=SECTION,
    private=True,
)
ANSWER = REQUEST.child(
    "responses/<int:response_number>/", DataAnswer.objects.visible_to, "request", "number"
)
FILE = ANSWER.child("files/<int:file_number>/", _files, "answer", "number")


class ParticipantShape(Shape):
    """The utility, an admitted party, or the commission's staff."""

    key = Text(help_text="Send it as `to` or `acting_for`.")
    name = Text()


class _UnlessConfidential(Text):
    def get_attribute(self, instance: DataAnswer) -> str:
        return "" if instance.confidential else instance.text


class DataAnswerShape(Shape):
    url = ANSWER.link(help_text="The address of its full text and its files.")
    number = Whole()
    text = _UnlessConfidential(help_text="Blank if it is confidential. Read it at `url`.")
    objection = Text(help_text="The grounds for any objection.")
    confidential = Flag()
    readable = Flag(help_text="False if it is confidential and you are not authorized to read it.")
    given_on = Day()
    entry = ENTRY.link(
        source="entry", allow_null=True, help_text="In an audit, the entry with its files."
    )


class ProducedFileShape(Shape):
    content = FILE.link()
    filename = Text()
    media_type = Text()
    sha256 = Text(source="file_id")


@ANSWER.shown_as
class DataResponseShape(Shape):
    """An answer or an objection in full."""

    url = ANSWER.link()
    number = Whole()
    text = Text()
    objection = Text()
    confidential = Flag()
    given_on = Day()
    files = ProducedFileShape(many=True)


@REQUEST.shown_as
class DataRequestShape(Shape):
    """A question from one party to another. Only staff and the utility see an audit's."""

    url = REQUEST.link()
    number = Whole()
    set_number = Whole(help_text="Sets are counted for each pair of parties.")
    item = Whole(help_text="Its place in the set.")
    asker = ParticipantShape()
    responder = ParticipantShape()
    in_audit = Flag()
    question = Text()
    asked_on = Day()
    due = Day(source="deadline.due")
    status = OneOf(DataRequest.Status.values)
    is_open = Flag()
    answers = DataAnswerShape(many=True)


class ListedSetForm(forms.AddressedForm):
    questions = Structured(
        {
            "type": "array",
            "items": {"type": "string", "pattern": WITHOUT_NUL, "maxLength": 50_000},
            "maxItems": asking.LARGEST_SET,
        },
        label="The questions, in order and without their numbers",
    )


def _parties(docket: Docket, user: User) -> dict[str, Any]:
    # For someone who acts for no party, the act's own refusal comes before the form's.
    senders = participants_for(user, docket) or [require_participant(user, docket)]
    return {"senders": senders, "recipients": participants_in(docket)}


def _addressed(form: type[django_forms.Form]) -> Input:
    return Input(form, _parties, optional=("acting_for",))


def _send(docket: Docket, **terms: Any) -> DataRequest:
    return asking.send_requests(docket, **terms)[0]


def _read(answer: DataAnswer, user: User) -> DataAnswer:
    log_answer_reading(answer, user)
    return answer


def _content(produced: AnswerFile, user: User) -> FileResponse:
    log_answer_reading(produced.answer, user)
    return download(produced.file.open(), produced.filename, produced.media_type)


_RESPONSE = Input(forms.ResponseForm, arguments=lambda form: {"response": form.response()})
_RECORD = Input(
    forms.RecordForm,
    lambda asked, user: {"filers": participants_for(user, asked.docket)},
    optional=("acting_for",),
)

operations = [
    DOCKET.view(
        "participants/",
        "List those who can be sent a data request",
        ParticipantShape,
        lambda docket, viewer: participants_in(docket),
        many=True,
        section=SECTION,
    ),
    REQUEST.siblings("data-requests/", "List data requests", "number"),
    REQUEST.read("Read a data request"),
    DOCKET.act(
        "data-requests/",
        "Send a data request",
        ANYONE,
        _send,
        _addressed(forms.RequestForm),
        gives=REQUEST,
    ),
    DOCKET.act(
        "data-request-sets/",
        "Send a set of data requests",
        ANYONE,
        _send,
        _addressed(ListedSetForm),
        gives=REQUEST,
        note="It returns the first request. The others have the numbers that follow.",
    ),
    REQUEST.act("responses/", "Answer or object to a data request", ANYONE, respond_to, _RESPONSE),
    ANSWER.view(
        "",
        "Read a response",
        DataResponseShape,
        _read,
        note="Each access to a confidential answer is logged.",
    ),
    FILE.download("", "Download a file of a response", _content),
    REQUEST.act(
        "extend/", "Give more time to respond", ANYONE, asking.give_more_time, forms.MoreTimeForm
    ),
    REQUEST.act("withdraw/", "Withdraw a data request", ANYONE, asking.withdraw_request),
    REQUEST.act(
        "file/",
        "File a data request and its responses",
        ANYONE,
        filing.file_in_record,
        _RECORD,
        gives=SUBMISSION,
        section=SECTION,
    ),
    REQUEST.act(
        "compel/",
        "Move to compel an answer",
        ANYONE,
        filing.move_to_compel,
        forms.CompelForm,
        gives=SUBMISSION,
        section=SECTION,
    ),
    DOCKET.act(
        "discovery-terms/",
        "Set the time allowed for discovery",
        ANYONE,
        set_terms,
        forms.TermsForm,
        gives="nothing",
        section=SECTION,
        note="Only the clerk or the case's hearing officer can do this.",
    ),
]
