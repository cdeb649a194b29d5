"""A filing's result, the rates that it proposes, and their effect on bills."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from msgspec import structs

from accounts.profile.mechanisms import EFFECTIVE, Covers, Span
from common.fields import fill
from common.months import add_months, months_between
from common.record.packing import without_sources
from common.refusals import Refused
from common.wording import listed_months, long_date
from filings.rates.bills.annual import impacts_by_class, typical_impact
from filings.rates.bills.monthly import as_charged
from filings.rates.fitting import misfits
from filings.rates.mechanisms import bill_rules, require_offered
from filings.rates.models import RateFiling
from filings.rates.outcomes import BilledRate, Proposal, ProposedRate
from filings.rates.precedents import precedents
from ratemaking.errors import CannotCalculate
from ratemaking.methods.inputs import Month, Rows
from ratemaking.methods.measures import PRICE
from ratemaking.methods.reading import BadInputs, Problem, Record, read_inputs
from ratemaking.methods.results import Result
from tariffs.dated_rates import rates_on
from tariffs.models import Rate
from tariffs.pricing import NewRate


def require_usable(filing: RateFiling) -> None:
    """Refuse a draft whose mechanism or whose version of the method no longer applies to it."""
    mechanism, commission = filing.mechanism, filing.utility.commission
    require_offered(mechanism, filing.utility)
    if version := filing.superseded_by:
        raise Refused(
            f"This draft was made under {filing.method_version}. Rates that take effect on "
            f"{long_date(filing.effective_on)} are governed by version {version.number}, under "
            f"{version.authority}. The draft must be recalculated under that version."
        )
    if (own := filing.method_version) and (
        found := misfits(mechanism, own.method, commission.profile.volume_unit)
    ):
        raise Refused(
            f"The mechanism “{mechanism.title}” does not agree with {own}. {found[0].words} "
            f"The {commission.names.short}'s staff can correct the mechanism."
        )


def calculate(filing: RateFiling) -> Result:
    """Run a filing's method on its inputs, and check that its tables cover the required months."""
    if not filing.filed:
        try:
            require_usable(filing)
        except Refused as refusal:
            raise CannotCalculate(str(refusal)) from None
    entered = filing.entered
    result = filing.method.calculate(entered.inputs, entered.sources)
    for covers in filing.mechanism.covers:
        _require_months(filing, covers)
    return result


def propose(filing: RateFiling) -> Proposal:
    """Calculate a filing's rates and their effect on bills, without saving anything.

    Raises `CannotCalculate` if the inputs are incomplete or invalid. For example,
    `propose(filing).rates[0].written` is the first rate as its sheet will show it.
    """
    result, entered = calculate(filing), filing.entered
    rules = bill_rules(filing.utility)
    before = rates_before(filing)
    rows = {key: _row(filing, rate) for key, rate in rates_asked(filing, result).items()}
    after = _replaced(filing, before, list(rows.values()))
    outputs = result.plain_outputs
    rates = [
        ProposedRate(
            key,
            str(row),
            row.terms,
            row.written,
            old.written if (old := followed_by(row, before)) else "",
            Decimal(outputs[key]),
            row.value,
        )
        for key, row in rows.items()
    ]
    billed = [
        BilledRate(
            f"Billed rate with the rider, {rider.per}",
            _with_base(rider, after),
            _with_base(rider, before),
        )
        for rider in rows.values()
        if rider.rider and not rider.flow_month
    ]
    proposal = Proposal(filing.method.rule, result, rates, precedents(filing), billed)
    if filing.mechanism.flow_month:
        return proposal
    by_class = None
    if filing.mechanism.class_impacts:
        stated = entered.rows("customers")
        by_class = impacts_by_class(
            stated, entered.sources, before, after, rules, filing.division_id
        )
    typical = typical_impact(before, after, rules, filing.division_id)
    return replace(proposal, typical=typical, by_class=by_class)


def is_drafted_as_it_stands(filing: RateFiling) -> bool:
    """Tell whether a draft's letter has the figures that its inputs and the record now give."""
    if not filing.letter_is_current:
        return False
    try:
        now = propose(filing)
    except (CannotCalculate, Refused):
        return False
    return without_sources(now) == without_sources(filing.proposal)


def rates_computed(filing: RateFiling, result: Result) -> dict[str, NewRate]:
    """Return the rates that the method computes, by the key of each one's output."""
    return dict(_rates(filing, result))


def rates_asked(filing: RateFiling, result: Result) -> dict[str, NewRate]:
    """Return the computed rates, with any that the utility requests in their place."""
    return {
        key: replace(rate, value=Decimal(filing.claims[key])) if key in filing.claims else rate
        for key, rate in rates_computed(filing, result).items()
    }


def rates_before(filing: RateFiling) -> list[Rate]:
    """List the tariff's rates on the day before the filing's effective date."""
    return rates_on(filing.utility, filing.effective_on - timedelta(days=1))


def rates_with(filing: RateFiling, result: Result) -> list[Rate]:
    """List the tariff's rates as they would be if the filing were approved."""
    asked = [_row(filing, rate) for rate in rates_asked(filing, result).values()]
    return _replaced(filing, rates_before(filing), asked)


