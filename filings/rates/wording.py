"""The words of a rate filing's letter and statement, with the calculation's own figures."""

from collections.abc import Iterable, Sequence
from typing import Any

from common.fields import fill
from common.months import month_name
from common.wording import long_date
from filings.advice.models import Letter
from filings.rates.bills.annual import percent_changed
from filings.rates.comparisons import class_ranges
from filings.rates.models import RateFiling
from filings.rates.outcomes import Proposal
from filings.rates.proposals import flow_month_of, typed_inputs
from filings.rates.workpapers import Grid, laid_out
from ratemaking.methods.inputs import Input
from ratemaking.methods.results import Result
from ratemaking.notation import written
from tariffs.prose import literal

_FREQUENCIES = {
    0: Letter.Frequency.ONE_TIME,
    1: Letter.Frequency.MONTHLY,
    3: Letter.Frequency.QUARTERLY,
    12: Letter.Frequency.ANNUAL,
}


def letter_details(filing: RateFiling, proposal: Proposal) -> dict[str, Any]:
    """Write the subject, text and summary-form entries of a calculation's letter."""
    mechanism, fields = filing.mechanism, _fields(filing, proposal)
    rows = [
        (f"{rate.name}, {rate.per}", rate.replaces or "None", rate.written)
        for rate in proposal.rates
    ]
    rows += [(rate.name, rate.replaces or "None", rate.written) for rate in proposal.billed]
    differs = any(rate.asked != rate.computed for rate in proposal.rates)
    paragraphs = (
        fill(mechanism.purpose, {name: literal(value) for name, value in fields.items()}),
        _table(("Rate", "Present", "Proposed"), rows),
        "The company requests rates that differ from those produced by the method." * differs,
        bill_sentence(proposal.typical),
        "The attached workpaper shows each step of the calculation, and where each input came "
        "from.",
    )
    ranges = class_ranges(proposal)
    effects = [f"{name}: {cells[0].text}" for name, cells in (ranges.rows if ranges else [])]
    return {
        "subject": fill(mechanism.subject, fields)[:200],
        "text": "\n\n".join(filter(None, paragraphs)),
        "requested_on": filing.effective_on,
        "frequency": _FREQUENCIES.get(mechanism.every, Letter.Frequency.OTHER),
        "complies_with": mechanism.authority[:200],
        "keywords": mechanism.title[:200],
        "class_effects": "\n".join(effects) or bill_sentence(proposal.typical),
    }


def statement_text(filing: RateFiling, proposal: Proposal) -> str:
    """Write the text of a numbered statement, with its supporting table."""
    place, fields = filing.mechanism.schedule, _fields(filing, proposal)
    tables = [
        _support(grid, [rate.written for rate in proposal.rates])
        for grid in laid_out(proposal.result).exhibits
        if grid.title == place.exhibit and not filing.claims
    ]
    words = fill(place.text, {name: literal(value) for name, value in fields.items()})
    return "\n\n".join(filter(None, (words, *tables)))


def bill_sentence(typical: Result | None) -> str:
    """Describe the change in the typical household's annual bill in one sentence."""
    if not typical:
        return ""
    if not (change := typical["change"]):
        return f"A typical household's annual bill stays at {written(typical['after'])}."
    return (
        f"A typical household's annual bill {'rises' if change > 0 else 'falls'} by "
        f"{written(abs(change))}, or {percent_changed(typical)}, "
        f"from {written(typical['before'])} to {written(typical['after'])}."
    )


def _fields(filing: RateFiling, proposal: Proposal) -> dict[str, str]:
    values, month = typed_inputs(filing).values, flow_month_of(filing)
    singles = (item for item in filing.method.inputs if isinstance(item, Input))
    return {
        **{item.key: item.written(values[item.key]) for item in singles if item.key in values},
        **{output.key: output.written for output in proposal.result.outputs},
        "company": filing.utility.short_name,
        "division": str(filing.division or ""),
        "effective": long_date(filing.effective_on),
        "flow_month": month_name(month) if month else "",
    }


def _support(grid: Grid, rates: Sequence[str]) -> str:
    """An exhibit, less its last column if that holds the rates, which the sheet itself prints."""
    headings, rows = grid.headings, [(name, *(c.text for c in cells)) for name, cells in grid.rows]
    if sorted(row[-1] for row in rows) == sorted(rates):
        headings, rows = headings[:-1], [row[:-1] for row in rows]
    return _table(headings, rows) if len(headings) > 1 else ""


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [map(literal, headings), ["---", *["---:"] * (len(headings) - 1)]]
    lines += [map(literal, row) for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
