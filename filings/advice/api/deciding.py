"""API operations on a filed letter: protests, replies, supplements and disposition."""

from typing import Any

from django.http import Http404

from accounts.api.resources import ANYONE, CLERK, FILER
from accounts.models import User
from accounts.roles import AUDIT_STAFF, Viewer
from common.api.inputs import Input
from dockets.api.resources import ENTRY
from dockets.intake import Received
from dockets.models import Entry, Submission
from filings.advice import deciding, forms, protests
from filings.advice.api.shapes import (
    LETTER,
    SECTION,
    SENT_PROTEST,
    DifferencesShape,
    ProtestShape,
    ReplyShape,
)
from filings.advice.attachments import screened
from filings.advice.drafting import draft_supplement
from filings.advice.models import Letter
from filings.advice.supplements import Differences, differences_of
from filings.advice.suspending import suspend_letter


def _protests(letter: Letter, viewer: Viewer) -> Any:
    return [] if letter.is_draft else protests.protests_in(letter)


def _replies(letter: Letter, viewer: Viewer) -> Any:
    return [] if letter.is_draft else protests.replies_in(letter)


def _differences(letter: Letter, viewer: Viewer) -> Differences:
    if not (differences := differences_of(letter)):
        raise Http404
    return differences


def _protest(letter: Letter, attachments: list[Received], by: User, **said: Any) -> Submission:
    """Submit a protest under the account's e-mail address, which is already confirmed."""
    files = screened(attachments, letter.utility.commission, by)
    return protests.send_protest(letter, **said, email=by.email, attachments=files, by=by)


def _reply(letter: Letter, text: str, attachments: list[Received], by: User) -> Entry:
    files = screened(attachments, letter.utility.commission, by)
    return protests.file_reply(letter, text=text, attachments=files, by=by).entry


# An API client is warned of personal identifiers in the receipt, and not by the form.
_PROTEST = Input(
    forms.ProtestForm, lambda letter, _: {"rules": letter.rules, "warns": False}, without=("email",)
)

operations = [
    LETTER.view("protests/", "List a letter's protests", ProtestShape, _protests, many=True),
    LETTER.act(
        "protests/",
        "Protest a letter",
        ANYONE,
        _protest,
        _PROTEST,
        gives=SENT_PROTEST,
        section=SECTION,
        note="The clerk reviews each protest. Its timeliness depends on when it was received. "
        "Once it is accepted, your name, text, attachments and e-mail address are public.",
    ),
    LETTER.view("replies/", "List the replies to protests", ReplyShape, _replies, many=True),
    LETTER.act(
        "replies/",
        "Reply to protests",
        FILER,
        _reply,
        forms.ReplyForm,
        gives=ENTRY,
        section=SECTION,
    ),
    LETTER.act(
        "supplement/",
        "Draft a supplement",
        FILER,
        draft_supplement,
        Input(forms.SupplementForm, optional=("changes_stated",)),
        gives=LETTER,
    ),
    LETTER.view("differences/", "Read what a supplement changes", DifferencesShape, _differences),
    LETTER.act("withdraw/", "Withdraw a letter", FILER, deciding.withdraw_letter, forms.ReasonForm),
    LETTER.act(
        "approve/", "Approve a letter", AUDIT_STAFF, deciding.approve_letter, forms.ApprovalForm
    ),
    LETTER.act("reject/", "Reject a letter", AUDIT_STAFF, deciding.reject_letter, forms.ReasonForm),
    LETTER.act("suspend/", "Suspend a letter", AUDIT_STAFF, suspend_letter, forms.SuspensionForm),
    LETTER.act("refer/", "Refer a letter", AUDIT_STAFF, deciding.refer_letter, forms.ReasonForm),
    LETTER.act(
        "reopen/", "Reopen protests", AUDIT_STAFF, protests.reopen_protests, forms.ReasonForm
    ),
    LETTER.act(
        "ordered-suspension/",
        "Record a suspension by order",
        CLERK,
        suspend_letter,
        forms.OrderedSuspensionForm,
    ),
    LETTER.act(
        "resolution/",
        "Record a resolution on a letter",
        CLERK,
        deciding.record_resolution,
        forms.ResolutionForm,
    ),
]
