"""The customer notice that explains how an order on an audit report changes bills."""

from datetime import timedelta
from decimal import Decimal

from audits.charges import Charge, direction_of, sample_usage
from common.months import month_name
from common.wording import listed
from orders.kinds.audit_basis import OnReport
from orders.kinds.base import Notice
from ratemaking.aca.definitions.account import name_key
from ratemaking.notation import written
from ratemaking.rounding import cents
from ratemaking.steps import Unit
from tariffs.components import every_factor_component, factor_components
from tariffs.dated_rates import rate_periods
from tariffs.lags import governing, lags_between
from tariffs.models import Rate
from tariffs.rates import class_of


def notice(kind: OnReport) -> Notice:
    """Write the notice. A smaller refund is a higher bill, so it compares with the last factor."""
    nouns, before = kind.nouns, _rates_before(kind)
    return Notice(
        f"Your {nouns.product} rate changes with your bill for {month_name(kind.billing_month)}",
        [_on_a_bill(each, _last(each, before, kind), kind) for each in kind.summary.charges],
        f"Your utility charges you its own cost of {nouns.commodity} and earns no profit on it. "
        "Because prices are not known in advance, an annual audit compares what the "
        f"{nouns.commodity} "
        "cost with what customers paid. The difference is then refunded or collected over about "
        "twelve months. This adjustment replaces last year's adjustment.",
    )


def change_in_bills(kind: OnReport) -> str:
    """Say how a bill changes: `a bill for 100 CCF goes up $12.54 in Jellico`.

    It leaves out those whose last factor is not on record, and is empty if that is everyone.
    """
    before, usage, changes = _rates_before(kind), sample_usage(kind.unit), []
    for charge in kind.summary.charges:
        if (old := _last(charge, before, kind)) is None:
            continue
        rise = cents((charge.factor.value - old) * usage)
        change = f"goes {'up' if rise > 0 else 'down'} {written(abs(rise))}"
        where = f" in {charge.division}" * kind.summary.has_several_divisions
        changes.append(f"{change if rise else 'stays the same'}{charge.qualifier}{where}")
    return f"a bill for {usage:,} {kind.unit} {listed(changes)}" if changes else ""


def _rates_before(kind: OnReport) -> list[Rate]:
    """Return the factors in effect just before the new ones, with any ordered but never filed."""
    utility, eve = kind.report.audit.filing.upload.utility, kind.billing_month - timedelta(days=1)
    periods = rate_periods(utility, {*every_factor_component(utility), kind.nouns.factor})
    rates = [each.rate for each in periods if each.covers(eve)]
    rates += [lag.ordered.rate for lag in lags_between(utility, eve, eve)]
    return [each for each in rates if each.unit == kind.unit]


def _last(charge: Charge, before: list[Rate], kind: OnReport) -> Decimal | None:
    """Return the factor that the same customers paid before. The more specific rate governs."""
    rates = governing([r for r in before if not r.division or r.division.name == charge.division])
    if charge.customers:
        rates = [r for r in rates if name_key(class_of(r)) in ("", name_key(charge.customer_class))]
    elif charge.accounts:
        own = factor_components(kind.definition)[charge.accounts[0]].casefold()
        rates = [rate for rate in rates if rate.series.component == own]
    rates.sort(key=lambda rate: (bool(class_of(rate)), bool(rate.division)))
    values = {rate.series.component: rate.given.value for rate in rates}
    return sum(values.values(), Decimal(0)) if values else None


def _on_a_bill(charge: Charge, old: Decimal | None, kind: OnReport) -> str:
    new, unit, places = charge.factor.value, kind.unit, charge.factor.places
    bills = f"In {charge.division}, bills" if kind.summary.has_several_divisions else "Bills"
    carry = f"will include {_adjustment(new, places)} for each {unit} of {kind.nouns.product} used"
    if charge.customers:
        words = f"{bills}{charge.qualifier} {carry}."
    else:
        words = f"{bills} {carry}{charge.qualifier and ','}{charge.qualifier}."
    rise, sample = new - (old or 0), f"a bill for {sample_usage(unit):,} {unit}"
    amount = written(abs(rise) * sample_usage(unit))
    if not rise:
        return words
    if old is None:  # The tariff on record may lack last year's factor, so no change is claimed.
        return f"{words} That comes to {amount} on {sample}."
    direction = "higher" if rise > 0 else "lower"
    was = f"Previously there was {_adjustment(old, places)}"
    return f"{words} {was}, so {sample} will be {amount} {direction}."


def _adjustment(factor: Decimal, places: int | None) -> str:
    amount = f" of {written(abs(factor), Unit.RATE, places=places)}" if factor else ""
    return direction_of(factor) + amount
