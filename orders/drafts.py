"""The acts that open a matter and change its draft order. Every change saves a new version."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from accounts.history import record
from accounts.models import User
from audits.models import Report
from common.fields import fields_in
from common.pdf.assembling import can_be_joined
from common.pdf.unlocked import atomic_with_papers
from common.record.files import store
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from common.wording import listed
from dockets.door import require_open
from dockets.entries import lock
from dockets.models import Docket
from dockets.state import refresh_docket
from orders.authority import require_drafter, require_proposer
from orders.kinds import kind_of
from orders.kinds.base import Exhibit, Kind
from orders.models import Matter, Order
from orders.order_text import OrderText
from orders.tally import Tally
from orders.wording import RULINGS, Wording
from orders.words import Attachment, Owner, Paragraph, Words, one_stop
from tariffs.books import lock_book
from tariffs.models import Book

MOST_ATTACHMENTS = 26


class TypedFigures(Refused):
    """The draft has amounts or rates that are not in the record. Its author may confirm them."""


def hold(docket: Docket) -> None:
    """Lock a docket, and first its utility's tariff book, which an order may also change."""
    if book := Book.objects.filter(utility=docket.utility_id).first():
        lock_book(book)
    lock(docket)


def take_up(matter: Matter) -> None:
    """Lock and reload a matter for an act, and refuse one that is decided or withdrawn."""
    hold(matter.docket)
    matter.refresh_from_db()
    if Order.objects.filter(matter=matter).exists():
        raise Refused(
            "The order has issued and cannot be changed. To correct it, draft an erratum."
        )
    if matter.withdrawn:
        raise Refused("This matter was withdrawn.")


@transaction.atomic
def propose_order(
    docket: Docket, kind: type[Kind[Any]], terms: Any, *, vouched: bool = False, by: User
) -> Matter:
    """Start a draft: staff's for the panel, or the assigned hearing officer's own."""
    with_officer = require_proposer(by, docket, kind)
    hold(docket)
    docket.refresh_from_db(fields=["status"])
    if not docket.takes_filings:
        raise Refused(f"{docket} is closed. The clerk can reopen it.")
    if not kind.offered_in(docket):
        raise Refused(f"This type of order does not apply to anything in {docket}.")
    return start_matter(docket, kind, terms, vouched=vouched, with_officer=with_officer, by=by)


def start_matter(
    docket: Docket,
    kind: type[Kind[Any]],
    terms: Any,
    *,
    report: Report | None = None,
    vouched: bool = True,
    with_officer: bool = False,
    by: User | None = None,
) -> Matter:
    """Open a matter with its generated draft, inside the calling act's transaction."""
    matter = Matter.objects.create(
        docket=docket, kind=kind.key, report=report, with_officer=with_officer
    )
    chosen = kind(matter, terms)
    chosen.check()
    _save(chosen, chosen.generate(), (), "Generated the draft", vouched, by)
    return matter


@transaction.atomic
def revise_draft(
    matter: Matter, words: Words, *, version: int, vouched: bool = False, by: User
) -> None:
    """Save edited text as a new version of the draft."""
    kind = take_up_draft(matter, version, by)
    if words == matter.draft.words:
        return
    _require_effects(kind, words)
    _save(kind, words, matter.draft.attachments, "Edited the text", vouched, by)


@transaction.atomic
def change_terms(
    matter: Matter, terms: Any, *, version: int, vouched: bool = False, by: User
) -> bool:
    """Save the draft with new terms, and regenerate whatever staff have not edited.

    Return whether staff's own text was kept, and so should be checked against the new terms.
    """
    before = take_up_draft(matter, version, by)
    if terms == before.terms:
        return False
    after = type(before)(matter, terms, before.rulings)
    return save_revised(before, after, "Changed the terms", vouched, by)


