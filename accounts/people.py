"""Assigning roles to people, inviting them, and removing their roles."""

from collections import Counter

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress
from allauth.account.utils import user_pk_to_url_str
from django.db import transaction
from django.urls import reverse

from accounts.commissions import lock_commission
from accounts.history import record
from accounts.models import Appointment, Commission, Role, User, Utility
from accounts.removal import holdings_of, require_removable, successors_to
from accounts.roles import require, require_filer
from common.mail.sending import queue_mail
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused


@transaction.atomic
def appoint(
    commission: Commission,
    *,
    name: str,
    email: str,
    role: Role,
    by: User,
    utility: Utility | None = None,
    office: str = Appointment.Office.MEMBER,
    title: str = "",
) -> Appointment:
    """Assign a role and invite the person.

    An administrator can assign any role. A utility's filer can add other filers for that utility.
    """
    if (role == Role.FILER) != (utility is not None):
        raise Refused("Choose a utility for a filer, and none for other roles.", field="utility")
    if utility and utility.commission != commission:
        raise Refused(f"{utility} is not regulated by this commission.", field="utility")
    require_say_over(commission, utility, by)

    user = _account_for(email, name, commission)
    appointment, new = commission.appointments.get_or_create(
        user=user, role=role, utility=utility, defaults={"office": office, "title": title}
    )
    if not new:
        raise Refused(f"{user} already has that role.", field="email")
    record(commission, by, "person.appointed", f"Appointed {_described(appointment)}")
    _send_invitation(appointment, by)
    return appointment


@transaction.atomic
def invite_again(appointment: Appointment, *, by: User) -> None:
    """Send another invitation to a person whose first one was lost or has expired."""
    require_say_over(appointment.commission, appointment.utility, by)
    if appointment.user.last_login:
        raise Refused(f"{appointment.user} has already signed in.")
    record(appointment.commission, by, "person.invited", f"Reinvited {_described(appointment)}")
    _send_invitation(appointment, by)


@atomic_with_papers
def end_appointment(appointment: Appointment, *, by: User, successor: User | None = None) -> None:
    """Remove a role, and reassign the person's work to a successor or else release it."""
    commission = appointment.commission
    lock_commission(commission)
    require_say_over(commission, appointment.utility, by)
    if not commission.appointments.filter(pk=appointment.pk).exists():
        raise Refused(f"{appointment.user} has already been removed.")
    require_removable(appointment)
    if successor and successor not in successors_to(appointment):
        raise Refused("The successor must be another person who has the role.", field="successor")
    held = [each for each in holdings_of(appointment, by) if each.hand_on]
    for each in held:
        assert each.hand_on
        each.hand_on(successor if each.passes else None, by)
    summary = f"Removed {_described(appointment)}"
    if successor:
        summary += f", and reassigned their work to {successor} <{successor.email}>"
    kinds = Counter(each.kind for each in held)
    record(commission, by, "appointment.ended", summary, **({"held": kinds} if kinds else {}))
    appointment.delete()


def welcome_path(user: User) -> str:
    """Return the URL at which a new user chooses a password, or "" if they have one."""
    if user.has_usable_password():
        return ""
    parts = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return reverse("account_reset_password_from_key", kwargs=parts)


def _send_invitation(appointment: Appointment, by: User) -> None:
    context = {"appointment": appointment, "by": by, "welcome": welcome_path(appointment.user)}
    queue_mail(appointment.user.email, "accounts/invitation.txt", context)


def _account_for(email: str, name: str, commission: Commission) -> User:
    user = User.objects.filter(email=email.strip().lower()).first()
    if not user:
        return User.objects.create_user(email, name=name, demonstration=commission.demonstration)
    if EmailAddress.objects.filter(user=user, email=user.email, verified=False).update(
        verified=True
    ):
        # Anyone can register under any address. The role must go to whoever reads its mail.
        user.name = name
        user.set_unusable_password()
        user.save()
    return user


def require_say_over(commission: Commission, utility: Utility | None, user: User) -> None:
    """Require that the user may manage the commission's roles, or this utility's filers."""
    if utility:
        require_filer(user, utility, Role.ADMINISTRATOR)
    else:
        require(user, commission, Role.ADMINISTRATOR)


def _described(appointment: Appointment) -> str:
    user, utility = appointment.user, appointment.utility
    role = appointment.get_role_display().lower()
    return f"{user} <{user.email}> as {role}" + (f" for {utility}" if utility else "")
