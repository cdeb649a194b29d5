"""The hooks through which rate filings call the packages above them."""

from datetime import date

from accounts.models import Division
from common.hooks import Hook
from filings.advice.models import Letter
from ratemaking.steps import Given

# The division's last audited gas cost balance before a day, if it has one.
audited_balance: Hook[[Division, date], Given | None] = Hook()
# A recomputation of the letter's rates came out otherwise than the last.
checks_changed: Hook[[Letter], None] = Hook()
