"""Every package's operations, in the order of the reference, and its tables of the export."""

from django.db.models import Q
from django.shortcuts import get_object_or_404

import accounts.api.operations
import audits.api.auditing
import audits.api.reading
import dockets.api.comments
import dockets.api.filing
import dockets.api.keeping
import dockets.api.reading
import dockets.api.types
import dockets.discovery.api
import dockets.hearings.api
import filings.aca.api.operations
import filings.advice.api.deciding
import filings.advice.api.drafting
import filings.rates.api.methods
import filings.rates.api.operations
import filings.rates.api.pricing
import orders.api.deciding
import orders.api.public
import tariffs.api.operations
from common.api.operations import TOKEN_HOLDER, Call, Operation
from common.api.shapes import JobShape
from common.jobs.models import Job


def _job(call: Call) -> Job:
    """Find a job, if the caller may see the record that it works on."""
    seen = Q()
    for ids in (*audits.api.reading.jobs(call.user), *filings.rates.api.operations.jobs(call.user)):
        seen |= Q(pk__in=ids)
    return get_object_or_404(Job.objects.filter(seen), pk=call.address["job_id"])


operations = [
    *accounts.api.operations.operations,
    *dockets.api.reading.operations,
    *dockets.api.filing.operations,
    *dockets.discovery.api.operations,
    *dockets.api.comments.operations,
    *dockets.hearings.api.operations,
    *orders.api.public.operations,
    *tariffs.api.operations.operations,
    *filings.aca.api.operations.operations,
    *audits.api.reading.operations,
    *filings.advice.api.drafting.operations,
    *filings.advice.api.deciding.operations,
    *filings.rates.api.operations.operations,
    *filings.rates.api.methods.operations,
    *filings.rates.api.pricing.operations,
    *dockets.api.keeping.operations,
    *dockets.api.types.operations,
    *audits.api.auditing.operations,
    *orders.api.deciding.operations,
    Operation(
        "GET", "jobs/<uuid:job_id>/", "Filing", "Follow a job", _job, JobShape, who=TOKEN_HOLDER
    ),
]

tables = [
    *accounts.api.operations.tables,
    *dockets.api.reading.tables,
    *dockets.hearings.api.tables,
    *orders.api.public.tables,
    *tariffs.api.operations.tables,
    *filings.aca.api.operations.tables,
    *filings.advice.api.drafting.tables,
    *filings.rates.api.operations.tables,
    *filings.rates.api.methods.tables,
    *audits.api.reading.tables,
]
