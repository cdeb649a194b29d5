"""Drafting a letter. `by` is a filer, or None when an order causes the draft."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction

from accounts.models import Industry, Role, User, Utility
from accounts.roles import require_filer
from common.pdf.rendering import PDF
from common.record.files import plain_filename
from common.record.models import StoredFile
from common.refusals import EditedMeanwhile, Refused
from dockets.examination.acts import screen
from dockets.queues import clear_task, set_task
from filings.advice.models import Letter, Workpaper
from filings.advice.states import take_draft, take_open
from tariffs.books import book_of, lock_book
from tariffs.drafts import rewrite, start_revision
from tariffs.models import Sheet
from tariffs.overlaps import footing_of

CONTACT = ("utility_type", "contact_name", "contact_phone", "contact_email")
_UTILITY_TYPES: dict[str, str] = {each: Letter.UtilityType[each.name] for each in Industry}
SUMMARY = (
    *CONTACT,
    "keywords",
    "frequency",
    "complies_with",
    "prior_letter",
    "differences",
    "revenue_effect",
    "rate_effect",
    "class_effects",
    "service_changes",
)
DETAILS = (
    "subject",
    "text",
    "tier",
    "requested_on",
    "waiver",
    "ordered_by",
    "changes_stated",
    *SUMMARY,
)
MAX_WORKPAPERS = 20


@transaction.atomic
def draft_letter(
    utility: Utility,
    *,
    subject: str,
    requested_on: date,
    tier: str = "",
    by: User | None,
    **details: Any,
) -> Letter:
    """Start a draft letter for a utility.

    `tier` is a key in the profile, by default the first. The keys of `details` must be in
    `DETAILS`. A letter that cites an order in `ordered_by` needs no notice period.
    """
    if by:
        require_filer(by, utility)
    book = book_of(utility)
    lock_book(book)
    letter = Letter(utility=utility, amendment=book.amendments.create(), drafted_by=by)
    last = utility.letters.exclude(state=Letter.State.DRAFT).first()
    if last and (not by or last.contact_email == by.email):
        details = {name: getattr(last, name) for name in CONTACT} | details
    elif by:
        details = {"contact_name": by.name, "contact_email": by.email} | details
    details = {"utility_type": _UTILITY_TYPES[utility.industry]} | details
    tier = tier or book.rules.tiers[0].key
    _apply(letter, {"subject": subject, "requested_on": requested_on, "tier": tier, **details})
    return letter


@transaction.atomic
def revise_letter(
    letter: Letter, details: Mapping[str, Any], *, by: User | None, version: int | None = None
) -> None:
    """Change a draft's details, unless someone else has edited it since `version`."""
    take_draft(letter, by)
    if version not in (None, letter.version):
        raise EditedMeanwhile("The letter", letter.version)
    for name in fixed_details(letter) if by else ():
        if details.get(name, getattr(letter, name)) != getattr(letter, name):
            raise Refused(
                "This was set by an order or an earlier letter and cannot be changed.", field=name
            )
    letter.version += 1
    _apply(letter, details)


def fixed_details(letter: Letter) -> tuple[str, ...]:
    """List the details that the filer cannot change, because an order or a letter set them."""
    if letter.ordered_by and not letter.drafted_by_id:
        return "tier", "requested_on", "ordered_by", "waiver"
    return ("tier",) if letter.supplements_id else ()


@transaction.atomic
def draft_supplement(
    original: Letter, *, replaces_whole: bool, changes_stated: str = "", by: User
) -> Letter:
    """Start a draft supplement to a pending or suspended letter.

    If it replaces the whole letter, it starts with copies of the letter's sheets and workpapers.
    Otherwise it starts empty.
    """
    require_filer(by, original.utility)
    take_open(original)
    if Letter.objects.filter(supplements=original).exists():
        raise Refused(f"A supplement to {original} is already being drafted.")
    details = {name: getattr(original, name) for name in DETAILS}
    details["changes_stated"] = changes_stated
    letter = draft_letter(original.utility, by=by, **details)
    letter.supplements, letter.replaces_whole = original, replaces_whole
    letter.drafted_by = by if original.drafted_by_id else None
    letter.save()
    if replaces_whole:
        for earlier in original.at_stake().whole().in_order():
            if not earlier.sheet.is_contents:
                draft = start_revision(letter.amendment, earlier.sheet, footing_of(earlier))
                draft.discontinues = earlier.discontinues
                rewrite(draft, earlier.text, earlier.rates)
        for paper in original.workpapers.all():
            paper.pk, paper.letter = None, letter
            paper.save()
    return letter


@transaction.atomic
def attach_workpaper(
    letter: Letter,
    file: StoredFile,
    *,
    title: str,
    filename: str,
    media_type: str,
    by: User | None,
    declaration: str = "",
) -> Workpaper:
    """Attach a workpaper to a draft, replacing any that has the same title.

    A PDF becomes part of the package. Any other file is filed as a separate document.
    """
    take_draft(letter, by)
    if letter.workpapers.exclude(title=title).count() >= MAX_WORKPAPERS:
        raise Refused(f"A letter may have at most {MAX_WORKPAPERS} workpapers.")
    if by and media_type == PDF:
        screen(file, filename, letter.utility.commission, declaration=declaration, by=by)
    paper = {"file": file, "filename": plain_filename(filename), "media_type": media_type}
    return letter.workpapers.update_or_create(title=title, defaults=paper)[0]


@transaction.atomic
def remove_workpaper(workpaper: Workpaper, *, by: User | None) -> None:
    """Remove a workpaper from a draft letter."""
    take_draft(workpaper.letter, by)
    workpaper.delete()


@transaction.atomic
def discard_letter(letter: Letter, *, by: User | None) -> None:
    """Delete a draft with its sheets and workpapers, unless an order requires the filing."""
    take_draft(letter, by)
    if by and _is_ordered(letter):
        raise Refused(f"{letter.ordered_by} requires this filing, so it cannot be discarded.")
    amendment = letter.amendment
    clear_task(draft_task(letter))
    letter.delete()
    amendment.delete()
    Sheet.objects.filter(schedule__book=amendment.book, revisions=None).delete()


def draft_task(letter: Letter) -> str:
    """Return the key of the task that reminds the filer to finish a draft."""
    return f"letter:{letter.pk}:draft"


def _is_ordered(letter: Letter) -> bool:
    """Tell whether an order created the draft. The order's docket then has the filing task."""
    return bool(letter.ordered_by) and not (letter.drafted_by_id or letter.supplements_id)


def _apply(letter: Letter, details: Mapping[str, Any]) -> None:
    if unknown := details.keys() - set(DETAILS):
        raise TypeError(f"A letter has no {', '.join(unknown)}.")
    for name, value in details.items():
        setattr(letter, name, value)
    if not letter.rules.tier(letter.tier):
        raise Refused(
            f"“{letter.tier}” is not a kind of filing that this commission accepts.", field="tier"
        )
    if prior := letter.prior_letter:
        failed = prior.state in (Letter.State.WITHDRAWN, Letter.State.REJECTED)
        if prior.utility != letter.utility or not failed:
            raise Refused(f"{prior} was not withdrawn or rejected.", field="prior_letter")
    letter.save()
    if _is_ordered(letter):
        return
    title = f"Finish and file “{letter.subject}” for {letter.utility.short_name}"
    set_task(draft_task(letter), letter.utility, title, letter.get_absolute_url(), [Role.FILER])
