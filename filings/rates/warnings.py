"""Warnings for the filer to review before filing. None of them stops the calculation."""

from common.wording import long_date
from filings.rates.due_dates import earliest_day
from filings.rates.models import RateFiling
from filings.rates.precedents import last_filing
from filings.rates.proposals import followed_by, rates_before, rates_computed
from ratemaking.methods.inputs import Figure
from ratemaking.methods.measures import PRICE
from ratemaking.methods.method import TYPED
from ratemaking.methods.results import Result
from ratemaking.methods.slips import out_of_scale, slips
from ratemaking.steps import Unit

_MOST_QUESTIONED = 3


def unit_warnings(filing: RateFiling, result: Result) -> list[str]:
    """Warn of figures that are far out of scale with the last filing's inputs or present rates."""
    last = last_filing(filing)
    if last and last.method.inputs == filing.method.inputs:
        found = slips(filing.method, filing.entered.inputs, last.entered.inputs)
        return [slip.message for slip in found]
    before, figure, warnings = rates_before(filing), Figure("", "", PRICE), []
    for rate in rates_computed(filing, result).values():
        new = rate.row(filing.utility)
        old = None if new.rider else followed_by(new, before)
        if old and (words := out_of_scale(figure, rate.value, old.dollars, "the tariff's")):
            warnings.append(f"{new} {words}")
    return warnings


def percent_warnings(filing: RateFiling, result: Result) -> list[str]:
    """Question a typed percentage below 1, which may be a spreadsheet's fraction.

    A later filing is compared with the last one instead, and an upload is questioned as it is read.
    """
    doubtful = [
        step
        for step in result.paper.steps.values()
        if step.source == TYPED and step.unit is Unit.PERCENT and 0 < abs(step.value) < 1
    ]
    if not doubtful or last_filing(filing):
        return []
    return [
        f"“{step.label}” was entered as {step.value:f}%. If you meant {meant:f}%, enter {meant:f}."
        for step in doubtful[:_MOST_QUESTIONED]
        for meant in [step.value.scaleb(2)]
    ]


def notice_warnings(filing: RateFiling) -> list[str]:
    """Warn if the effective date gives too little notice. A correction needs no new notice."""
    letter, earliest = filing.letter, earliest_day(filing.utility, filing.mechanism)
    excused = letter and (letter.waiver or letter.ordered_by)
    corrects = filing.in_series().standing().filter(effective_on=filing.effective_on)
    if filing.effective_on >= earliest or excused or corrects.exists():
        return []
    return [
        f"{long_date(filing.effective_on)} gives too little notice. The earliest date allowed is "
        f"{long_date(earliest)}. Change the date on the inputs page, or request a waiver once the "
        "filing is drafted."
    ]
