"""The public version of a workpaper, without confidential detail."""

import re
from dataclasses import replace

from ratemaking.aca.results import AuditResult
from ratemaking.steps import Source, Step, Workpaper

_INVOICE_LINE = re.compile(r"\.invoice\.\d+$")
_WITHHELD = Source(citation="The company's invoice list, whose lines are not shown here")


def without_confidential(result: AuditResult) -> AuditResult:
    """Replace each month's invoice lines with their total, and hide sealed files' names."""
    steps = {
        key: _as_given(step) if any(map(_INVOICE_LINE.search, step.inputs)) else _unnamed(step)
        for key, step in result.workpaper.steps.items()
        if not _INVOICE_LINE.search(key)
    }
    return replace(result, workpaper=Workpaper(steps))


def _as_given(total: Step) -> Step:
    return replace(total, formula="", inputs=(), source=_WITHHELD)


def _unnamed(step: Step) -> Step:
    """Even the name of a sealed file may be confidential."""
    if step.source and ".bills." in step.key:
        return replace(step, source=Source(citation="Every bill in the company's sealed register"))
    return step
