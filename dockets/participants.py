"""Who takes part in a docket, and for which of them a person acts."""

from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from accounts.models import Appointment, Role, User, Utility
from accounts.roles import AUDIT_STAFF, Viewer, appointments, holders
from common.refusals import Refused
from dockets.business import Work
from dockets.models import Capacity, Deadline, Docket, Party
from dockets.models.service import NOT_ADMITTED, parties_of


@dataclass(frozen=True)
class Participant:
    """The commission's staff, the docket's utility, or another admitted party."""

    docket: Docket = field(repr=False)
    capacity: Capacity
    party: Party | None = None

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        """The name by which forms and the API choose it."""
        return f"party-{self.party.pk}" if self.party else self.capacity.value

    @property
    def name(self) -> str:
        if self.capacity == Capacity.STAFF:
            return self.docket.commission.names.staff
        return str(self.party or self.docket.utility)

    @property
    def utility(self) -> Utility | None:
        """The utility whose filers act for it, if it is one."""
        if self.party:
            return self.party.entry.utility if self.party.entry else None
        return self.docket.utility if self.capacity == Capacity.UTILITY else None

    def people(self) -> QuerySet[User]:
        """Select those who act for it."""
        if self.party:
            return representatives_of(self.party)
        return holders(self.docket.commission, *self._roles, utility=self.utility)

    def work(
        self,
        key: str,
        title: str,
        url: str,
        deadline: Deadline | None = None,
        *,
        awaited: bool = False,
    ) -> Work:
        """Describe a task for those who act for it."""
        return Work(key, title, url, self._roles, deadline, party=self.party, awaited=awaited)

    @property
    def _roles(self) -> tuple[Role, ...]:
        roles = {Capacity.STAFF: AUDIT_STAFF, Capacity.UTILITY: (Role.FILER,)}
        return roles.get(self.capacity, ())


def participants_in(docket: Docket) -> list[Participant]:
    """List the utility, the admitted parties and staff. Pending intervenors are left out."""
    parties = docket.parties.exclude(standing__in=NOT_ADMITTED).select_related("entry__utility")
    return [
        *([Participant(docket, Capacity.UTILITY)] if docket.utility_id else []),
        *(
            Participant(docket, Capacity.PARTY, each)
            for each in parties
            if not is_the_utility(each)
        ),
        Participant(docket, Capacity.STAFF),
    ]


def participants_for(viewer: Viewer, docket: Docket) -> list[Participant]:
    """List the participants for which the viewer acts. For most people there is one or none."""
    if not viewer.is_authenticated:
        return []
    held = list(appointments(viewer).filter(commission=docket.commission_id))
    parties = parties_of(viewer).filter(docket=docket).select_related("docket__utility", "entry")
    own = [Participant(docket, Capacity.PARTY, p) for p in parties if not is_the_utility(p)]
    if docket.utility_id and any(each.utility_id == docket.utility_id for each in held):
        own.insert(0, Participant(docket, Capacity.UTILITY))
    if any(each.role in AUDIT_STAFF for each in held):
        own.append(Participant(docket, Capacity.STAFF))
    return own


def participant_named(docket: Docket, key: str, *, field: str | None = None) -> Participant:
    """Find a participant by its key. A refusal points to the form's `field`."""
    for each in participants_in(docket):
        if each.key == key:
            return each
    raise Refused(f"Choose one of the parties to {docket}.", field=field)


def require_participant(user: User, docket: Docket, key: str = "") -> Participant:
    """Find the participant for which the user acts. One who acts for several must give `key`."""
    own = [each for each in participants_for(user, docket) if key in ("", each.key)]
    if not own:
        who = "that party" if key else "a party"
        raise PermissionDenied(f"You must represent {who} in {docket} to do this.")
    if len(own) > 1:
        raise Refused(f"You act for more than one party in {docket}. Choose one.")
    return own[0]


def representatives_of(party: Party) -> QuerySet[User]:
    """Select those who act for a party, including the filers of a utility that has joined."""
    acting = Q(pk__in=party.representatives.values("user"))
    if party.entry and party.entry.utility_id:
        acting |= Q(
            pk__in=Appointment.objects.filter(utility=party.entry.utility_id).values("user")
        )
    return User.objects.filter(acting, is_active=True).order_by("name")


def is_the_utility(party: Party) -> bool:
    """Tell whether a party is the docket's own utility, for which only its filers act."""
    if not (utility := party.docket.utility):
        return False
    filed_by_it = bool(party.entry and party.entry.utility_id == utility.pk)
    return filed_by_it or party.name.casefold() == utility.name.casefold()
