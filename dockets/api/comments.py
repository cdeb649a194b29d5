"""Public comments: reading and downloading them, and the clerk's decisions on many at once."""

from typing import Any

from django import forms
from django.http import FileResponse, Http404

from accounts.api.resources import CLERK
from accounts.roles import Viewer
from common.api import paging
from common.api.fields import Structured
from common.api.inputs import Input
from common.api.operations import Call, Operation
from common.api.shapes import Day, Shape, Text, Texts, Whole, page_of
from common.web.downloads import download
from dockets.api.resources import DOCKET, ENTRY, SUBMISSION
from dockets.comments import queue
from dockets.comments.batches import accept_comments, reject_comments
from dockets.comments.forms import CommentSearchForm, RejectionForm
from dockets.comments.published import comments_csv, find_comments, published, tally_of, texts_of
from dockets.models import Docket

COMMENTS = "Public comments"
_MOST_LETTERS = 100


class CommentShape(Shape):
    """A comment in the record."""

    entry = ENTRY.link(source="entry")
    number = Whole(source="entry.number")
    title = Text(source="entry.title")
    filed_by = Text(source="entry.filed_by")
    filed_on = Day(source="entry.filed_on")
    form_letter = Whole(allow_null=True, help_text="The number of the form letter that it copies.")
    text = Text(help_text="Its public text, as typed or as extracted from its files.")


class FormLetterShape(Shape):
    number = Whole(help_text="The entry number of its first copy.")
    count = Whole()
    text = Text(help_text="The words that its copies have in common.")


class CommentCountsShape(Shape):
    total = Whole()
    original = Whole()
    copies = Whole(help_text="The number that are copies of a form letter.")
    not_compared = Whole(help_text="The number that are imported, sealed or not yet processed.")
    form_letters = FormLetterShape(many=True, help_text=f"The {_MOST_LETTERS} most common.")


class WaitingLetterShape(Shape):
    group = Whole(source="id")
    count = Whole()
    text = Text()


class SetAsideShape(Shape):
    filing = SUBMISSION.link()
    receipt = Whole()
    caution = Text(source="comment.caution", allow_null=True, help_text="Null until compared.")


class CommentQueueShape(Shape):
    form_letters = WaitingLetterShape(many=True)
    original = Whole()
    set_aside = SetAsideShape(
        many=True, help_text="The first of the comments that must be reviewed individually."
    )


class CommentDifferenceShape(Shape):
    after = Text(help_text="The words just before it.")
    removed = Text()
    added = Text()


class WaitingCommentShape(Shape):
    filing = SUBMISSION.link(source="submission")
    receipt = Whole(source="submission.receipt")
    title = Text(source="submission.title")
    filed_by = Text(source="submission.filed_by")
    filenames = Texts()
    differences = CommentDifferenceShape(
        many=True, help_text="Its differences from the common text."
    )


class WaitingCommentsShape(Shape):
    common_text = Text()
    count = Whole(help_text="The number pending, including any that are not listed.")
    comments = WaitingCommentShape(many=True)


class _GroupForm(forms.Form):
    group = forms.IntegerField(
        label="A form letter's group. Without it, original comments are listed",
        required=False,
        min_value=1,
        max_value=2**31 - 1,
    )


def _list(call: Call) -> dict[str, Any]:
    docket, query = DOCKET.find(call), dict(call.query)
    limit, cursor, tally = query.pop("limit"), query.pop("cursor"), tally_of(docket)
    entries = find_comments(docket, tally, **query)
    page = paging.page(call.request, entries, ("number",), limit, cursor)
    return page | {"results": published(page["results"], tally)}


def _counts(docket: Docket, viewer: Viewer) -> dict[str, Any]:
    tally = tally_of(docket)
    letters = tally.letters[:_MOST_LETTERS]
    texts = zip(letters, texts_of(docket, tally, letters), strict=True)
    counts = {n: getattr(tally, n) for n in ("total", "original", "copies", "not_compared")}
    return counts | {"form_letters": [vars(each) | {"text": text} for each, text in texts]}


def _table(docket: Docket, viewer: Viewer, **asked: str) -> FileResponse:
    return download(comments_csv(docket, **asked), f"{docket.number}-comments.csv", "text/csv")


def _queue(docket: Docket, viewer: Viewer) -> dict[str, Any]:
    return {
        "form_letters": queue.waiting_letters(docket),
        "original": queue.originals(docket).count(),
        "set_aside": queue.set_aside(docket)[: queue.MOST_AT_ONCE],
    }


def _sheet(docket: Docket, viewer: Viewer, group: int | None) -> queue.Sheet:
    if group and not docket.comment_groups.filter(pk=group).exists():
        raise Http404
    return queue.sheet_of(docket, group)


_RECEIPT = {"type": "integer", "minimum": 1, "maximum": 2**31 - 1}
_RECEIPTS = {
    "receipts": Structured(
        {"type": "array", "items": _RECEIPT, "maxItems": queue.MOST_AT_ONCE},
        label="The receipt numbers of the comments",
    )
}
_LATER = "A background job carries out the decision, and updates each filing's `state` in turn."
_FOR_CLERK: dict[str, Any] = {"roles": CLERK, "section": COMMENTS}

operations = [
    Operation(
        "GET",
        f"{DOCKET.route}comments/",
        COMMENTS,
        "List or search a docket's comments",
        _list,
        page_of(CommentShape),
        query=Input(CommentSearchForm, extra=paging.PAGING),
    ),
    DOCKET.view(
        "comments/counts/",
        "Count a docket's comments",
        CommentCountsShape,
        _counts,
        section=COMMENTS,
    ),
    DOCKET.download(
        "comments/table/",
        "Download a docket's comments",
        _table,
        query=CommentSearchForm,
        media_type="text/csv",
        section=COMMENTS,
    ),
    DOCKET.view(
        "comments/queue/", "Read the queue of comments", CommentQueueShape, _queue, **_FOR_CLERK
    ),
    DOCKET.view(
        "comments/waiting/",
        "Read the comments that can be decided together",
        WaitingCommentsShape,
        _sheet,
        query=_GroupForm,
        **_FOR_CLERK,
    ),
    DOCKET.act(
        "comments/accept/",
        "Accept several comments",
        CLERK,
        accept_comments,
        Input(extra=_RECEIPTS),
        gives="nothing",
        section=COMMENTS,
        note=_LATER,
    ),
    DOCKET.act(
        "comments/reject/",
        "Reject several comments",
        CLERK,
        reject_comments,
        Input(RejectionForm, extra=_RECEIPTS),
        gives="nothing",
        section=COMMENTS,
        note=_LATER,
    ),
]
