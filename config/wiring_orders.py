"""Wiring for orders."""

import dockets.hooks
from orders.directives import flag_overdue, follow_extension
from orders.lateness import recheck_hearing, warn_of_late_hearings

# Directives fall overdue, and deadlines fall before conferences, until an extension mends that.
dockets.hooks.day_began.connect(flag_overdue)
dockets.hooks.day_began.connect(warn_of_late_hearings)
dockets.hooks.deadline_moved.connect(follow_extension)
dockets.hooks.deadline_moved.connect(recheck_hearing)
