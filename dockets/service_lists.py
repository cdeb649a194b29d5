"""Reading and changing docket and standing service lists."""

from django.db import transaction
from django.db.models import Q

from accounts.history import record
from accounts.models import Role, User, Utility
from accounts.roles import require, require_filer
from common.record.masking import WITHHELD
from common.refusals import Refused
from dockets.models import Contact, Delivery, Docket, Method


def recipients_of(docket: Docket) -> list[Contact]:
    """Combine a docket's own list with its utility's standing list, without duplicates."""
    standing = Q(utility=docket.utility) if docket.utility else Q(pk=None)
    unique: dict[tuple[str, ...], Contact] = {}
    for contact in Contact.objects.filter(Q(docket=docket) | standing):
        unique.setdefault(identity(contact), contact)
    return list(unique.values())


def list_filer(docket: Docket, filer: User, organization: str) -> None:
    """Add a filer to a docket's service list, unless they are already on it."""
    person: dict[str, object] = {"name": filer.name, "organization": organization}
    if WITHHELD in organization:  # Their account would give away the name that was withheld.
        person = {"name": organization, "address_withheld": True}
    docket.contacts.get_or_create(email=filer.email, method=Method.EMAIL, defaults=person)


@transaction.atomic
def add_contact(owner: Docket | Utility, contact: Contact, *, by: User) -> Contact:
    """Add a person to a docket's service list or to a utility's standing list."""
    require_keeper(owner, by)
    if not contact.destination:
        field = "email" if contact.method == Method.EMAIL else "address"
        raise Refused("Enter the address at which this person is to be served.", field=field)
    if identity(contact) in map(identity, owner.contacts.all()):
        raise Refused(f"{contact.destination} is already on this list.")
    list_contact(owner, contact, by)
    return contact


@transaction.atomic
def remove_contact(owner: Docket | Utility, contact: Contact, *, by: User) -> None:
    """Remove a person from a docket's service list or from a utility's standing list."""
    require_keeper(owner, by)
    unlist_contact(owner, contact, by)


def list_contact(owner: Docket | Utility, contact: Contact, by: User) -> None:
    """Add a contact, inside an act that has checked who may."""
    owner.contacts.add(contact, bulk=False)
    _record(owner, by, "contact.added", f"Added {contact} to")


def unlist_contact(owner: Docket | Utility, contact: Contact, by: User) -> None:
    """Remove a contact, inside an act that has checked who may."""
    owner.contacts.filter(pk=contact.pk).delete()
    _record(owner, by, "contact.removed", f"Removed {contact} from")


def require_keeper(owner: Docket | Utility, user: User) -> None:
    """Refuse anyone but the clerk or, for a standing list, one of the utility's filers."""
    if isinstance(owner, Utility):
        require_filer(user, owner, Role.CLERK)
    else:
        require(user, owner.commission, Role.CLERK)


def identity(contact: Contact | Delivery) -> tuple[str, ...]:
    """Return the key by which two listings are recognized as the same recipient."""
    if contact.method == Method.EMAIL:
        return (contact.email.casefold(),)
    return (contact.name.casefold(), *contact.address.casefold().split())


def _record(owner: Docket | Utility, by: User, action: str, words: str) -> None:
    if isinstance(owner, Docket):
        record(owner, by, action, f"{words} the service list")
    else:
        record(owner.commission, by, action, f"{words} the standing service list of {owner}")
