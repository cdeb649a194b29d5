"""Listing a person's work in a role, and the people who may take it over."""

from itertools import chain

from django.db.models import QuerySet

from accounts import hooks
from accounts.holdings import Holding
from accounts.models import Appointment, Role, User
from accounts.roles import AUDIT_STAFF, holders, holds
from common.refusals import Refused


def holdings_of(appointment: Appointment, by: User) -> list[Holding]:
    """List the person's work and access in this role, limited to what `by` may manage."""
    administers = holds(by, appointment.commission, Role.ADMINISTRATOR)
    held = chain.from_iterable(hooks.holdings(appointment))
    return [each for each in held if administers or not each.for_administrator]


def successors_to(appointment: Appointment) -> QuerySet[User]:
    """Select the others who have the same role. A manager can also do an auditor's work."""
    roles = AUDIT_STAFF if appointment.role == Role.AUDITOR else (Role(appointment.role),)
    others = holders(appointment.commission, *roles, utility=appointment.utility)
    return others.exclude(pk=appointment.user_id)


def require_removable(appointment: Appointment) -> None:
    """Refuse to remove the commission's last administrator."""
    if appointment.role == Role.ADMINISTRATOR and not successors_to(appointment).exists():
        raise Refused("This is the only administrator. Appoint another administrator first.")
