"""The hooks through which tariffs call the packages above them."""

from accounts.models import Utility
from common.hooks import Hook
from tariffs.dated_rates import RatePeriod
from tariffs.models import Amendment, Revision

# The factors that issued orders have set, as unsaved rates, each until the next order's.
ordered_factors: Hook[[Utility], list[RatePeriod]] = Hook()

# Conformed sheets, the revisions whose changes they omit, and what a person should check in them.
sheets_conformed: Hook[[Amendment, list[Revision], list[str]], None] = Hook()
