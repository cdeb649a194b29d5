"""Naming and removing the people who act for a party."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import STAFF, Viewer, holds
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.entries import lock
from dockets.models import Party, Representative
from dockets.models.service import NOT_ADMITTED, parties_of
from dockets.participants import is_the_utility
from dockets.service_lists import list_filer

_OFFICIALS = (*STAFF, Role.COMMISSIONER, Role.HEARING_OFFICER)


def parties_kept_by(viewer: Viewer, parties: Iterable[Party]) -> list[Party]:
    """Choose those of one docket's parties whose representatives the viewer may change."""
    admitted = [p for p in parties if p.standing not in NOT_ADMITTED and not is_the_utility(p)]
    if not admitted or holds(viewer, admitted[0].docket.commission, Role.CLERK):
        return admitted
    own = set(parties_of(viewer))
    return [each for each in admitted if each in own]


def require_party_keeper(party: Party, user: User) -> None:
    if not parties_kept_by(user, [party]):
        raise PermissionDenied(
            "Only the clerk or an admitted party's own representatives can change who represents "
            "it. The utility is represented by its filers."
        )


@transaction.atomic
def add_representative(party: Party, *, email: str, by: User) -> Representative:
    """Name a person with an account to act for a party, and put them on the service list."""
    docket = party.docket
    lock(docket)
    require_party_keeper(party, by)
    user = User.objects.filter(
        emailaddress__email__iexact=email, emailaddress__verified=True, is_active=True
    ).first()
    if not user:
        raise Refused(
            f"There is no account for {email}. Ask them to register first.", field="email"
        )
    if holds(user, docket.commission, *_OFFICIALS):
        raise Refused(
            f"{user} works for the commission and cannot represent a party.", field="email"
        )
    representative, is_new = party.representatives.get_or_create(user=user)
    if not is_new:
        raise Refused(f"{user} already represents {party}.", field="email")
    list_filer(docket, user, party.name)
    record(docket, by, "representative.added", f"Named {user} <{user.email}> to act for {party}")
    context = {"docket": docket, "party": party, "by": by}
    queue_mail(user.email, "dockets/mail/representative.txt", context)
    return representative


@transaction.atomic
def remove_representative(representative: Representative, *, by: User) -> None:
    """Remove a party's representative, and take them off the service list.

    Their authority under a protective order ends too, unless they act for another party.
    """
    party, user = representative.party, representative.user
    docket = party.docket
    lock(docket)
    require_party_keeper(party, by)
    others = party.representatives.exclude(pk=representative.pk)
    if not (others.exists() or holds(by, docket.commission, Role.CLERK)):
        raise Refused(f"Add another representative of {party} first, or ask the clerk.")
    party.representatives.filter(pk=representative.pk).delete()
    summary = f"Removed {user} <{user.email}> as a representative of {party}"
    if not parties_of(user).filter(docket=docket).exists():
        docket.contacts.filter(email__iexact=user.email).delete()
        if docket.admissions.filter(user=user).delete()[0]:
            summary += ", and ended their authority to read sealed documents"
    record(docket, by, "representative.removed", summary)
