"""Correcting an entry's description, type and filer, and amending a docket's caption."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.mail.sending import queue_mail
from common.refusals import Refused
from common.wording import listed
from dockets.comments.grouping import group_comment
from dockets.corrections.limits import is_made_in_docket, why_fixed
from dockets.entries import lock
from dockets.filing.effects import give_effect, leave_service_list, withdraw_effect
from dockets.filing.eligibility import kinds_for
from dockets.models import Docket, Entry, Submission
from dockets.search.index import index_docket, index_entry
from dockets.state import refresh_docket
from dockets.verification import entry_facts


@transaction.atomic
def correct_entry(
    entry: Entry,
    *,
    title: str = "",
    kind: str = "",
    filed_by: str = "",
    share_sealed: bool = False,
    reason: str,
    by: User,
) -> None:
    """Correct an entry's description, type or filer. What it said before stays on its page.

    A new type brings its own deadlines and service. `share_sealed` confirms that a utility which
    is now named as the filer of a paper filing may read what is sealed in it.
    """
    docket = entry.docket
    require(by, docket.commission, Role.CLERK)
    sent = Submission.objects.select_for_update().filter(entry=entry).first()
    lock(docket)
    entry.refresh_from_db()
    before = (entry.title, entry.kind, entry.filed_by)
    title, kind, filed_by = title or entry.title, kind or entry.kind, filed_by or entry.filed_by
    if (title, kind, filed_by) == before:
        raise Refused("Nothing has changed. Edit the description, type or filer.", field="title")
    if entry.moved_to:
        raise Refused(f"This entry has been moved. Correct it in {entry.moved_to.docket}.")
    old_title, old_kind, old_filer = before
    if kind != old_kind:
        _require_retypable(entry, kind)
    if filed_by != old_filer:
        _change_filer(entry, sent, filed_by, share_sealed)
    profile = docket.commission.profile
    entry.changes.create(
        previous_title=old_title,
        kept_title=title == old_title,
        previous_kind=old_kind if kind != old_kind else "",
        previous_filed_by=old_filer if filed_by != old_filer else "",
        reason=reason,
        made_on=docket.commission.today(),
    )
    entry.title, entry.kind = title, kind
    entry.save(update_fields=["title", "kind", "filed_by", "utility"])
    entry.touch()
    index_entry(entry)
    compared = [
        ("description", old_title, title),
        ("type", profile.filing_name(old_kind), profile.filing_name(kind)),
        ("filer", old_filer, filed_by),
    ]
    made = [each for each in compared if each[1] != each[2]]
    summary = f"Corrected the {listed(what for what, _, _ in made)} of entry {entry.number}"
    record(docket, by, "entry.corrected", summary, reason=reason, **entry_facts(entry))
    if sent:
        sent.kind, sent.filed_by = kind, filed_by[:200]
        sent.save(update_fields=["kind", "filed_by"])
    if kind != old_kind:
        withdraw_effect(entry, by=by)
        give_effect(entry, by=by)
        leave_service_list(entry, old_kind, by=by)
        if sent:
            group_comment(sent)
    refresh_docket(docket)
    if sent and sent.email:
        context = {"entry": entry, "corrections": made, "reason": reason}
        queue_mail(sent.email, "dockets/mail/corrected.txt", context)


@transaction.atomic
def amend_caption(docket: Docket, *, caption: str, reason: str, by: User) -> None:
    """Amend a docket's caption. The earlier one stays on its page, and on papers already issued."""
    require(by, docket.commission, Role.CLERK)
    lock(docket)
    docket.refresh_from_db()
    if caption == docket.caption:
        raise Refused("The caption has not changed. Enter the new caption.", field="caption")
    previous, docket.caption, docket.caption_amended = docket.caption, caption, True
    today = docket.commission.today()
    docket.caption_changes.create(previous_caption=previous, reason=reason, made_on=today)
    docket.save(update_fields=["caption", "caption_amended"])
    docket.touch()
    index_docket(docket)
    details = {"previous": previous, "caption": caption, "reason": reason}
    record(docket, by, "docket.recaptioned", "Amended the caption", **details)


def _require_retypable(entry: Entry, kind: str) -> None:
    if why := why_fixed(entry):
        raise Refused(f"The type of this entry cannot be changed. {why}.", field="kind")
    if kind not in kinds_for(entry.docket, on_paper=True):
        raise Refused("That type of filing cannot be entered in this docket.", field="kind")


def _change_filer(entry: Entry, sent: Submission | None, name: str, share_sealed: bool) -> None:
    """Rename the filer. A paper filing also passes to the utility of that name, if any."""
    docket = entry.docket
    if is_made_in_docket(entry):
        words = "The filer cannot be changed, because this entry was prepared on the site."
        raise Refused(words, field="filed_by")
    if sent and sent.on_paper:
        utility = docket.commission.utilities.filter(name__iexact=name).first()
        is_sealed = entry.documents.filter(sealed=True).exists()
        if utility and utility != entry.utility and is_sealed and not share_sealed:
            words = f"The filers of {utility} could then read this entry's sealed documents."
            raise Refused(f"{words} Confirm that they may.", field="share_sealed")
        entry.utility = utility
    if sent and sent.author and not sent.on_paper:
        own = docket.contacts.filter(email=sent.author.email, organization=entry.filed_by)
        own.update(organization=name[:200])
    docket.parties.filter(entry=entry).update(name=name[:200])
    entry.filed_by = name
