"""Grouping each comment with its copies as it arrives, at a cost independent of docket size."""

import re
from collections.abc import Iterator

from django.db.models import Count, QuerySet

from accounts.models import Commission
from common.documents.examining import cautions_about
from common.documents.kinds import PDF, has_pages
from common.documents.personal_numbers import find_personal_numbers
from common.documents.text import extract_text
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from dockets.clerks_work import refresh_clerks_work
from dockets.comments.likeness import MOST_WORDS, Letter
from dockets.comments.models import Comment, Group, GroupKey
from dockets.entries import lock
from dockets.models import Docket, Entry, Submission, SubmittedFile

_CANDIDATES = 8
# Groups that share a stock phrase share a key, so only so many are looked at.
_MOST_KEYS_READ = 400
_LONGEST_TEXT = 40_000
_PICTURE_IN_PDF = re.compile(rb"/Subtype\s*/Image\b")
_PICTURE_IN_OTHERS = re.compile(rb"(?:word|xl)/media/|Pictures/\w|\\pict\b|\x89PNG\r\n|JFIF\x00")
_THUMBNAIL = re.compile(rb"docProps/thumbnail|Thumbnails/thumbnail")


def group_comment(submission: Submission) -> None:
    """Group a comment, again if its docket has changed. A job first reads any files that it has.

    Call it inside the act's transaction. A filing of another type is left in no group.
    """
    Comment.objects.filter(submission=submission).delete()
    if submission.kind != Entry.Kind.COMMENT or not submission.docket:
        return
    if submission.files.exists():
        read_comment.enqueue(str(submission.pk))
    else:
        _place(submission, "", [])


def group_earlier_comments(commission: Commission) -> None:
    """Queue the comments that are in no group, such as those sent before an upgrade."""
    for pk in _ungrouped().filter(commission=commission).values_list("pk", flat=True):
        read_comment.enqueue(str(pk))


@job(slow=True)
def read_comment(attempt: Attempt, submission_id: str) -> None:
    """Read the files of a comment that is in no group, and group it."""
    ungrouped = _ungrouped().filter(pk=submission_id)
    if not (submission := ungrouped.first()):
        return
    read = [_read(each) for each in submission.files.select_related("file")]
    with attempt.finishing():
        Submission.objects.select_for_update().values_list("pk").get(pk=submission_id)
        if submission := ungrouped.first():
            text = "\n\n".join(text for text, _ in read if text)
            _place(submission, text, [each for _, cautions in read for each in cautions])
            assert submission.docket
            refresh_clerks_work(submission.docket)


def _ungrouped() -> QuerySet[Submission]:
    states = (Submission.State.SENT, Submission.State.ACCEPTED)
    comments = Submission.objects.filter(kind=Entry.Kind.COMMENT, state__in=states)
    return comments.filter(comment=None, docket__isnull=False)


def _read(file: SubmittedFile) -> tuple[str, list[str]]:
    """Give a file's text, and the reasons why that text cannot stand for the file."""
    if file.sealed:
        return "", ["It has a confidential file."]
    data = file.file.read()
    extract = extract_text(data, file.media_type)
    cautions = [each.message for each in cautions_about(extract.concerns)]
    if extract.partial or not extract.text:
        cautions.append("Its text could not be read in full.")
    elif _has_picture(data, file.media_type):
        cautions.append("It has a picture.")
    text = "\n".join(page.text for page in extract.pages)
    return text, [f"{file.filename}: {each}" for each in cautions]


def _has_picture(data: bytes, media_type: str) -> bool:
    if has_pages(media_type):
        return media_type != PDF or bool(_PICTURE_IN_PDF.search(data))
    found = _PICTURE_IN_OTHERS.findall(data)
    # A word processor saves a small picture of the first page, which shows nothing new.
    return any(b"/" in each or not _THUMBNAIL.search(data) for each in found)


def _place(submission: Submission, file_text: str, cautions: list[str]) -> None:
    docket = submission.docket
    assert docket
    if len(file_text) > _LONGEST_TEXT or len(f"{submission.text} {file_text}".split()) > MOST_WORDS:
        cautions.append("It is too long to be shown in a list.")
    comment = Comment(submission=submission, file_text=file_text[:_LONGEST_TEXT])
    if submission.personal_numbers or find_personal_numbers(comment.file_text):
        cautions.insert(0, "It appears to contain a Social Security or account number.")
    letter = Letter.of(f"{submission.text}\n\n{file_text}")
    lock(docket)
    fitting = (each for each in _candidates(docket, letter) if _fits(letter, each))
    comment.group = next(fitting, None) or _new_group(docket, letter)
    comment.caution = " ".join(dict.fromkeys(cautions))
    comment.save()


def _candidates(docket: Docket, letter: Letter) -> Iterator[Group]:
    """Find the groups worth comparing, oldest first, so that copies stay in one group."""
    shared = GroupKey.objects.filter(docket=docket, value__in=letter.keys)
    keys = GroupKey.objects.filter(pk__in=shared.values("pk")[:_MOST_KEYS_READ])
    likeliest = keys.values("group").annotate(shared=Count("pk")).order_by("-shared", "group")
    chosen = [each["group"] for each in likeliest[:_CANDIDATES]]
    return iter(Group.objects.filter(pk__in=chosen).order_by("pk"))


def _fits(letter: Letter, group: Group) -> bool:
    return letter.is_copy_of(Letter(group.sentences))


def _new_group(docket: Docket, letter: Letter) -> Group:
    group = Group.objects.create(docket=docket, sentences=letter.sentences)
    keys = letter.keys if letter.words else []
    GroupKey.objects.bulk_create(GroupKey(group=group, docket=docket, value=each) for each in keys)
    return group
