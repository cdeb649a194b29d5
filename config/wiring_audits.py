"""Wiring for audits."""

import dockets.hooks
import filings.aca.hooks
from audits.recalculation import follow_amendment
from audits.time_limit import follow_deadline, watch_time_limits
from filings.aca.quarterly import remind_of_quarterly_reports

# An amended filing takes the place of the one under audit.
filings.aca.hooks.aca_amended.connect(follow_amendment)

# Days bring warnings, reminders and deemed compliance. An extension puts them off.
dockets.hooks.day_began.connect(watch_time_limits)
dockets.hooks.day_began.connect(remind_of_quarterly_reports)
dockets.hooks.deadline_moved.connect(follow_deadline)
