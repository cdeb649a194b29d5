"""Protests, which anyone may file, and the utility's replies."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.history import record
from accounts.models import User
from accounts.roles import AUDIT_STAFF, PUBLIC, require, require_filer
from common import clock
from common.record.masking import WITHHELD
from common.refusals import Refused
from common.wording import long_date
from dockets.confirmations import confirmable
from dockets.deadlines import set_deadline
from dockets.door import Paper, require_open
from dockets.filing.sending import receive_filing
from dockets.models import Deadline, Document, Entry, Method, Submission, source_is_sealed
from filings.advice.attachments import unpacked
from filings.advice.models import Letter, Protest, Reply
from filings.advice.papers import enter_letter, enter_party_paper
from filings.advice.progress import publish
from filings.advice.states import latest_in, lock_letter, take_for_decision, take_open

_LONGEST_NAME = 200
_LATE = "It was received after the protest period ended and is marked late."


def protests_in(letter: Letter) -> QuerySet[Protest]:
    """Select the protests in the letter's docket, except those that have been stricken."""
    protests = Protest.objects.filter(entry__docket=letter.docket, entry__struck=False)
    return protests.select_related("entry").annotate(is_sealed=_sealed())


def replies_in(letter: Letter) -> QuerySet[Reply]:
    """Select the replies in the letter's docket, except those that have been stricken."""
    replies = Reply.objects.filter(entry__docket=letter.docket, entry__struck=False)
    return replies.select_related("entry").annotate(is_sealed=_sealed())


def timely_protest_waits(letter: Letter) -> bool:
    """Say whether the clerk has yet to review a protest that was received in time."""
    waiting = letter.docket.submissions.filter(kind=Entry.Kind.PROTEST, state=Submission.State.SENT)
    return any(not _is_late(letter, each.counts_as_filed_on) for each in waiting)


@transaction.atomic
def send_protest(
    letter: Letter,
    *,
    name: str,
    organization: str = "",
    email: str,
    grounds: Sequence[str],
    text: str,
    attachments: Sequence[Paper] = (),
    by: User | None = None,
) -> Submission:
    """Send a protest to the clerk. It is private until accepted, and timely from this moment.

    `email` must be confirmed. Sending the same protest again gives the same receipt.
    `attachments` come from `filings.advice.attachments.screened`.
    """
    _take_up(letter, grounds, text)
    docket, commission = letter.docket, letter.utility.commission
    sent = docket.submissions.filter(kind=Entry.Kind.PROTEST, email=email, text=text)
    for same in sent.exclude(state=Submission.State.REJECTED):
        if {each.file.pk for each in attachments} <= {each.file_id for each in same.files.all()}:
            return same
    if len(filed_by := _filer(name, organization)) > _LONGEST_NAME:
        words = (
            f"The name and the organization together may have at most {_LONGEST_NAME} characters."
        )
        raise Refused(words, field="organization")
    now = clock.now()
    submission = Submission(
        commission=commission,
        docket=docket,
        author=by,
        email=email,
        filed_by=filed_by,
        kind=Entry.Kind.PROTEST,
        title=_title(letter, commission.profile.filing_day(now)),
        grounds=list(grounds),
        text=text,
        received_at=now,
    )
    submission.save()
    for each in attachments:
        submission.files.create(file=each.file, filename=each.filename, media_type=each.media_type)
    receive_filing(submission)
    return submission


@confirmable
def protest_once_confirmed(
    email: str,
    letter_id: str,
    name: str,
    organization: str,
    grounds: list[str],
    text: str,
    attachments: Sequence[Sequence[str]] = (),
) -> str:
    """Submit a protest once its sender has confirmed the address, and return the receipt text."""
    letter = Letter.objects.get(pk=letter_id)
    letter = latest_in(letter.docket) or letter
    sent = send_protest(
        letter,
        name=name,
        organization=organization,
        email=email,
        grounds=grounds,
        text=text,
        attachments=unpacked(attachments),
    )
    return acknowledgment(letter, sent)


def acknowledgment(letter: Letter, protest: Submission) -> str:
    """Write the message that acknowledges receipt of a protest."""
    day = protest.counts_as_filed_on
    assert day
    words = (
        f"The clerk has received your protest. Your receipt number is {protest.receipt}. If it is "
        f"accepted, it will be deemed filed on {long_date(day)}."
    )
    return f"{words} {_LATE}" if _is_late(letter, day) else words


def hold_protested_letter(submission: Submission) -> None:
    """Lock the letter before its docket, as every other act on a letter does."""
    if letter := _protested_in(submission):
        lock_letter(letter)


def take_accepted_protest(entry: Entry) -> None:
    """Give effect to a protest that the clerk has accepted."""
    sent = entry.submission
    if letter := _protested_in(sent):
        _list_protester(letter, sent.email, name=sent.filed_by)
        _give_effect(letter, entry, sent.email, sent.grounds, sent.text)


