"""Hooks through which other packages respond to changes in a commission's records."""

from collections.abc import Iterable

from accounts.holdings import Holding
from accounts.models import Appointment, Commission, User
from accounts.profile import Profile
from accounts.profile.faults import Fault
from common.hooks import Hook

# Something that a calculation reads may have changed, such as a rate, a balance or a rule.
inputs_changed: Hook[[Commission], None] = Hook()

# What a package could not work with in a profile that is about to be saved. The commission still
# has its old profile, and is None if it does not exist yet.
profile_faults: Hook[[Profile, Commission | None], Iterable[Fault]] = Hook()

# What a person holds by an appointment that is about to end.
holdings: Hook[[Appointment], Iterable[Holding]] = Hook()

# An administrator chose one of the library's methods, by its key, for the utilities of an industry.
rider_chosen: Hook[[Commission, str, str, User], object] = Hook()
