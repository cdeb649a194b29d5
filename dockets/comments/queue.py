"""The clerk's queue of pending comments in a docket."""

from dataclasses import dataclass

from django.db.models import Count, F, Q, QuerySet, Window
from django.db.models.functions import RowNumber

from dockets.clerks_work import waiting_comments
from dockets.comments.differences import CommonText, Difference
from dockets.comments.models import Comment
from dockets.models import Docket, Submission

# What one page shows, and so what one decision can cover.
MOST_AT_ONCE = 500
_MOST_ORIGINALS = 50
_MOST_CHARACTERS = 1_000_000
_MOST_LETTERS = 50
_SAMPLE = 7


@dataclass(frozen=True)
class WaitingLetter:
    id: int
    count: int
    text: str


@dataclass(frozen=True)
class Shown:
    submission: Submission
    text: str
    differences: list[Difference]

    @property
    def filenames(self) -> list[str]:
        return [each.filename for each in self.submission.files.all()]


@dataclass(frozen=True)
class Sheet:
    """The comments shown to the clerk on one page."""

    # Blank for original comments, each of which is shown whole.
    common_text: str
    comments: list[Shown]
    # How many wait, shown or not.
    count: int


def ready(docket: Docket) -> QuerySet[Comment]:
    """Select the waiting comments that can be decided together."""
    waiting = Q(submission__state=Submission.State.SENT, batch=None, caution="")
    return Comment.objects.filter(waiting, group__docket=docket)


def set_aside(docket: Docket) -> QuerySet[Submission]:
    """Select those that must be reviewed singly, with those whose files have yet to be read."""
    apart = waiting_comments(docket).exclude(comment__caution="")
    return apart.select_related("commission", "comment").order_by("receipt")


def originals(docket: Docket) -> QuerySet[Comment]:
    """Select the comments of which no other copy waits."""
    alone = ready(docket).values("group").annotate(size=Count("pk")).filter(size=1).values("group")
    return ready(docket).filter(group__in=alone)


def waiting_letters(docket: Docket) -> list[WaitingLetter]:
    """List the form letters of which several copies wait, the commonest first."""
    repeated = ready(docket).values("group").annotate(size=Count("pk")).filter(size__gt=1)
    largest = repeated.order_by("-size", "group")[:_MOST_LETTERS]
    sizes = {each["group"]: each["size"] for each in largest}
    place = Window(RowNumber(), partition_by=F("group"), order_by="pk")
    copies = ready(docket).filter(group__in=list(sizes)).select_related("submission")
    sample = list(copies.annotate(place=place).filter(place__lte=_SAMPLE))
    return [
        WaitingLetter(pk, size, str(CommonText([c.text for c in sample if c.group_id == pk])))
        for pk, size in sizes.items()
    ]


def sheet_of(docket: Docket, group: int | None) -> Sheet:
    """Lay out the earliest waiting copies of a form letter or, with no group, original comments."""
    waiting = originals(docket) if group is None else ready(docket).filter(group=group)
    rows = waiting.select_related("submission").prefetch_related("submission__files")
    most = _MOST_ORIGINALS if group is None else MOST_AT_ONCE
    comments, length = [], 0
    for comment in rows.order_by("submission__receipt")[:most]:
        if (length := length + len(comment.text)) > _MOST_CHARACTERS:
            break
        comment.submission.commission = docket.commission
        comments.append(comment)
    common = CommonText([] if group is None else [each.text for each in comments])
    shown = [
        Shown(each.submission, each.text, common.differences_of(each.text)) for each in comments
    ]
    return Sheet(str(common), shown, waiting.count())


def next_to_review(docket: Docket, after: int) -> Submission | None:
    """Find the next comment that is not a copy of a form letter, following a receipt number."""
    singly = Q(pk__in=originals(docket).values("submission")) | ~Q(comment__caution="")
    waiting = waiting_comments(docket).filter(singly).order_by("receipt")
    return waiting.filter(receipt__gt=after).first() or waiting.exclude(receipt=after).first()
