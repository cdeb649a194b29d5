"""Protests, which anyone may file, and the utility's replies."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, require, require_filer
from common import clock
from common.refusals import Refused
from common.wording import long_date
from dockets.confirmations import confirmable
from dockets.deadlines import meet_deadline, set_deadline, withdraw_deadline
from dockets.models import Document, Entry, Method
from dockets.queues import clear_task, set_task
from filings.advice.models import Letter, Protest, Reply
from filings.advice.papers import enter_letter, enter_party_paper
from filings.advice.progress import publish, task_key
from filings.advice.states import latest_in, take_open

# A page shows a paper's words only while its PDF is public.
_SEALED = Exists(Document.objects.filter(entry=OuterRef("entry"), sealed=True))


def protests_in(letter: Letter) -> QuerySet[Protest]:
    """Against the letter, or any other of its docket. One that is struck no longer counts."""
    protests = Protest.objects.filter(entry__docket=letter.docket, entry__struck=False)
    return protests.select_related("entry").annotate(is_sealed=_SEALED)


def replies_in(letter: Letter) -> QuerySet[Reply]:
    replies = Reply.objects.filter(entry__docket=letter.docket, entry__struck=False)
    return replies.select_related("entry").annotate(is_sealed=_SEALED)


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
    """`email` must be confirmed. Its owner is served with what follows in the docket."""
    take_open(letter)
    if not grounds or not text:
        raise Refused("A protest must state its grounds.", field="grounds")
    if same := protests_in(letter).filter(email=email, text=text).first():
        return same
    deadline, docket = letter.protest_deadline, letter.docket
    assert deadline
    day = letter.utility.commission.profile.filing_day(clock.now())
    late = day > deadline.due
    person = {"name": name, "organization": organization}
    docket.contacts.get_or_create(email=email, method=Method.EMAIL, defaults=person)
    entry = enter_party_paper(
        letter,
        Entry.Kind.PROTEST,
        f"{'Late protest' if late else 'Protest'} of {letter}",
        filed_by=f"{name}, {organization}" if organization else name,
        text=text,
        grounds=grounds,
        by=by,
    )
    if not letter.reply_deadline or letter.reply_deadline.met_on or late:
        if letter.reply_deadline:
            withdraw_deadline(letter.reply_deadline)
        period, start = letter.rules.periods.reply, max(day, deadline.due)
        letter.reply_deadline = set_deadline(docket, "Reply to protests", period, start)
        letter.save()
    title, url = f"Reply to the protests of {letter}", letter.url("reply-to-protests")
    key = task_key(letter, "reply")
    set_task(key, docket, title, url, [Role.FILER], deadline=letter.reply_deadline)
    return letter.protests.create(
        entry=entry, email=email, grounds=list(grounds), text=text, late=late
    )


@confirmable
def protest_once_confirmed(
    email: str, letter_id: str, name: str, organization: str, grounds: list[str], text: str
) -> str:
    letter = Letter.objects.get(pk=letter_id)
    letter = latest_in(letter.docket) or letter
    protest = file_protest(
        letter, name=name, organization=organization, email=email, grounds=grounds, text=text
    )
    return receipt_for(protest)


def receipt_for(protest: Protest) -> str:
    entry = protest.entry
    words = f"Your protest is entry {entry.number} of docket {entry.docket.number}."
    return (
        f"{words} It came after the protest period, and is marked late." if protest.late else words
    )


@transaction.atomic
def file_reply(letter: Letter, *, text: str, by: User) -> Reply:
    require_filer(by, letter.utility)
    take_open(letter)
    if not (deadline := letter.reply_deadline):
        raise Refused(f"No one has protested {letter}.")
    if same := replies_in(letter).filter(text=text).first():
        return same
    late = letter.utility.commission.profile.filing_day(clock.now()) > deadline.due
    title = f"{'Late reply' if late else 'Reply'} to the protests of {letter}"
    name = letter.utility.name
    entry = enter_party_paper(letter, Entry.Kind.REPLY, title, filed_by=name, text=text, by=by)
    meet_deadline(deadline)
    clear_task(task_key(letter, "reply"))
    return letter.replies.create(entry=entry, text=text, late=late)


def may_reopen_protests(letter: Letter) -> bool:
    """A supplement that still has the protest period of the letter before it."""
    original = letter.supplements
    return bool(original and original.protest_deadline_id == letter.protest_deadline_id)


@transaction.atomic
def reopen_protests(letter: Letter, *, reason: str, by: User) -> Entry:
    signer = require(by, letter.utility.commission, *AUDIT_STAFF)
    take_open(letter)
    if not may_reopen_protests(letter):
        raise Refused(f"{letter} has a protest period of its own.")
    assert letter.protest_deadline
    withdraw_deadline(letter.protest_deadline)
    today, period = letter.utility.commission.today(), letter.rules.periods.protest
    deadline = set_deadline(letter.docket, f"Protests of {letter}", period, today)
    letter.protest_deadline = deadline
    summary = f"Reopened protests until {long_date(deadline.due)}"
    record(letter.docket, by, "letter.reopened", summary)
    publish(letter)
    return enter_letter(letter, "reopened", signer, remarks=reason)