@transaction.atomic
def file_protest(
    letter: Letter,
    *,
    name: str,
    organization: str = "",
    email: str,
    grounds: Sequence[str],
    text: str,
    by: User | None = None,
) -> Protest:
    """Enter a protest without review. This is for the operator's own programs.

    The site's pages and its API call `send_protest`.
    """
    _take_up(letter, grounds, text)
    if same := protests_in(letter).filter(email=email, text=text).first():
        return same
    _list_protester(letter, email, name=name, organization=organization)
    entry = enter_party_paper(
        letter,
        Entry.Kind.PROTEST,
        _title(letter, letter.utility.commission.profile.filing_day(clock.now())),
        filed_by=_filer(name, organization),
        text=text,
        grounds=grounds,
        by=by,
    )
    return _give_effect(letter, entry, email, grounds, text)


def receipt_for(protest: Protest) -> str:
    """Write the message that tells a protester where the protest was entered."""
    entry = protest.entry
    words = f"Your protest is entry {entry.number} of docket {entry.docket.number}."
    return f"{words} {_LATE}" if protest.late else words


@transaction.atomic
def file_reply(letter: Letter, *, text: str, attachments: Sequence[Paper] = (), by: User) -> Reply:
    """Enter the utility's reply with its files, and serve it. A repeated one is entered once."""
    require_filer(by, letter.utility)
    take_open(letter)
    if not (deadline := letter.reply_deadline):
        raise Refused(f"No protests of {letter} have been filed.")
    for same in replies_in(letter).filter(text=text):
        if {each.file for each in attachments} <= {each.file for each in same.attachments}:
            return same
    late = letter.utility.commission.profile.filing_day(clock.now()) > deadline.due
    title = f"{'Late reply' if late else 'Reply'} to the protests of {letter}"
    name = letter.utility.name
    entry = enter_party_paper(
        letter, Entry.Kind.REPLY, title, filed_by=name, text=text, papers=attachments, by=by
    )
    reply = letter.replies.create(entry=entry, text=text, late=late)
    publish(letter)
    return reply


def may_reopen_protests(letter: Letter) -> bool:
    """Tell whether the letter is a supplement that has no protest period of its own."""
    original = letter.supplements
    return bool(original and original.protest_deadline_id == letter.protest_deadline_id)


@transaction.atomic
def reopen_protests(letter: Letter, *, reason: str, by: User) -> Entry:
    """Open a new protest period for a supplement, and serve notice of it."""
    signer = require(by, letter.utility.commission, *AUDIT_STAFF)
    take_for_decision(letter)
    if not may_reopen_protests(letter):
        raise Refused(f"{letter} already has its own protest period.")
    today, period = letter.utility.commission.today(), letter.rules.periods.protest
    deadline = set_deadline(letter.docket, f"Protests of {letter}", period, today)
    letter.protest_deadline = deadline
    summary = f"Reopened protests until {long_date(deadline.due)}"
    record(letter.docket, by, "letter.reopened", summary)
    publish(letter)
    return enter_letter(letter, "reopened", signer, remarks=reason)


def _sealed() -> Exists:
    """Tell whether the latest PDF of the typed text is sealed, so that pages must not quote it.

    Attachments are sealed separately. Authorized persons open a sealed document from its entry.
    """
    printed = Document.objects.filter(examined=None)
    later = printed.filter(entry=OuterRef("entry"), number__gt=OuterRef("number"))
    return source_is_sealed(PUBLIC, Q(~Exists(later)), entry=OuterRef("entry"), examined=None)


def _take_up(letter: Letter, grounds: Sequence[str], text: str) -> None:
    take_open(letter)
    require_open(letter.docket)
    if not grounds or not text:
        raise Refused("A protest must state its grounds.", field="grounds")


def _protested_in(submission: Submission) -> Letter | None:
    is_protest = submission.kind == Entry.Kind.PROTEST
    return latest_in(submission.docket) if is_protest and submission.docket else None


def _is_late(letter: Letter, filed_on: date | None) -> bool:
    assert letter.protest_deadline and filed_on
    return filed_on > letter.protest_deadline.due


def _title(letter: Letter, filed_on: date) -> str:
    return f"{'Late protest' if _is_late(letter, filed_on) else 'Protest'} of {letter}"


def _filer(name: str, organization: str) -> str:
    return f"{name}, {organization}" if organization else name


def _list_protester(letter: Letter, email: str, *, name: str, organization: str = "") -> None:
    """Add a protester to the service list, withholding the address if the name is redacted."""
    person = {"name": name, "organization": organization, "address_withheld": WITHHELD in name}
    letter.docket.contacts.get_or_create(email=email, method=Method.EMAIL, defaults=person)


def _give_effect(
    letter: Letter, entry: Entry, email: str, grounds: Sequence[str], text: str
) -> Protest:
    late = _is_late(letter, entry.filed_on)
    if letter.is_open:
        letter.reply_deadline = _time_to_reply(letter, entry)
    protest = letter.protests.create(
        entry=entry,
        email=email,
        grounds=list(grounds),
        text=text,
        late=late,
        reply_deadline=letter.reply_deadline if letter.is_open else None,
    )
    publish(letter)
    return protest


def _time_to_reply(letter: Letter, protest: Entry) -> Deadline:
    """The time that the clerk took to review a protest does not shorten the time to reply."""
    assert letter.protest_deadline
    start = max(letter.protest_deadline.due, protest.filed_on, letter.utility.commission.today())
    period, running = letter.rules.periods.reply, letter.reply_deadline
    due = letter.utility.commission.profile.calendar.count(period, start).due
    if running and not running.met_on and running.due >= due:
        return running
    return set_deadline(letter.docket, "Reply to protests", period, start)
