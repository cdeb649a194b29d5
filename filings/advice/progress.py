"""The status of a filed letter: its docket summary, its tasks and its taking effect."""

from collections.abc import Iterator

from accounts.models import Role
from accounts.roles import AUDIT_STAFF, holders
from common.mail.sending import queue_mail
from common.wording import listed, long_date
from dockets.business import Business, Standing, Timing, Work
from dockets.models import Docket
from dockets.state import refresh_docket
from filings.advice import hooks
from filings.advice.checks import losses_of, overlapping
from filings.advice.models import Letter
from filings.advice.states import latest_in
from filings.advice.timings import reply_deadline_of, timings_of


def standing_of(letter: Letter) -> str:
    """Describe the letter's status in a few sentences, for its page and its docket."""
    today, short = letter.utility.commission.today(), letter.utility.commission.names.short
    effective = long_date(letter.effective_on) if letter.effective_on else ""
    closed = long_date(letter.closed_on) if letter.closed_on else ""
    if letter.state == Letter.State.SUPPLEMENTED:
        how = "replaced" if letter.supplement.replaces_whole else "supplemented"
        return f"{letter} was {how} by {letter.supplement} on {closed}."
    if letter.state == Letter.State.APPROVED:
        words = f"{letter} was approved on {closed}. Its sheets are effective {effective}."
        return words + _for_a_household(letter)
    if not letter.is_open:
        undone = "The earlier sheets have been reinstated." if letter.took_effect else ""
        return f"{letter} was {letter.state} on {closed}. {undone or 'The tariff did not change.'}"
    if letter.effective_on:
        verb = "took" if letter.effective_on <= today else "takes"
        words = f"{letter} {verb} effect on {effective}.{_for_a_household(letter)}"
        words += " It remains under review and may still be rejected."
    else:
        words = f"{letter} proposes tariff changes effective {long_date(letter.requested_on)}."
        words += (
            f"{_for_a_household(letter)} The changes will not take effect unless it is approved."
        )
    if letter.state == Letter.State.SUSPENDED and letter.suspended_until:
        words += f" It is suspended through {long_date(letter.suspended_until)}."
    if letter.referred_on:
        words += f" The {short} will decide it."
    if letter.protest_deadline and letter.protest_deadline.due >= today:
        words += f" Anyone may protest until {long_date(letter.protest_deadline.due)}."
    return words


def publish(letter: Letter) -> None:
    """Save the letter, and update its docket and the task queues to match."""
    letter.save()
    if letter.effective_on and not letter.took_effect:
        _announce_if_effective(letter)
    refresh_docket(letter.docket)


def letter_business(docket: Docket) -> list[Business]:
    """List the letter that the docket is about, as last supplemented."""
    return [_Letter(letter)] if (letter := latest_in(docket)) and letter.entry else []


class _Letter(Business):
    def __init__(self, letter: Letter) -> None:
        self.letter = letter

    def timings(self) -> Iterator[Timing]:
        return timings_of(self.letter)

    def follow(self) -> None:
        if (deadline := reply_deadline_of(self.letter)) != self.letter.reply_deadline:
            self.letter.reply_deadline = deadline
            self.letter.save(update_fields=["reply_deadline"])

    def task_keys(self) -> list[str]:
        own = ("review", "outcome", "reply", "loss")
        ended = () if self.letter.is_open else ("decision",)
        return [task_key(self.letter, work) for work in (*own, *ended)]

    def work(self) -> Iterator[Work]:
        if not (letter := self.letter).is_open:
            return
        url = letter.get_absolute_url()
        if not letter.referred_on:
            title = f"Dispose of {letter}: {letter.subject}"
            yield Work(task_key(letter, "review"), title, url, AUDIT_STAFF, letter.review_deadline)
        who = "The commission's decision on" if letter.referred_on else "Staff's review of"
        yield Work(task_key(letter, "outcome"), f"{who} {letter}", url, [Role.FILER], awaited=True)
        if (deadline := letter.reply_deadline) and not deadline.met_on:
            title, page = f"Reply to the protests of {letter}", letter.url("reply-to-protests")
            yield Work(task_key(letter, "reply"), title, page, [Role.FILER], deadline)
        lost = [] if letter.effective_on else losses_of(letter)
        if names := dict.fromkeys(
            each.other.amendment.as_filed.name for each in lost if not each.is_own
        ):
            title = f"Supplement {letter}: it would undo a change made by {listed(names)}"
            yield Work(task_key(letter, "loss"), title, url, [Role.FILER])

    def standing(self) -> Standing:
        letter, status = self.letter, None
        if letter.state == Letter.State.WITHDRAWN:
            status = Docket.Status.CLOSED
        elif not letter.is_open:
            status = Docket.Status.DECIDED
        entry = letter.disposition or letter.entry
        return Standing(standing_of(letter), entry.number if entry else 0, status)


def warn_overtaken(letter: Letter) -> None:
    """Notify the utility of each pending letter that would now undo this letter's changes."""
    sheet_ids = letter.amendment.revisions.values_list("sheet", flat=True)
    for other in overlapping(letter, list(sheet_ids)):
        refresh_docket(other.docket)
        lost = [loss for loss in losses_of(other) if loss.other.amendment.docket == letter.docket]
        if lost and not other.effective_on:
            context = {"letter": other, "first": letter, "losses": lost}
            for filer in holders(letter.utility.commission, Role.FILER, utility=letter.utility):
                queue_mail(filer.email, "filings/advice/overtaken.txt", context)


def task_key(letter: Letter, work: str) -> str:
    return f"letter:{letter.docket.pk}:{work}"


def _for_a_household(letter: Letter) -> str:
    verb = "pays" if letter.effective_on else "would pay"
    payment = letter.typical_payment
    return f" Under it, a typical household {verb} {payment}." if payment else ""


def _announce_if_effective(letter: Letter) -> None:
    stands = letter.is_open or letter.state == Letter.State.APPROVED
    if stands and letter.effective_on and letter.effective_on <= letter.utility.commission.today():
        letter.took_effect = True
        letter.save(update_fields=["took_effect"])
        hooks.letter_took_effect(letter)
