"""Saving the setup answers for a new commission, and creating it when they are complete."""

from collections.abc import Callable

from django.db import transaction

from accounts.commissions import create_commission, require_operator
from accounts.models import Commission, Setup, User
from accounts.office.seals import keep_seal
from accounts.profile import Profile, shipped_profiles
from accounts.profile.checking import check_change
from accounts.profile.editing import Changes, edited
from accounts.setup.riders import add_riders
from common.refusals import Refused

NEUTRAL = "us"
# The keys of the steps, in order. Each must be answered.
STEP_KEYS = (
    *("name", "seal", "contact", "time-zone", "holidays"),
    *("numbering", "panel", "industries", "mechanisms"),
)


def new_setup() -> Setup:
    """Begin a setup from the neutral profile. It is saved with the first answer."""
    return Setup(profile_text=shipped_profiles()[NEUTRAL])


@transaction.atomic
def change_setup(
    setup: Setup,
    changes: Callable[[Profile], Changes],
    *,
    step: str,
    by: User,
    **fields: object,
) -> None:
    """Save one step's answers. `fields` are those that are kept outside the profile."""
    _take_up(setup, by)
    industries, text = setup.profile.industries, edited(setup.profile_text, changes(setup.profile))
    check_change(setup.profile_text, text)
    setup.profile_text, answered = text, {*setup.answered, step}
    if setup.profile.industries != industries:
        answered.discard("mechanisms")  # They were chosen for other industries.
    setup.answered = [key for key in STEP_KEYS if key in answered]
    for name, value in fields.items():
        setattr(setup, name, value)
    setup.save()


def next_step(setup: Setup) -> str | None:
    """Return the key of the first unanswered step, or None if all are answered."""
    return next((key for key in STEP_KEYS if key not in setup.answered), None)


@transaction.atomic
def finish_setup(setup: Setup, *, by: User) -> Commission:
    """Create the commission, which the public can see from then on."""
    _take_up(setup, by)
    if next_step(setup):
        raise Refused("Answer every step before you open the commission's site.")
    commission = create_commission(setup.slug, setup.profile_text, by=by)
    if setup.seal:
        keep_seal(commission, setup.seal, setup.seal_description, by=by)
    add_riders(commission, setup.riders, by)
    setup.delete()
    return commission


@transaction.atomic
def discard_setup(setup: Setup, *, by: User) -> None:
    """Delete an unfinished setup and its answers."""
    _take_up(setup, by)
    setup.delete()


def _take_up(setup: Setup, by: User) -> None:
    require_operator(by)
    try:
        if setup.pk:
            setup.refresh_from_db(from_queryset=Setup.objects.select_for_update())
    except Setup.DoesNotExist:
        raise Refused("This setup has already been finished or discarded.") from None
