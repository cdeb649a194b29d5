"""A figure's trace and a division's plots, for both a run and a pre-filing check."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from django.http import Http404, HttpResponse

from audits.excerpts import excerpts_of
from audits.provenance import linked_to_files
from common.plots.bars import monthly_bars
from common.plots.drawing import plot_response
from ratemaking.aca.definitions import COST, RECOVERED
from ratemaking.aca.results import AuditResult
from ratemaking.aca.tables.reader.shown import ShownSheet
from ratemaking.notation import worked
from ratemaking.steps import Step, Workpaper


def explain(
    paper: Workpaper, key: str, file_urls: Mapping[str, str], sheets: Sequence[ShownSheet] = ()
) -> dict[str, Any]:
    """Build the context of a figure's page. `sheets` are those that the viewer may read."""
    if key not in paper:
        raise Http404
    step = paper[key]
    # A figure that merely carries another is explained by that other's formula.
    origin = step
    while origin.formula == "{0}":
        (origin,) = paper.inputs_of(origin)
    inputs = paper.inputs_of(origin)
    origins = [each for each in paper.origins_of(origin) if each not in inputs]
    return {
        "step": step,
        "origin": linked_to_files([origin], file_urls)[0],
        "excerpts": excerpts_of([origin] if origin.source else inputs, sheets),
        "notes": list(dict.fromkeys(filter(None, (step.note, origin.note)))),
        "formula": origin.formula.format(*_labels(inputs)),
        "worked": worked(origin, paper),
        "inputs": linked_to_files(inputs, file_urls),
        "origins": linked_to_files(origins, file_urls),
    }


def balance_plot(result: AuditResult, division: str, of: str = "") -> HttpResponse:
    """Plot how far a division's audited balance is from the filed one, month by month.

    With `of="cost"`, plot its audited cost against its recoveries.
    """
    if division not in (each.key for each in result.divisions):
        raise Http404
    keys = {"Audited balance less filed balance": "difference.ending"}
    if of == "cost":
        keys = {result.line_labels[COST]: f"audited.{COST}", "Recovered": f"audited.{RECOVERED}"}
    series = {
        label: [step.value for step in steps if step]
        for label, key in keys.items()
        if all(steps := [result.get(division, month, key) for month in result.months])
    }
    if not series:
        raise Http404
    return plot_response(monthly_bars(result.months, series))


def _labels(steps: list[Step]) -> list[str]:
    """Without their division and month, unless only those tell them apart."""
    uses = Counter(map(_short_label, set(steps)))
    return [
        step.label.rpartition(": ")[2] if uses[_short_label(step)] > 1 else _short_label(step)
        for step in steps
    ]


def _short_label(step: Step) -> str:
    return (
        step.label.partition(": ")[0]
        .replace(", as filed", " as filed")
        .replace(", audited", " audited")
    )
