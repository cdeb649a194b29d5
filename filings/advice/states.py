"""Locking a letter, and making sure that it is in the state that an act needs."""

from accounts.models import User
from accounts.roles import require_filer
from common.refusals import Refused
from common.wording import long_date
from dockets.entries import lock
from dockets.models import Docket
from filings.advice.models import Letter
from tariffs.books import lock_book


def lock_letter(letter: Letter) -> None:
    """Lock a letter and reload it. Letters share sheets and numbers, so this locks the book."""
    lock_book(letter.book)
    if not Letter.objects.filter(pk=letter.pk).exists():
        raise Refused("This draft has been discarded.")
    letter.refresh_from_db()


def take_draft(letter: Letter, by: User | None) -> None:
    """Lock a letter that must be a draft. `by` is None when an order causes the draft."""
    if by:
        require_filer(by, letter.utility)
    lock_letter(letter)
    if not letter.is_draft:
        raise Refused(f"{letter} has been filed and cannot be edited. File a supplement instead.")


def take_open(letter: Letter) -> None:
    """Lock a letter that must be pending or suspended, and then its docket."""
    lock_letter(letter)
    require_open(letter)
    lock(letter.docket)


def take_for_decision(letter: Letter) -> None:
    """Lock an open letter, refusing one that was sent after hours and is not yet filed."""
    take_open(letter)
    filed_on = letter.amendment.filed_on
    if filed_on and letter.utility.commission.today() < filed_on:
        raise Refused(
            f"{letter} is deemed filed on {long_date(filed_on)} and cannot be decided before then."
        )


def require_open(letter: Letter) -> None:
    """Raise `Refused` unless the letter is pending or suspended."""
    if letter.is_draft:
        raise Refused("This letter has not been filed.")
    if letter.state == Letter.State.SUPPLEMENTED:
        raise Refused(f"{letter} has been supplemented. Continue with {latest_in(letter.docket)}.")
    if not letter.is_open:
        raise Refused(f"{letter} has already been {letter.state}.")


def latest_in(docket: Docket) -> Letter | None:
    """Find the letter that a docket concerns, or its latest supplement."""
    return Letter.objects.filter(amendment__docket=docket).first()
