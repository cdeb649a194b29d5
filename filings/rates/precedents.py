"""Earlier filings under a mechanism: those made here, and those that staff have entered."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Division, User, Utility
from accounts.roles import AUDIT_STAFF, require
from common.record.packing import pack, unpack
from common.refusals import Refused
from common.wording import long_date
from filings.rates.entered import Entered, plain_inputs
from filings.rates.mechanisms import division_for, latest_method, mechanism_of
from filings.rates.models import PastFiling, RateFiling
from filings.rates.outcomes import Precedent
from ratemaking.methods.inputs import Input, Rows
from ratemaking.methods.method import Method
from ratemaking.methods.reading import read_inputs

# With the filing itself, a quarterly table then spans a full year.
LOOKED_BACK = 4


def last_filing(filing: RateFiling) -> RateFiling | None:
    """Find the latest earlier filing in the same series that was not rejected or withdrawn."""
    return filing.in_series().standing().filter(effective_on__lt=filing.effective_on).first()


def precedents(filing: RateFiling) -> list[Precedent]:
    """List up to four earlier filings, latest first. Of two for one date, the later is used."""
    past = filing.utility.past_filings.filter(
        mechanism_key=filing.mechanism_key,
        division=filing.division_id,
        effective_on__lt=filing.effective_on,
    )
    found = {
        each.effective_on: Precedent(
            each.effective_on, unpack(each.packed_figures, Entered), each.citation
        )
        for each in past
    }
    made_here = filing.in_series().standing().filter(effective_on__lt=filing.effective_on)
    latest = {each.effective_on: each for each in reversed(made_here.placed()[: LOOKED_BACK * 3])}
    found |= {day: _as_precedent(latest[day], filing) for day in sorted(latest)[-LOOKED_BACK:]}
    return [found[day] for day in sorted(found, reverse=True)[:LOOKED_BACK]]


def inputs_carried(earlier: RateFiling, filing: RateFiling) -> Entered:
    """Give those of an earlier filing's inputs that mean the same in this one."""
    if earlier.method_version_id == filing.method_version_id:
        return earlier.entered
    return earlier.entered.carried_over(earlier.method.inputs, filing.method.inputs)


def recalled_by(method: Method) -> list[Input | Rows]:
    """List the figures that staff may enter for a past filing. All are optional."""
    return [replace(item, required=False) for item in method.recalled]


@transaction.atomic
def enter_past_filing(
    utility: Utility,
    key: str,
    figures: Mapping[str, object],
    *,
    effective_on: date,
    citation: str,
    division: Division | None = None,
    by: User,
) -> PastFiling:
    """Record the figures of a filing that was not made on this site, for later checks."""
    require(by, utility.commission, *AUDIT_STAFF)
    mechanism = mechanism_of(utility.commission, key)
    declared = recalled_by(latest_method(utility.commission, mechanism))
    plain = {key: value for key, value in plain_inputs(declared, figures).items() if value}
    if not plain:
        raise Refused("Enter at least one of the filing's figures.")
    read_inputs(declared, plain, {})
    summary = (
        f"Entered figures of {utility} for {mechanism.title}, effective {long_date(effective_on)}"
    )
    record(utility.commission, by, "past_filing.entered", summary, citation=citation, figures=plain)
    return utility.past_filings.create(
        division=division_for(mechanism, utility, division),
        mechanism_key=key,
        effective_on=effective_on,
        packed_figures=pack(Entered(plain)),
        citation=citation,
        entered_by=by,
    )


def _as_precedent(filing: RateFiling, later: RateFiling) -> Precedent:
    assert filing.letter
    orders = filing.letter.amendment.revisions.exclude(resolution="")
    citation = orders.values_list("resolution", flat=True).first() or str(filing.letter)
    figures = Entered({**filing.entered.inputs, **filing.proposal.result.plain_outputs})
    if filing.method_version_id != later.method_version_id:
        old, new = ((*each.inputs, *each.outputs) for each in (filing.method, later.method))
        figures = figures.carried_over(old, new)
    return Precedent(filing.effective_on, figures, citation, filing.get_absolute_url())
