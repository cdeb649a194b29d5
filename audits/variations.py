"""Variations: the reported audit, recalculated without the findings that an order rejects."""

from collections.abc import Set
from dataclasses import replace

from django.db import transaction

from audits.models import Recalculation, Report
from audits.progress import Progress
from audits.recalculation import run_again
from common.refusals import Refused
from common.wording import listed
from dockets.entries import lock
from ratemaking.aca.results import Kind


@transaction.atomic
def vary(report: Report, rejected: Set[int]) -> Recalculation:
    """Recalculate a report without the findings whose numbers are `rejected`.

    The same numbers return the same run. The report does not change, and the run becomes public
    when `fix_balances` adopts it.
    """
    audit, numbers = report.audit, sorted(rejected)
    if not numbers:
        return report.run
    lock(audit.docket)
    findings = {item.number: item.finding for item in Progress(audit).items_of(report)}
    if unknown := [number for number in numbers if number not in findings]:
        raise Refused(f"The report has no finding {listed(unknown)}.")
    for earlier in report.variations:
        if earlier.rejected == numbers:
            return earlier
    if not report.current_for_id:
        raise Refused("This report was withdrawn.")

    keys, inputs = {findings[number].key for number in numbers}, report.run.sealed_inputs
    varied = replace(
        inputs,
        adjustments=tuple(each for each in inputs.adjustments if each.key not in keys),
        withdrawn=(*inputs.withdrawn, *(kind for kind in Kind if kind in keys)),
    )
    occasion = f"The report without finding{'s' * (len(numbers) > 1)} {listed(numbers)}"
    return run_again(report.run, varied, occasion, is_variation=True, rejected=numbers)
