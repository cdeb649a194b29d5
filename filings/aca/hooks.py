"""The hooks through which audits follow the filing of a ledger."""

from common.hooks import Hook
from dockets.models import Docket
from filings.aca.models import AcaFiling, LedgerUpload

aca_filed: Hook[[AcaFiling], None] = Hook()
aca_amended: Hook[[AcaFiling], None] = Hook()
# Whether the docket's audit was reopened after its report.
audit_reopened: Hook[[Docket], bool] = Hook()
# The months before a draft's period that no filing or audit covers, in sentences for its filer.
gaps_before: Hook[[LedgerUpload], list[str]] = Hook()
