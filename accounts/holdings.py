"""Something that a person holds by virtue of a role, and that must not be left with them."""

from collections.abc import Callable
from dataclasses import dataclass

from accounts.models import Appointment, Role, User


@dataclass(frozen=True)
class Holding:
    # The heading under which it is listed, such as "Panel seats".
    kind: str
    title: str
    # Called with the successor, or None if there is none, and with whoever removes the person.
    # It is None for what is listed only to say that it stays as it is.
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
        usual = "These pass to the successor." if self.passes else "These end, and do not pass on."
        return self.note or usual


def keeps_role(appointment: Appointment, *roles: Role) -> bool:
    """Tell whether the person will still have one of these roles in the same commission."""
    others = appointment.commission.appointments.exclude(pk=appointment.pk)
    return others.filter(user=appointment.user_id, role__in=roles).exists()
