"""The rates that recover a deferred account's cost and clear its balance, as audits read them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.definitions import find_definition, with_unit
from accounts.history import record
from accounts.models import User, Utility
from accounts.roles import AUDIT_STAFF, require
from common.refusals import Refused
from common.web.uploads import Upload
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.tables import read_tariff
from ratemaking.steps import Given, Source
from tariffs.audited_periods import in_season, lapses
from tariffs.components import cost_components, factor_components
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.lags import governing, is_ordered, lags_of
from tariffs.models import Basis, Rate
from tariffs.models.rates import GCA, PGA, RA
from tariffs.paper import locked_book, revise_sheets
from tariffs.pricing import NewRate
from tariffs.rate_loading import conflict_with_sheets
from tariffs.sources import cell_of, keep_source

_NOT_FIRM = ("non-firm", "nonfirm", "non firm", "interruptible")


def gas_cost_rates(
    utility: Utility, definition: Definition | None = None
) -> tuple[TariffRate, ...]:
    """List each division's current rate and factor as of each day on which either changed.

    Where a tariff has a GCA, the PGA rate is that less any RA. A class or a service with rates of
    its own has rows of its own, and the rows that name no class then follow the firm rates. Each
    sub-account also has rows of its own. A rate in another unit than the account's is left out.
    Where the tariff lags an order, the ordered factor is given. A factor is zero after its last day
    and out of its season. Where a rate has blocks or hours, or the rate for current cost has
    lapsed, the row says why billing cannot be tested.
    """
    definition = definition or _todays(utility)
    names = [*cost_components(definition).values(), *factor_components(definition).values()]
    ordered = [lag.ordered for lag in lags_of(utility)]
    periods = [
        each
        for each in (*rate_periods(utility, [*names, GCA, RA]), *ordered)
        if each.rate.basis == Basis.VOLUMETRIC and each.rate.unit == definition.factor.unit
    ]
    periods = [*lapses(periods), *in_season(periods, utility.commission.today())]
    changes: list[TariffRate] = []
    for division in utility.divisions.all():
        own = [period for period in periods if period.rate.division_id in (None, division.pk)]
        classes = sorted({class_of(period.rate) for period in own} - {""})
        for account in factor_components(definition):
            for name in ("", *classes):
                changes += _Rows(definition, division.name, account, name).among(own)
    return tuple(changes)


def import_gas_cost_rates(
    utility: Utility, upload: Upload, *, citation: str, on_paper: bool = False, by: User
) -> int:
    """Load a table of rates, and return how many rows it had.

    Only a tariff that was filed `on_paper` may change what a sheet shows.
    """
    require(by, utility.commission, *AUDIT_STAFF)
    definition = _todays(utility)
    costs, factors = cost_components(definition), factor_components(definition)
    table = read_tariff(upload.data, upload.name, utility.division_names, definition=definition)
    divisions = {division.name: division for division in utility.divisions.all()}
    with transaction.atomic():
        book, rates = locked_book(utility), []
        source = keep_source(utility.commission, citation, by, upload, loaded_for=utility)
        for row in table:
            if row.account not in factors:
                reason = f"The account definition has no sub-account “{row.account}”."
                raise Refused(f"{row.aca_rate.source}: {reason}", field="file")
            pairs = (costs[row.account], row.pga_rate), (factors[row.account], row.aca_rate)
            for component, given in pairs:
                if not given:
                    continue
                stated = NewRate(
                    component,
                    division=divisions[row.division],
                    customer_class=row.customer_class,
                    unit=definition.factor.unit,
                    **cell_of(given),
                )
                rate = stated.row(utility, source)
                rate.effective_on = row.effective
                rates.append(rate)
        Rate.objects.bulk_create(rates)
        if book and on_paper:
            revise_sheets(book, rates, citation)
        periods = rate_periods(utility)
        for rate in rates:
            if conflict := conflict_with_sheets(rate, periods):
                hint = "" if on_paper else " If that filing was made on paper, check the box below."
                place = replace(rate.given.source, citation="")
                raise Refused(f"{place}: {conflict}{hint}", field="file")
        summary = f"Loaded tariff rates for {utility} from {upload.name}"
        record(utility.commission, by, "rates.imported", summary, sha256=source.file_id)
    return len(table)


def class_of(rate: Rate) -> str:
    """Name the class that pays a rate, or else the service. It is blank if all pay it."""
    return rate.customer_class or rate.service


def _todays(utility: Utility) -> Definition:
    commission = utility.commission
    return find_definition(commission, utility) or with_unit(Definition(), commission)


@dataclass(frozen=True)
class _Rows:
    """The rows of one division, sub-account and class. Either of the last two may be blank."""

    definition: Definition
    division: str
    account: str
    name: str

    def among(self, periods: Sequence[RatePeriod]) -> Iterator[TariffRate]:
        last = None
        days = {day for each in periods for day in (each.starts_on, each.ends_on) if day}
        for day in sorted(days):
            current = sorted((each for each in periods if each.covers(day)), key=self._fitness)
            in_effect = governing([each.rate for each in current])
            row = self._on(day, in_effect)
            if row and (row.pga_rate, row.aca_rate) != last:
                yield row
            last = row and (row.pga_rate, row.aca_rate)

    def _fitness(self, period: RatePeriod) -> tuple[bool, bool, bool, bool, date]:
        rate = period.rate
        is_firm = not any(words in rate.applies_to.casefold() for words in _NOT_FIRM)
        is_own = class_of(rate) == self.name
        return not rate.has_lapsed, is_own, is_firm, bool(rate.division_id), period.starts_on

    def _on(self, day: date, in_effect: list[Rate]) -> TariffRate | None:
        paid = (r for r in in_effect if not self.name or class_of(r) in ("", self.name))
        rates = {rate.series.component: rate for rate in paid}
        factors = {a: name.casefold() for a, name in factor_components(self.definition).items()}
        costs = _cost_rates(rates, cost_components(self.definition)[self.account])
        # The whole account's factor is the sum of those that the class pays.
        names = [factors[self.account]] if self.account else factors.values()
        parts = [rates[name] for name in names if name in rates]
        if not parts or (self.name and not any(map(class_of, costs + parts))):
            return None
        is_divided = any(rate.series.component != factors[""] for rate in parts)
        if not (costs or is_divided or any(map(is_ordered, parts))):
            return None
        if why := _why_untested(costs, parts):
            none = Given(Decimal(0), Source(citation=why))
            return TariffRate(self.division, day, None, none, self.name, self.account, untested=why)
        is_known = self.account or not is_divided or self._is_settled(in_effect)
        cost = _net(costs) if costs and is_known else None
        ordered = any(map(is_ordered, parts))
        return TariffRate(self.division, day, cost, _sum(parts), self.name, self.account, ordered)

    def _is_settled(self, in_effect: list[Rate]) -> bool:
        """Whether the tariff settles which factors the class pays. Bills are tested only if so.

        It does not say whether a class such as Residential takes a service such as Firm.
        """
        components = {name.casefold() for name in factor_components(self.definition).values()}
        limited = [r for r in in_effect if r.series.component in components and class_of(r)]
        own = [rate for rate in in_effect if class_of(rate) == self.name]
        alike = len({bool(rate.customer_class) for rate in (*limited, *own)}) == 1
        return bool(self.name and limited and alike)


def _why_untested(costs: list[Rate], factors: list[Rate]) -> str:
    """A ledger has one rate for a month, which cannot be compared with a set of blocks."""
    for rate in (*costs, *factors):
        if (rate.block or rate.hours) and not rate.has_lapsed:
            varies = "block" if rate.block else "time of use"
            return (
                f"The tariff's {rate.name} varies by {varies}, so the rates billed are not tested."
            )
    if costs and costs[0].has_lapsed:
        return (
            f"The tariff has no {costs[0].name} for these dates, so the rates billed are not "
            "tested."
        )
    return ""


def _cost_rates(rates: dict[str, Rate], component: str) -> list[Rate]:
    """The rate for current cost, followed by any credit against it."""
    if component == PGA and (charge := rates.get(GCA.casefold())):
        refund = rates.get(RA.casefold())
        return [charge, refund] if refund and refund.value else [charge]
    return [rate] if (rate := rates.get(component.casefold())) else []


def _net(rates: list[Rate]) -> Given:
    charge, *refunds = rates
    if not refunds:
        return charge.given
    source = charge.given.source
    words = f"GCA of {charge.written} less RA of {refunds[0].written}; {source.citation}"
    return Given(charge.given.value - refunds[0].given.value, replace(source, citation=words))


def _sum(rates: list[Rate]) -> Given:
    if len(rates) == 1:
        return rates[0].given
    # No one cell holds a sum, so each part is cited in words.
    words = " plus ".join(f"{r.component} of {r.written} ({r.given.source})" for r in rates)
    total = sum((rate.given.value for rate in rates), Decimal(0))
    return Given(total, Source(citation=words, link=rates[0].given.source.link))
