"""Wiring for orders."""

import dockets.hooks
import filings.advice.hooks
import orders.hooks
from orders.directives import flag_overdue, follow_extension
from orders.lateness import recheck_hearing, warn_of_late_hearings
from orders.links import drafting_links
from orders.ordered_tariffs import check_filing, follow_disposition, recall_when_closed
from orders.referrals import restate_interim, take_closing, take_referral, take_supplement

# Directives fall overdue, and deadlines fall before conferences, until an extension mends that.
dockets.hooks.day_began.connect(flag_overdue)
dockets.hooks.day_began.connect(warn_of_late_hearings)
dockets.hooks.deadline_moved.connect(follow_extension)
dockets.hooks.deadline_moved.connect(recheck_hearing)

# A referred letter gets a draft order, which follows the letter until it is decided.
filings.advice.hooks.letter_referred.connect(take_referral)
filings.advice.hooks.letter_filed.connect(take_supplement)
filings.advice.hooks.letter_closed.connect(take_closing)
filings.advice.hooks.letter_took_effect.connect(restate_interim)

# A tariff that an order calls for is checked against it, and closes its directive.
filings.advice.hooks.letter_filed.connect(check_filing)
filings.advice.hooks.letter_closed.connect(follow_disposition)
orders.hooks.directive_closed.connect(recall_when_closed)

dockets.hooks.docket_links.connect(drafting_links)