def save_revised(before: Kind[Any], after: Kind[Any], change: str, vouched: bool, by: User) -> bool:
    """Save a locked draft with new terms or rulings. Return whether staff's own text was kept."""
    matter, words = after.matter, after.matter.draft.words
    if after.terms == before.terms:
        _save(after, words, matter.draft.attachments, change, vouched, by)
        return False
    after.check()
    old, new = before.generate(), after.generate()
    merged = Words(
        new.title if words.title == old.title else words.title,
        new.body if words.body == old.body else words.body,
        _merged(words.paragraphs, old.paragraphs, new.paragraphs),
    )
    unknown = Wording(after, merged, after.commission.today()).unknown_fields()
    if any(place != RULINGS for place, _ in unknown):
        raise Refused(
            "The edited text uses fields that these terms do not provide. Remove those fields or "
            "restore the generated text, and then change the terms."
        )
    _save(after, merged, matter.draft.attachments, change, vouched, by)
    return merged != new


@transaction.atomic
def regenerate_draft(matter: Matter, *, by: User) -> None:
    """Replace staff's edits with the generated text, as a new version."""
    kind = take_up_draft(matter, None, by)
    if (words := kind.generate()) != matter.draft.words:
        _save(kind, words, matter.draft.attachments, "Restored the generated text", True, by)


def redraft(matter: Matter, change: str) -> None:
    """Regenerate a draft whose subject has changed. Staff's edits remain in the prior version."""
    kind = kind_of(matter)
    _save(kind, kind.generate(), matter.draft.attachments, change, True, None)


def send_back(matter: Matter, change: str) -> None:
    """Save the same text as a new version, so that the panel must vote again."""
    _save(kind_of(matter), matter.draft.words, matter.draft.attachments, change, True, None)


@atomic_with_papers
def attach_to_draft(matter: Matter, *, title: str, pdf: bytes, by: User) -> None:
    """Add a PDF to the draft's attachments, as a new version."""
    kind, draft = take_up_draft(matter, None, by), matter.draft
    if len(draft.attachments) == MOST_ATTACHMENTS:
        raise Refused(f"An order can have at most {MOST_ATTACHMENTS} attachments.")
    if not can_be_joined(pdf, to=OrderText(matter).slip(title, Exhibit(title, pdf))):
        raise Refused(
            "This PDF is damaged. Print it to a new PDF and upload that file.", field="file"
        )
    attachment = Attachment(title, store(pdf).sha256)
    if attachment.sha256 in (each.sha256 for each in draft.attachments):
        raise Refused("This file is already attached.", field="file")
    _save(kind, draft.words, (*draft.attachments, attachment), f"Attached “{title}”", True, by)


@transaction.atomic
def detach_from_draft(matter: Matter, sha256: str, *, by: User) -> None:
    """Remove an attachment from the draft, as a new version."""
    kind, draft = take_up_draft(matter, None, by), matter.draft
    for gone in (each for each in draft.attachments if each.sha256 == sha256):
        kept = [each for each in draft.attachments if each != gone]
        _save(kind, draft.words, kept, f"Removed “{gone.title}”", True, by)


@transaction.atomic
def withdraw_matter(matter: Matter, *, by: User) -> None:
    """Withdraw a draft that staff proposed and that a panel has not adopted."""
    kind = take_up_draft(matter, None, by)
    if not kind.withdrawable:
        raise Refused("This matter was sent to the commissioners, and only they can dispose of it.")
    if (tally := Tally.of(matter)) and tally.adopted and not kind.obstacle:
        raise Refused("The panel has adopted this order, so it cannot be withdrawn.")
    drop_matter(matter, by)


def drop_matter(matter: Matter, by: User | None) -> None:
    """Mark a matter as withdrawn, and remove it from its agenda."""
    matter.withdrawn, matter.panel = True, None
    matter.save()
    # Staff read the log, and may not know what a hearing officer has drafted.
    summary = (
        "Withdrew a draft" if matter.with_officer else f"Withdrew the matter: {matter.draft.asked}"
    )
    record(matter.docket, by, "matter.withdrawn", summary)
    refresh_docket(matter.docket)


def take_up_draft(matter: Matter, version: int | None, by: User) -> Kind[Any]:
    """Lock a matter for a change to the version of its draft that the editor had."""
    require_drafter(by, matter)
    was_with_officer = matter.with_officer
    take_up(matter)
    if was_with_officer and not matter.with_officer:
        raise Refused("The proposed order has been entered and is now the panel's draft.")
    if version not in (None, matter.draft.version):
        raise EditedMeanwhile("The draft", matter.draft.version)
    return kind_of(matter)


