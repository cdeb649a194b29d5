"""“Check my filing”: the audit's tests on a draft, seen by the utility alone."""

from dataclasses import dataclass
from uuid import UUID

from django.db import transaction

from accounts.models import User
from accounts.roles import require_filer
from audits.drafting import draft
from audits.inputs import calculated, filing_inputs
from audits.models import Precheck
from audits.statements import Statement, statement
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.record.packing import pack
from common.record.results import RESULT_VERSION
from common.refusals import Refused
from filings.aca.enclosures import Support
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.results import AuditResult


@dataclass(frozen=True)
class Foreseen:
    number: int
    statement: Statement


@transaction.atomic
def start_precheck(upload: LedgerUpload, *, by: User) -> None:
    """Start the audit's tests on a draft, writing nothing to a log or queue that staff can read."""
    require_filer(by, upload.utility)
    if not LedgerUpload.objects.select_for_update().filter(pk=upload.pk).values_list("pk"):
        raise Refused("This ledger has been discarded. Upload it again.")
    if AcaFiling.objects.filter(upload=upload).exists():
        raise Refused("This ledger has already been filed.")
    earlier = Precheck.objects.filter(upload=upload)
    if not any(each.job.unfinished for each in earlier):
        earlier.delete()
        checking = precheck.slow_if(Support(upload).register).enqueue(str(upload.pk))
        Precheck.objects.create(upload=upload, job=checking)


def foreseen(result: AuditResult) -> list[Foreseen]:
    """List the findings of a pre-filing check, in the standard wording."""
    return [
        Foreseen(number, statement(kind, **vars(draft(kind, result)), result=result))
        for number, kind in enumerate(result.kinds, start=1)
    ]


def is_stale(check: Precheck) -> bool:
    """Tell whether the draft's files have changed since it was checked."""
    return list(check.enclosures) != _files(Support(check.upload))


@job()
def precheck(attempt: Attempt, upload_id: str) -> None:
    """Run the audit's tests on a draft, and store the result for its filers."""
    if not (upload := LedgerUpload.objects.filter(pk=UUID(upload_id)).first()):
        return
    attempt.progress(10, "Gathering rates and balances, and testing any bills")
    support = Support(upload)
    result = calculated(filing_inputs(upload, support))
    with attempt.finishing():
        Precheck.objects.filter(job=attempt.job).update(
            packed_result=pack(result), result_version=RESULT_VERSION, enclosures=_files(support)
        )


def _files(support: Support) -> list[int]:
    return [each.pk for each in support.enclosures]
