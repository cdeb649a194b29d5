"""Wiring for tariffs."""

import dockets.hooks
from filings.advice.days import advance_letters
from filings.advice.links import letter_links
from tariffs.searching import index_todays_sheets

# Time approves letters, lifts suspensions and brings sheets into effect.
dockets.hooks.day_began.connect(advance_letters)
dockets.hooks.day_began.connect(index_todays_sheets)

dockets.hooks.docket_links.connect(letter_links)
