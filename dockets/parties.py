"""Who takes part in a docket, and rulings on requests to intervene."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.cases import opening_standing
from dockets.clerks_work import refresh_clerks_work
from dockets.entries import lock
from dockets.models import Docket, Entry, Party, Submission
from dockets.participants import is_the_utility
from dockets.service_lists import list_filer
from dockets.state import refresh_docket

Standing = Party.Standing


def note_party(entry: Entry) -> None:
    """List the filer who opens a docket as a party, or note a pending request to intervene."""
    docket = entry.docket
    known = docket.parties.filter(name__iexact=entry.filed_by).exclude(standing=Standing.DENIED)
    if known.exists():
        return
    is_asking = entry.kind == Entry.Kind.INTERVENTION
    if not (standing := Standing.ASKING if is_asking else opening_standing(entry)):
        return
    party = docket.parties.create(name=entry.filed_by, standing=standing, entry=entry)
    filing = Submission.objects.filter(entry=entry, on_paper=False, on_behalf_of=None).first()
    if filing and filing.author and not is_the_utility(party):
        party.representatives.create(user=filing.author)
    if standing == Standing.ASKING:
        refresh_clerks_work(docket)


@transaction.atomic
def add_party(docket: Docket, *, name: str, by: User) -> Party:
    """Add a party to a docket by name, as the clerk."""
    require(by, docket.commission, Role.CLERK)
    lock(docket)
    if docket.parties.filter(name__iexact=name).exclude(standing=Standing.DENIED).exists():
        raise Refused(f"{name} is already listed.", field="name")
    record(docket, by, "party.added", f"Added {name} as a party")
    return docket.parties.create(name=name, standing=Standing.PARTY)


@transaction.atomic
def rule_on_intervention(party: Party, *, granted: bool, ruling: str, by: User) -> None:
    """Record, as the clerk, the ruling on a request to intervene."""
    require(by, party.docket.commission, Role.CLERK)
    decide_intervention(party, granted=granted, ruling=ruling, by=by)
    refresh_docket(party.docket)


def decide_intervention(party: Party, *, granted: bool, ruling: str, by: User) -> None:
    """Grant or deny a request, for an act with the authority. An intervenor is then served."""
    docket = party.docket
    lock(docket)
    party.refresh_from_db()
    if party.standing != Standing.ASKING:
        raise Refused("This request has already been ruled on.")
    party.standing, party.ruling = Standing.INTERVENOR if granted else Standing.DENIED, ruling
    party.save()
    outcome = "Granted" if granted else "Denied"
    record(docket, by, "party.ruled", f"{outcome} the request of {party} to intervene", why=ruling)
    refresh_clerks_work(docket)

    request = Submission.objects.filter(entry=party.entry, on_paper=False).first()
    if request and request.author:
        if granted:
            list_filer(docket, request.author, party.name)
        context = {"party": party, "docket": docket, "granted": granted}
        queue_mail(request.email, "dockets/mail/intervention.txt", context)
