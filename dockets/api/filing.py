"""The API operations for drafting, submitting and reviewing a filing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.db import transaction
from django.http import FileResponse, Http404

from accounts.api.resources import ANYONE, CLERK
from accounts.api.shapes import COMMISSION, whose
from accounts.models import Commission, User
from common.api import filters
from common.api.inputs import Input
from common.web.downloads import download
from common.web.forms import DayField
from dockets.api.examination import FileReportShape
from dockets.api.resources import DOCKET, ENTRY, SUBMISSION, SUBMITTED_FILE
from dockets.examination.reports import Report, examination_of, reports_for
from dockets.filing import drafts
from dockets.filing.forms import ConfidentialForm, DetailsForm, FilesForm
from dockets.filing.review import accept_filing, reject_filing
from dockets.filing.review_forms import ReviewForm
from dockets.filing.sending import send_filing
from dockets.forms import ReasonForm
from dockets.intake import DocumentsField, Received
from dockets.models import Docket, Entry, Submission, SubmittedFile
from dockets.sealing import log_early_reading

_RECEIVED_ON = DayField(
    label="For the clerk only: the date on which a paper filing was received", required=False
)
_DETAILS = Input(
    DetailsForm,
    optional=("filed_by", "kind"),
    extra={"received_on": _RECEIVED_ON},
)
_START = replace(
    _DETAILS,
    setting=lambda place, user: _setting(*_places(place), user),
    extra={
        **(_DETAILS.extra or {}),
        "documents": DocumentsField(label="Public files", required=False),
        "declaration": FilesForm.base_fields["declaration"],
        "send": forms.BooleanField(label="Submit it to the clerk immediately", required=False),
    },
)
_REVISION = replace(
    _DETAILS, setting=lambda draft, user: _setting(draft.commission, draft.docket, user)
)


def _places(place: Commission | Docket) -> tuple[Commission, Docket | None]:
    return (place.commission, place) if isinstance(place, Docket) else (place, None)


def _setting(commission: Commission, docket: Docket | None, user: User) -> dict[str, Any]:
    """Configure the form with every field. The act checks who may file on paper, and for whom."""
    return {"commission": commission, "docket": docket, "user": user, "on_paper": True}


def _start(
    place: Commission | Docket,
    documents: Sequence[Received],
    declaration: str,
    send: bool,
    by: User,
    **details: Any,
) -> Submission:
    for each in documents:
        examination_of(each.sha256, each.read)  # Before the transaction, since it takes time.
    with transaction.atomic():
        draft = drafts.start_draft(*_places(place), drafts.Details(**details), by=by)
        drafts.add_files(draft, [replace(d, declaration=declaration) for d in documents], by=by)
        if send:
            send_filing(draft, by=by)
    return draft


def _reports(entry: Entry, viewer: User) -> list[Report]:
    if (reports := reports_for(entry, viewer)) is None:
        raise Http404
    return reports


def _revise(draft: Submission, by: User, **details: Any) -> None:
    drafts.revise_draft(draft, drafts.Details(**details), by=by)


def _add_files(draft: Submission, documents: Sequence[Received], by: User) -> None:
    drafts.add_files(draft, documents, by=by)


def _remove_file(file: SubmittedFile, by: User) -> None:
    drafts.remove_file(file.submission, file, by=by)


def _content(file: SubmittedFile, user: User) -> FileResponse:
    log_early_reading(file, user)
    return download(file.file.open(), file.filename, file.media_type)


operations = [
    DOCKET.act(
        "filings/",
        "File in a docket",
        ANYONE,
        _start,
        replace(_START, optional=("filed_by",), without=("case_type", "industry")),
        gives=SUBMISSION,
        note="`kind` is the key of one of the commission's filing types, and `responds_to` is the "
        "number of an entry.",
    ),
    COMMISSION.act(
        "filings/",
        "File to open a docket",
        ANYONE,
        _start,
        replace(_START, without=("responds_to", "outcome")),
        gives=SUBMISSION,
        note="Send `case_type`, the key of one of the commission's case types. `kind` may then be "
        "left out. A petition, a complaint or a compliance filing needs only its `kind`.",
    ),
    SUBMISSION.listing(
        "filings/",
        "List filings",
        {"commission": whose()["commission"], "state": filters.one_of("state", Submission.State)},
        ("pk",),
        note="Lists your filings and your utility's, in no particular order. The clerk also sees "
        "every submitted filing.",
    ),
    SUBMISSION.read("Read a filing and its receipt"),
    SUBMISSION.act("", "Replace a draft filing's details", ANYONE, _revise, _REVISION),
    SUBMISSION.act("files/", "Add public files to a filing", ANYONE, _add_files, FilesForm),
    SUBMISSION.act(
        "confidential/",
        "Add a confidential file with its public version",
        ANYONE,
        drafts.add_confidential,
        ConfidentialForm,
    ),
    SUBMITTED_FILE.download("", "Download a filing's file", _content),
    SUBMITTED_FILE.remove("Remove a file from a draft filing", ANYONE, _remove_file),
    SUBMISSION.act("send/", "Send a filing to the clerk", ANYONE, send_filing),
    SUBMISSION.remove("Discard a draft filing", ANYONE, drafts.discard_draft),
    SUBMISSION.act(
        "correct/",
        "Start again from a rejected filing",
        ANYONE,
        drafts.redraft,
        gives=SUBMISSION,
    ),
    SUBMISSION.act(
        "accept/",
        "Accept a filing",
        CLERK,
        accept_filing,
        Input(
            ReviewForm,
            setting=lambda filing, user: {"submission": filing},
            optional=("title", "caption"),
        ),
        gives=ENTRY,
        section=SUBMISSION.section,
    ),
    ENTRY.view(
        "examination/",
        "List the warnings about an entry's files",
        FileReportShape,
        _reports,
        many=True,
        section=SUBMISSION.section,
        note="Only the filer and the commission's staff can see them.",
    ),
    SUBMISSION.act("reject/", "Reject a filing", CLERK, reject_filing, ReasonForm),
]