def require_ready_to_sign(matter: Matter) -> None:
    """Refuse a hearing officer's draft that orders nothing, or whose docket has been closed."""
    require_open(matter.docket)
    if not matter.draft.words.paragraphs:
        raise Refused("The draft has no ordering paragraph yet. Edit the draft to add one.")


def _merged(
    edited: Sequence[Paragraph], old: Sequence[Paragraph], new: Sequence[Paragraph]
) -> tuple[Paragraph, ...]:
    """Keep staff's edits, except in a paragraph whose effect the new terms change."""
    reworded = {each.effect: each for each in edited if each.effect}
    kept: list[Paragraph | None] = [
        each if each not in old or each in edited else reworded.get(each.effect) for each in new
    ]
    added = [each for each in edited if not each.effect and each not in old]
    return (*filter(None, kept), *added)


def _require_effects(kind: Kind[Any], words: Words) -> None:
    """Refuse text that drops an essential paragraph, or the fields that give it effect."""
    present = {each.effect: (n, each) for n, each in enumerate(words.paragraphs, start=1)}
    for generated in kind.generate().paragraphs:
        if not generated.essential:
            continue
        if generated.effect not in present:
            raise Refused(f"The order must include this paragraph: “{generated.text}”")
        number, paragraph = present[generated.effect]
        needed = set(fields_in(generated.text)) - {"short", "commission", "company", "days"}
        if missing := sorted(needed - set(fields_in(paragraph.text))):
            names = listed(f"{{{name}}}" for name in missing)
            raise Refused(f"Paragraph {number} gives the order its effect and must keep {names}.")
        if replace(paragraph, text="", days=None) != replace(generated, text="", days=None):
            raise Refused(f"The responsible party for paragraph {number} cannot be changed.")


def _checked(kind: Kind[Any], words: Words, vouched: bool) -> list[str]:
    """Check the draft's fields and time limits, and return the typed figures that match nothing."""
    wording = Wording(kind, words, kind.commission.today())
    for place, name in wording.unknown_fields():
        where = place if place.startswith("paragraph") else f"the {place}"
        hint = (
            ". Enter the number of days allowed for the paragraph"
            if name in ("{days}", "{due}")
            else ""
        )
        raise Refused(f"In {where}, there is no field called {name}{hint}.", field=place)
    for number, paragraph in enumerate(words.paragraphs, start=1):
        if paragraph.days is not None and not paragraph.owner:
            raise Refused(f"Paragraph {number} sets a time limit. Choose the responsible party.")
        if paragraph.days is not None and not {"days", "due"} & set(fields_in(paragraph.text)):
            raise Refused(
                f"Paragraph {number} sets a time limit. State it with {{days}} or {{due}}."
            )
        if paragraph.owner == Owner.UTILITY and not kind.docket.utility:
            raise Refused(f"Paragraph {number} directs the utility, but this docket has none.")
    known = kind.matter.draft.typed_figures if kind.matter.latest_draft else []
    typed = wording.typed_figures()
    if not vouched and (new := [each for each in typed if each.typed not in known]):
        raise TypedFigures(" ".join(str(m).replace("the audit", "the record", 1) for m in new))
    return [each.typed for each in typed]


def _save(
    kind: Kind[Any],
    words: Words,
    attachments: Sequence[Attachment],
    change: str,
    vouched: bool,
    by: User | None,
) -> None:
    matter, typed = kind.matter, _checked(kind, words, vouched)
    tally = Tally.of(matter)
    if tally and tally.complete and not tally.adopted:
        matter.panel = None  # That conference has finished with the matter.
    matter.latest_draft = matter.drafts.create(
        version=matter.draft.version + 1 if matter.latest_draft else 1,
        asked=one_stop(kind.asked),
        packed_terms=pack(kind.terms),
        packed_words=pack(words),
        packed_attachments=pack(attachments),
        packed_rulings=pack(kind.rulings),
        typed_figures=typed,
        change=change,
        saved_by=by,
    )
    matter.deadline = kind.deadline()
    matter.save()
    summary = f"Draft order, version {matter.draft.version}: {change[0].lower()}{change[1:]}"
    record(matter.docket, by, "draft.saved", summary, matter=matter.pk)
    refresh_docket(matter.docket)