def followed_by(new: Rate, rates: Sequence[Rate]) -> Rate | None:
    """Find the rate that `new` replaces. In a rolling table, it is the latest earlier month's."""
    month = new.flow_month or date.max
    earlier = (old for old in rates if new.succeeds(old) and (old.flow_month or date.min) < month)
    return max(earlier, key=lambda old: old.flow_month or date.min, default=None)


def flow_month_of(filing: RateFiling) -> date | None:
    """Return the flow month to which a filing's rates belong, if the mechanism has one."""
    if (key := filing.mechanism.flow_month) == EFFECTIVE:
        return filing.effective_on.replace(day=1)
    return day_in(typed_inputs(filing), key) if key else None


def typed_inputs(filing: RateFiling) -> Record:
    return read_inputs(filing.method.inputs, filing.entered.inputs, {})


def day_in(record: Record, key: str) -> date:
    return date.fromisoformat(str(record.values[key]))


def table_of(filing: RateFiling, key: str) -> Rows:
    table = filing.method[key]
    assert isinstance(table, Rows), "The profile's check holds a mechanism to its method."
    return table


def months_in(filing: RateFiling, key: str) -> list[date]:
    table = {item.key: item for item in filing.method.inputs}.get(key)
    if not (isinstance(table, Rows) and isinstance(table.columns[0], Month)):
        return []  # It was made under a version that had no such table.
    column = table.columns[0].key
    return [day_in(row, column) for row in typed_inputs(filing).tables[key]]


def months_wanted(covers: Covers, effective_on: date) -> list[date]:
    """List the months that a table must cover, if they follow from the effective date."""
    first = add_months(effective_on, 0 if covers.span is Span.FROM_EFFECTIVE else -covers.count)
    return (
        []
        if covers.span is Span.AFTER_LAST
        else months_between(first, add_months(first, covers.count - 1))
    )


def _require_months(filing: RateFiling, covers: Covers) -> None:
    months, label = months_in(filing, covers.table), table_of(filing, covers.table).label
    # With no count, any number will do, but the months must still begin or end where it says.
    wanted = months_wanted(
        structs.replace(covers, count=covers.count or len(months)), filing.effective_on
    )
    if not wanted and months and covers.count:
        wanted = months_between(months[0], add_months(months[0], covers.count - 1))
    faults = []
    if missing := set(wanted) - set(months):
        faults.append(f"The table “{label}” has no row for {listed_months(missing)}.")
    if wanted and (extra := set(months) - set(wanted)):
        faults.append(f"Remove {listed_months(extra)} from “{label}”.")
    if faults:
        faults.append(f"This filing covers {listed_months(wanted)}.")
        raise BadInputs(Problem(covers.table, " ".join(faults)))


def _rates(filing: RateFiling, result: Result) -> Iterator[tuple[str, NewRate]]:
    month = flow_month_of(filing)
    # A class is spelled as the tariff spells it, however the filer capitalized it.
    spelled = {rate.series.customer_class: rate.customer_class for rate in rates_before(filing)}
    for sets in filing.mechanism.sets:
        found = [
            output
            for output in result.outputs
            if output.measure and sets.output in (output.key, ".".join((*output.path[:-1], "*")))
        ]
        if not found:
            raise CannotCalculate(
                f"The commission's profile sets a rate from “{sets.output}”, which the method "
                "does not produce. The commission's staff can correct the mechanism."
            )
        for output in found:
            name = _class_named(sets.customer_class, output.path[-1])
            rate = NewRate(
                sets.component,
                Decimal(output.plain),
                division=filing.division,
                customer_class=spelled.get(name.casefold(), name),
                service=sets.service,
                basis=sets.basis.value,
                unit=sets.unit,
                rider=sets.rider,
                in_cents=sets.in_cents,
                flow_month=month,
            )
            yield output.key, rate


def _with_base(rider: Rate, rates: Sequence[Rate]) -> str:
    parts = [as_charged(each) for each in rates if each.series._replace(rider=True) == rider.series]
    return PRICE.written(sum(parts, Decimal(0))) if parts else ""


def _class_named(pattern: str, name: str) -> str:
    """Under the pattern `SC {name}`, both `3` and `SC 3` name the class SC 3."""
    prefix = pattern.partition("{")[0].strip()
    if name.casefold().startswith(prefix.casefold()):
        name = name[len(prefix) :].strip() or name
    return fill(pattern, {"name": name})


def _replaced(filing: RateFiling, rates: Sequence[Rate], new: Sequence[Rate]) -> list[Rate]:
    """A statement replaces the last one whole, so a class that it leaves out loses its rate."""
    if filing.mechanism.schedule.statement:
        stated = {(each.division_id, each.component) for each in new}
        rates = [old for old in rates if (old.division_id, old.component) not in stated]
    return [*(old for old in rates if not any(each.succeeds(old) for each in new)), *new]


def _row(filing: RateFiling, rate: NewRate) -> Rate:
    try:
        return rate.row(filing.utility)
    except Refused as refusal:
        raise CannotCalculate(f"{refusal} Check the inputs.") from None
