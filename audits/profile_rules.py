"""What audits need of a profile that is about to be saved."""

from collections.abc import Iterator

from accounts.models import Commission
from accounts.profile import Profile
from accounts.profile.faults import Fault
from filings.aca.models import LedgerUpload


def audit_faults(profile: Profile, commission: Commission | None) -> Iterator[Fault]:
    if not commission or not (was := commission.profile.aca):
        return
    has_ledgers = LedgerUpload.objects.filter(utility__commission=commission).exists()
    if not profile.aca:
        if has_ledgers or commission.definitions.exists():
            yield Fault(("aca",), "The profile must keep its [aca] tables: audits use them.")
    elif was.text and not profile.aca.text and has_ledgers and not commission.definitions.exists():
        words = "[aca.text] must stay until the audit staff save a definition of the account."
        yield Fault(("aca",), words)
