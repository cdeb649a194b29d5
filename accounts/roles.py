"""Role checks for acts, and role filters for visibility rules."""

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from accounts.models import Appointment, Commission, Role, User, Utility

Viewer = User | AnonymousUser
PUBLIC = AnonymousUser()

AUDIT_STAFF = (Role.AUDITOR, Role.AUDIT_MANAGER)
STAFF = (*AUDIT_STAFF, Role.CLERK, Role.ADMINISTRATOR)


def appointments(viewer: Viewer, *roles: Role) -> QuerySet[Appointment]:
    """Select the viewer's appointments: all of them, or those in `roles`."""
    if not isinstance(viewer, User) or not viewer.is_active:
        return Appointment.objects.none()
    held = Appointment.objects.filter(user=viewer).order_by("pk")
    return held.filter(role__in=roles) if roles else held


def commissions_of(viewer: Viewer, *roles: Role) -> QuerySet:
    return appointments(viewer, *roles).values("commission")


def utilities_of(viewer: Viewer) -> QuerySet:
    return appointments(viewer, Role.FILER).values("utility")


def holds(viewer: Viewer, commission: Commission, *roles: Role) -> bool:
    return (
        viewer.is_authenticated
        and appointments(viewer, *roles).filter(commission=commission).exists()
    )


def files_for(viewer: Viewer, utility: Utility) -> bool:
    return (
        viewer.is_authenticated
        and appointments(viewer, Role.FILER).filter(utility=utility).exists()
    )


def require(user: Viewer, commission: Commission, *roles: Role) -> Appointment:
    """Return the user's appointment in one of these roles, or raise `PermissionDenied`."""
    if held := appointments(user, *roles).filter(commission=commission).first():
        return held
    names = " or ".join(role.label.lower() for role in roles)
    raise PermissionDenied(f"Only the {commission.names.short}'s {names} can do this.")


def require_filer(user: Viewer, utility: Utility, *others: Role) -> None:
    """Require that the user files for `utility`, or has one of the `others` in its commission."""
    if not (files_for(user, utility) or (others and holds(user, utility.commission, *others))):
        raise PermissionDenied(f"Only a filer for {utility} can do this.")


def holders(commission: Commission, *roles: Role, utility: Utility | None = None) -> QuerySet[User]:
    """Select the active users who have one of these roles."""
    held = commission.appointments.filter(role__in=roles, utility=utility)
    return User.objects.filter(is_active=True, pk__in=held.values("user")).order_by("name")
