"""A demonstration commission, its staff, and a way to act on a past date."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, time

from accounts.commissions import create_commission
from accounts.models import Appointment, Commission, Role, User, Utility
from accounts.people import appoint
from accounts.profile import shipped_profiles
from audits.freshness import refresh_audits
from common import clock
from common.jobs.queue import run_due
from filings.rates.freshness import refresh_rate_filings

# Constructed people. The same ones serve in each commission of the demonstration.
OPERATOR = ("Avery Lindqvist", "administrator")
_STAFF = (
    (Role.AUDITOR, "Odell Tarrant", "auditor", "Utilities Auditor"),
    (Role.AUDIT_MANAGER, "Marisol Quade", "manager", "Audit Manager"),
    (Role.CLERK, "Corwin Ashby", "clerk", "Executive Director"),
)
_CLERKS_TITLES = {"mb": "Secretary", "ny": "Secretary"}
_COMMISSIONERS = (
    (Appointment.Office.CHAIR, "Imogen Valcourt", "chair"),
    (Appointment.Office.VICE_CHAIR, "Tobias Wrenfield", "vice-chair"),
    (Appointment.Office.MEMBER, "Nadia Okonkwo-Reyes", "commissioner"),
)
FILER = ("Finley Marsh", "filer")
OFFICER = ("Wendell Prescott-Hale", "officer")
ATTORNEY = ("Perrin Galloway", "advocate")


def address_of(mailbox: str) -> str:
    return f"{mailbox}@trueup.example"


@dataclass(frozen=True)
class Stage:
    """A demonstration commission and the users who hold its staff roles."""

    commission: Commission
    administrator: User
    auditor: User
    manager: User
    clerk: User
    commissioners: list[User]

    @classmethod
    def set_up(cls, slug: str) -> "Stage":
        """Create the commission of the shipped profile `slug`, with a user in every staff role."""
        name, email = OPERATOR[0], address_of(OPERATOR[1])
        operator = User.objects.filter(email=email).first() or User.objects.create_superuser(
            email, name=name, demonstration=True
        )
        commission = create_commission(
            slug, shipped_profiles()[slug], by=operator, demonstration=True
        )
        titles = {Role.CLERK: _CLERKS_TITLES.get(slug)}
        auditor, manager, clerk = (
            appoint(
                commission,
                name=name,
                email=address_of(box),
                role=role,
                title=titles.get(role) or title,
                by=operator,
            ).user
            for role, name, box, title in _STAFF
        )
        role = Role.COMMISSIONER
        commissioners = [
            appoint(
                commission, name=name, email=address_of(box), role=role, office=office, by=operator
            ).user
            for office, name, box in _COMMISSIONERS
        ]
        return cls(commission, operator, auditor, manager, clerk, commissioners)

    def appoint_filer(self, utility: Utility, person: tuple[str, str] = FILER) -> User:
        name, email = person[0], address_of(person[1])
        return appoint(
            self.commission,
            name=name,
            email=email,
            role=Role.FILER,
            utility=utility,
            by=self.administrator,
        ).user

    def register(self, person: tuple[str, str]) -> User:
        """Give someone an ordinary account, with no role, unless they have one."""
        email = address_of(person[1])
        return User.objects.filter(email=email).first() or User.objects.create_user(
            email, name=person[0], demonstration=True
        )

    @contextmanager
    def on(self, day: date) -> Iterator[None]:
        """Act on the morning of `day`, then run the jobs that the acts queued."""
        with clock.as_of(clock.instant_at(day, time(10), self.commission.profile.days.time_zone)):
            yield
            # These only compare pending work with the record, so once at the end is enough.
            run_due(leaving=[refresh_audits, refresh_rate_filings])
