"""Filing a letter or a supplement."""

from datetime import datetime
from string import ascii_uppercase

from django.db import transaction

from accounts.history import record
from accounts.models import User
from accounts.profile.cases import TARIFF
from accounts.profile.tariffs import Effect
from accounts.roles import require_filer
from common import clock
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.deadlines import set_deadline
from dockets.door import Paper, enter_filing
from dockets.entries import open_docket
from dockets.models import Docket, Entry
from dockets.queues import clear_task
from dockets.service import serve
from dockets.service_lists import list_filer
from filings.advice import checks, hooks
from filings.advice.deciding import send_to_commission
from filings.advice.drafting import draft_task
from filings.advice.models import Letter
from filings.advice.package import print_package
from filings.advice.progress import publish, warn_overtaken
from filings.advice.states import lock_letter
from tariffs.amending import enter, settle
from tariffs.models import Revision

# What a supplement takes over from the letter before it.
_CARRIED = ("state", "protest_deadline", "reply_deadline", "review_deadline", "suspended_until")


@transaction.atomic
def file_letter(letter: Letter, *, by: User, accept_losses: bool = False) -> Letter:
    """File a draft: number the letter and its sheets, enter it on a docket and serve it.

    Calling it again for a letter that is already filed changes nothing.
    """
    received_at = clock.now()
    require_filer(by, letter.utility)
    lock_letter(letter)
    if not letter.is_draft:
        return letter
    if obstacles := checks.obstacles(letter):
        raise Refused(" ".join(obstacles))
    if not accept_losses:
        checks.refuse_losses(checks.losses_of(letter))

    revisions, tier = checks.sheets_of(letter), checks.tier_of(letter)
    others = checks.overlapping(letter, [revision.sheet_id for revision in revisions])
    letter.overlapped = [other.number for other in others]
    if not letter.contact_name:  # An order drafted it.
        letter.contact_name, letter.contact_email = by.name, by.email
    letter.tier_name, letter.effect = tier.name, tier.effect
    letter.may_be_deemed_approved = tier.deemed_approved
    letter.earliest_on = checks.notice_for(letter).due
    letter.state, letter.number = Letter.State.PENDING, _take_number(letter)
    entry = _enter_in_docket(letter, by, received_at)
    replaced = _replaced_by(letter, revisions)
    if letter.supplements:
        _take_over(letter, letter.supplements)
    else:
        periods, docket = letter.rules.periods, letter.docket
        letter.protest_deadline = set_deadline(docket, "Protests", periods.protest, entry.filed_on)
        letter.review_deadline = set_deadline(docket, "Review", periods.review, entry.filed_on)
    enter(letter.amendment, revisions)
    _date_sheets(letter, entry)
    if letter.supplements:  # Last, so that a sheet which repeats them can follow this one instead.
        _settle_earlier_sheets(letter, replaced)

    clear_task(draft_task(letter))
    record(letter.docket, by, "letter.filed", f"Filed {letter}", sheets=list(map(str, revisions)))
    print_package.enqueue(str(letter.pk))
    serve(entry)
    list_filer(letter.docket, by, letter.utility.name)
    letter.save()
    hooks.letter_filed(letter)
    letter.refresh_from_db()
    if letter.is_open and letter.effect == Effect.BY_ORDER and not letter.referred_on:
        send_to_commission(letter)
    publish(letter)
    if letter.is_open and letter.effective_on:
        warn_overtaken(letter)
    queue_mail(by.email, "filings/advice/receipt.txt", {"letter": letter})
    return letter


def _take_number(letter: Letter) -> str:
    if not letter.supplements:
        letter.book.next_letter += 1
        return str(letter.book.next_letter - 1)
    number, _, suffix = letter.supplements.number.partition("-")
    if suffix == ascii_uppercase[-1]:
        raise Refused(
            "A letter may have at most 26 supplements. Withdraw it and file a new letter."
        )
    return f"{number}-{ascii_uppercase[ascii_uppercase.index(suffix) + 1 if suffix else 0]}"


def _enter_in_docket(letter: Letter, by: User, received_at: datetime) -> Entry:
    amendment, utility = letter.amendment, letter.utility
    amendment.name = f"{letter.rules.letter} {letter.number}"
    title = f"{letter}: {letter.subject}"
    docket: Docket = (
        letter.supplements.docket
        if letter.supplements
        else open_docket(
            utility.commission,
            kind=letter.rules.letter.capitalize(),
            case_type=TARIFF,
            caption=f"{utility}, {title}",
            utility=utility,
            by=by,
            received_at=received_at,
        )
    )
    papers = [
        Paper(each.file, each.title, each.filename, each.media_type, comes_later=True)
        for each in letter.workpapers.all()
    ]
    letter.entry = enter_filing(
        docket,
        kind=Entry.Kind.FILING,
        title=title,
        filed_by=utility.name,
        by=by,
        received_at=received_at,
        papers=papers,
    )
    amendment.docket, amendment.filed_on = docket, letter.entry.filed_on
    amendment.requested_on = letter.requested_on
    amendment.decision = letter.complies_with or letter.ordered_by
    return letter.entry


def _replaced_by(letter: Letter, revisions: list[Revision]) -> list[int]:
    """List the sheets on which a supplement takes the place of the letter before it."""
    if not letter.supplements:
        return []
    sheets = letter.supplements.at_stake() if letter.replaces_whole else revisions
    return [revision.sheet_id for revision in sheets]


def _take_over(letter: Letter, original: Letter) -> None:
    day = letter.amendment.filed_on
    assert day
    for name in (*_CARRIED, "referred_on"):
        setattr(letter, name, getattr(original, name))
    if letter.rules.supplement_reopens_protests:
        period = letter.rules.periods.protest
        letter.protest_deadline = set_deadline(letter.docket, f"Protests of {letter}", period, day)
    original.state, original.closed_on = Letter.State.SUPPLEMENTED, day
    original.save()


def _settle_earlier_sheets(letter: Letter, replaced: list[int]) -> None:
    """Withdraw those that a supplement replaces. The others, unless in effect, take its date."""
    book, day = letter.book, letter.amendment.filed_on
    earlier = letter.at_stake().filter(amendment__sequence__lt=letter.amendment.sequence)
    settle(book, earlier.filter(sheet__in=replaced), state=Revision.State.WITHDRAWN, void_on=day)
    settle(book, earlier.exclude(effective_on__lte=day), effective_on=letter.effective_on)


def _date_sheets(letter: Letter, entry: Entry) -> None:
    """Date the sheets that take effect without a decision.

    Only a decision can shorten the notice period or set a retroactive date.
    """
    sheets, original = letter.amendment.revisions.all(), letter.supplements
    assert letter.earliest_on
    has_notice = letter.requested_on >= letter.earliest_on
    if original and original.took_effect:
        letter.effective_on = max(letter.requested_on, entry.filed_on)
    elif letter.state == Letter.State.SUSPENDED:
        settle(letter.book, sheets, state=Revision.State.SUSPENDED)
    elif letter.effect == Effect.PENDING_DISPOSITION and has_notice and not letter.referred_on:
        letter.effective_on = max(letter.requested_on, entry.filed_on)
    if letter.effective_on:
        settle(letter.book, sheets, effective_on=letter.effective_on)
