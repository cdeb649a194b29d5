"""The factors that issued orders have set, whether or not a tariff has caught up with them."""

from dataclasses import replace
from datetime import date

from accounts.models import Utility
from common.record.packing import unpack
from common.wording import long_date
from orders.models import OrderedTariff, Reference
from orders.ordered_rates import OrderedRate
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.models import RateSource


def factors_ordered_for(utility: Utility) -> list[RatePeriod]:
    """List each ordered factor as a tariff would state it, until its division's next order."""
    issued = OrderedTariff.objects.filter(
        matter__docket__utility=utility, matter__report__isnull=False, matter__order__isnull=False
    )
    related = issued.select_related("matter__order__entry", "matter__docket")
    if not (latest := {each.matter_id: each for each in related}):
        return []
    tariff, periods = rate_periods(utility), list[RatePeriod]()
    by_order = {each.matter.order.pk: _periods(each, utility, tariff) for each in latest.values()}
    _drop_superseded(by_order)
    for ordered in sorted(latest.values(), key=lambda e: (e.effective_on, e.matter.order.pk)):
        day, new = ordered.effective_on, by_order[ordered.matter.order.pk]
        if not new:
            continue
        divisions = {each.rate.division_id for each in new}
        periods = [
            replace(each, ends_on=day)
            if not each.ends_on and divisions & {None, each.rate.division_id}
            else each
            for each in periods
        ] + new
    return [each for each in periods if each.starts_on < (each.ends_on or date.max)]


def _drop_superseded(by_order: dict[int, list[RatePeriod]]) -> None:
    """Drop each factor whose superseding order has set another by its effective date."""
    references = Reference.objects.filter(
        relation=Reference.Relation.SUPERSEDES, order__in=by_order, earlier__in=by_order
    )
    for reference in references:
        starts = {each.rate.division_id: each.starts_on for each in by_order[reference.order_id]}
        by_order[reference.earlier_id] = [
            each
            for each in by_order[reference.earlier_id]
            if each.starts_on < starts.get(each.rate.division_id, starts.get(None, date.max))
        ]


def _periods(
    ordered: OrderedTariff, utility: Utility, tariff: list[RatePeriod]
) -> list[RatePeriod]:
    day, order = ordered.effective_on, ordered.matter.order
    in_effect = [each.rate for each in tariff if each.covers(day)]
    citation = (
        f"{order.noun} of {long_date(order.entry.filed_on)} "
        f"in docket {ordered.matter.docket.number}"
    )
    periods = []
    for rate in unpack(ordered.packed_rates, list[OrderedRate]):
        source = RateSource(commission=utility.commission, citation=citation, link=rate.link)
        stated = rate.stated(utility, day, in_effect)
        periods += [RatePeriod(each.row(utility, source), day, None) for each in stated]
    return periods
