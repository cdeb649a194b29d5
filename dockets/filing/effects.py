"""The effects of an accepted filing on its docket, and their reversal after a correction."""

from django.db.models import ProtectedError

from accounts.history import record
from accounts.models import User
from accounts.roles import files_for
from common.refusals import Refused
from dockets.cases import opening_standing
from dockets.deadlines import set_deadline, withdraw_deadline
from dockets.models import Entry, Party, Submission
from dockets.motions import follow_response
from dockets.parties import note_party
from dockets.service import serve
from dockets.service_lists import list_filer


def give_effect(entry: Entry, *, by: User) -> None:
    """Set a filing's deadlines, note its party, serve it, and put its sender on the service list.

    An entry that was not submitted to the clerk, such as an imported one, has no such effects.
    """
    if not (sent := Submission.objects.filter(entry=entry).first()):
        return
    docket = entry.docket
    for rule in docket.commission.profile.deadlines:
        if rule.after == entry.kind:
            due = f"{rule.title} {_cited(entry)}"
            set_deadline(docket, due, rule.period, entry.filed_on, kept_by_clerk=True)
    note_party(entry)
    follow_response(entry, outcome=sent.outcome, by=by)
    if entry.kind != Entry.Kind.COMMENT and not entry.deliveries.exists():
        serve(entry)
    author, utility = sent.author, sent.on_behalf_of
    # A filer may have been removed while the filing was under review.
    if author and utility and not files_for(author, utility):
        author = None
    if author and not sent.on_paper and _joins_service_list(entry, entry.kind):
        list_filer(docket, author, entry.filed_by)


def withdraw_effect(entry: Entry, *, by: User) -> None:
    """Reverse an entry's effects, once it has been moved or given another type.

    A deadline that was met and a copy that was served stay in the record.
    """
    docket = entry.docket
    for deadline in docket.deadlines.filter(kept_by_clerk=True, title__endswith=_cited(entry)):
        withdraw_deadline(deadline)
    for party in docket.parties.filter(entry=entry):
        if not entry.struck and (standing := opening_standing(entry)):
            party.standing = standing
            party.save(update_fields=["standing"])
        else:
            _remove(party, by)


def leave_service_list(entry: Entry, kind: str, *, by: User) -> None:
    """Take a sender off the service list, if only this entry, as a `kind`, had put them on it."""
    sent, docket = Submission.objects.filter(entry=entry, on_paper=False).first(), entry.docket
    if not (sent and sent.author and _joins_service_list(entry, kind)):
        return
    filed = docket.entries.filter(entered_by=sent.author, struck=False)
    if any(_joins_service_list(entry, each) for each in filed.values_list("kind", flat=True)):
        return
    if docket.parties.filter(name__iexact=entry.filed_by).exists():
        return
    for contact in docket.contacts.filter(email=sent.author.email, organization=entry.filed_by):
        record(docket, by, "contact.removed", f"Removed {contact} from the service list")
        contact.delete()


def _remove(party: Party, by: User) -> None:
    party.representatives.all().delete()
    try:
        party.delete()
    except ProtectedError:
        raise Refused(
            f"{party} became a party through this entry and has since participated in the case, "
            "so this change cannot be made."
        ) from None
    record(party.docket, by, "party.removed", f"Removed {party} from the list of parties")


def _joins_service_list(entry: Entry, kind: str) -> bool:
    rules = entry.docket.commission.profile.filing_type(kind)
    return bool(rules and rules.joins_service_list)


def _cited(entry: Entry) -> str:
    return f"(entry {entry.number})"
