"""The events in a letter's life. A listener that raises `Refused` undoes the act."""

from typing import NamedTuple

from common.hooks import Hook
from filings.advice.models import Letter


class ShownEffects(NamedTuple):
    on_bills: bool
    on_revenue: bool


letter_filed: Hook[[Letter], None] = Hook()
# The commission is to decide it. `filings.advice.deciding.decide_by_order` takes the outcome.
letter_referred: Hook[[Letter], None] = Hook()
# Its effective date has come, with or without a disposition. Called once.
letter_took_effect: Hook[[Letter], None] = Hook()
# It was approved, rejected or withdrawn.
letter_closed: Hook[[Letter], None] = Hook()
# Staff are about to approve it.
letter_approving: Hook[[Letter], None] = Hook()
# Which of its effects the site has calculated, and shows with its summary form.
shown_effects: Hook[[Letter], ShownEffects] = Hook()
