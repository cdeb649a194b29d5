"""What a filing may set in motion."""

from common.hooks import Hook
from filings.aca.models import AcaFiling

aca_filed: Hook[[AcaFiling], None] = Hook()
aca_amended: Hook[[AcaFiling], None] = Hook()
