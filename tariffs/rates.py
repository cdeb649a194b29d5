"""A utility's gas cost rates, as an audit reads them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Division, User, Utility
from accounts.roles import AUDIT_STAFF, require
from common.refusals import Refused
from common.web.uploads import Upload
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.tables import read_tariff
from ratemaking.steps import Given
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.models import Basis, Rate
from tariffs.models.rates import ACA, GAS_COST, GCA, PGA, RA
from tariffs.pricing import NewRate
from tariffs.rate_loading import conflict_with_sheets
from tariffs.sources import cell_of, keep_source

_NOT_FIRM = ("non-firm", "nonfirm", "non firm", "interruptible")


def gas_cost_rates(utility: Utility) -> tuple[TariffRate, ...]:
    """Each division's PGA and ACA rates as of each day on which either changed, oldest first.

    Where a tariff has a GCA, the PGA rate is that less any RA. Where firm and non-firm rates
    differ, these are the firm ones.
    """
    periods = [p for p in rate_periods(utility, GAS_COST) if p.rate.basis == Basis.VOLUMETRIC]
    changes = []
    for division in utility.divisions.all():
        own = [period for period in periods if period.rate.division_id in (None, division.pk)]
        last = None
        for day in sorted({day for each in own for day in (each.starts_on, each.ends_on) if day}):
            rates = _in_effect(own, day)
            if rates != last and (change := _as_audited(division, day, rates)):
                changes.append(change)
            last = rates
    return tuple(changes)


def import_gas_cost_rates(utility: Utility, upload: Upload, *, citation: str, by: User) -> int:
    """Returns how many rows the table had."""
    require(by, utility.commission, *AUDIT_STAFF)
    table = read_tariff(upload.data, upload.name, utility.division_names)
    divisions = {division.name: division for division in utility.divisions.all()}
    with transaction.atomic():
        source = keep_source(utility.commission, citation, by, upload)
        periods, rates = rate_periods(utility, GAS_COST), []
        for row in table:
            for component, given in ((PGA, row.pga_rate), (ACA, row.aca_rate)):
                stated = NewRate(component, division=divisions[row.division], **cell_of(given))
                rate = stated.row(utility, source)
                rate.effective_on = row.effective
                if conflict := conflict_with_sheets(rate, periods):
                    raise Refused(f"{given.source}: {conflict}", field="file")
                rates.append(rate)
        Rate.objects.bulk_create(rates)
        summary = f"Loaded tariff rates for {utility} from {upload.name}"
        record(utility.commission, by, "rates.imported", summary, sha256=source.file_id)
    return len(table)


def _in_effect(periods: Sequence[RatePeriod], day: date) -> dict[str, Rate]:
    def fitness(period: RatePeriod) -> tuple[bool, date, bool]:
        rate = period.rate
        is_firm = not any(words in rate.applies_to.casefold() for words in _NOT_FIRM)
        return is_firm, period.starts_on, rate.division_id is not None

    current = sorted((period for period in periods if period.covers(day)), key=fitness)
    return {period.rate.component: period.rate for period in current}


def _as_audited(division: Division, day: date, rates: dict[str, Rate]) -> TariffRate | None:
    gas = rates.get(GCA) or rates.get(PGA)
    if not gas or ACA not in rates:
        return None
    pga = gas.given
    if gas.component == GCA and (refund := rates.get(RA)) and refund.value:
        words = f"GCA of {gas.written} less RA of {refund.written}; {pga.source.citation}"
        pga = Given(pga.value - refund.given.value, replace(pga.source, citation=words))
    return TariffRate(division.name, day, pga, rates[ACA].given)
