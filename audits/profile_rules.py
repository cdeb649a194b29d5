"""The conditions that a commission's profile must meet for its audits."""

from collections.abc import Iterator

from accounts.models import Commission
from accounts.profile import Profile
from accounts.profile.faults import Fault
from filings.aca.models import LedgerUpload


def audit_faults(profile: Profile, commission: Commission | None) -> Iterator[Fault]:
    """List the faults of a new profile that would remove settings that audits use."""
    if not commission or not (was := commission.profile.aca):
        return
    has_ledgers = LedgerUpload.objects.filter(utility__commission=commission).exists()
    if not profile.aca:
        if has_ledgers or commission.definitions.exists():
            yield Fault(
                ("aca",), "The profile must keep its [aca] tables, because audits use them."
            )
    elif was.text and not profile.aca.text and has_ledgers and not commission.definitions.exists():
        words = "[aca.text] cannot be removed until the audit staff saves an account definition."
        yield Fault(("aca",), words)
