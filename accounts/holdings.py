"""The work and access that must be reassigned or ended when a person loses a role."""

from collections.abc import Callable
from dataclasses import dataclass

from accounts.models import Appointment, Role, User


@dataclass(frozen=True)
class Holding:
    """One item of work or access that a person has because of a role."""

    # The heading under which it is listed, such as "Panel seats".
    kind: str
    title: str
    # Called with the successor, or None if there is none, and with whoever removes the person.
    # It is None for an item that is listed for information and does not change.
    hand_on: Callable[[User | None, User], object] | None
    url: str = ""
    # False for what is personal, such as a token. That ends, even if there is a successor.
    passes: bool = True
    # What becomes of holdings of this kind, where the usual sentence would not say enough.
    note: str = ""
    # A utility that removes its own filer has no say over it, and is not shown it.
    for_administrator: bool = False

    @property
    def outcome(self) -> str:
        usual = "These will be reassigned to the successor." if self.passes else "These will end."
        return self.note or usual


def keeps_role(appointment: Appointment, *roles: Role) -> bool:
    """Tell whether the person will still have one of these roles in the same commission."""
    others = appointment.commission.appointments.exclude(pk=appointment.pk)
    return others.filter(user=appointment.user_id, role__in=roles).exists()
