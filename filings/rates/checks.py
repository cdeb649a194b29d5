"""The checks of a filing's inputs against the record, which both the filer and staff see."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from accounts.profile.mechanisms import Approved, Carried, Covers, Interest, Posting, Span
from common import clock
from common.fields import fields_in
from common.months import add_months, month_name, quarter_of
from common.wording import listed, long_date
from filings.rates import hooks
from filings.rates.bills.monthly import as_charged
from filings.rates.fitting import is_in_unit_of
from filings.rates.mechanisms import rate_named, unknown_classes
from filings.rates.models import RateFiling
from filings.rates.outcomes import Check, Precedent
from filings.rates.precedents import last_filing, precedents
from filings.rates.proposals import (
    day_in,
    months_in,
    rates_before,
    rates_computed,
    table_of,
    typed_inputs,
)
from ratemaking.errors import CannotCalculate
from ratemaking.interest import quarterly_rates
from ratemaking.methods.results import Result
from ratemaking.notation import written
from ratemaking.steps import Workpaper
from tariffs.interest.rates import notified_rates, prime_rates


def against_the_record(filing: RateFiling, result: Result) -> list[Check]:
    """Check a calculation against the rule, the tariff, the last filing and the last audit.

    Changing a check's title, or the words of a failure, makes pending filings' checks stale.
    """
    mechanism, last = filing.mechanism, next(iter(precedents(filing)), None)
    rule = "the value that the rule sets"
    checks = [_compared(result, key, value, rule) for key, value in mechanism.fixed.items()]
    checks += [_approved(filing, result, each) for each in mechanism.approved]
    checks += [_carried(result, each, last) for each in mechanism.carried]
    checks += [check for each in mechanism.interest for check in _interest(filing, each)]
    checks += [check for each in mechanism.covers for check in _follows_on(filing, each, last)]
    checks += [
        Check(c.title, c.passed, c.words) for c in filing.method.check(filing.entered.inputs)
    ]
    checks += _classes(filing, result)
    checks += _named_classes(filing)
    checks += _audited(filing, result)
    return checks + ([_posting(filing, result, mechanism.posting)] if mechanism.posting else [])


def _title(result: Result, key: str) -> str:
    return ": ".join(filter(None, (result.parts.get(key), result.paper[key].label)))


def _compared(result: Result, key: str, wanted: Decimal, whose: str, link: str = "") -> Check:
    step = result.paper[key]
    if step.value == wanted:
        return Check(_title(result, key), True, f"{result.shown(step)} agrees with {whose}.", link)
    other = result.measures[key].written(wanted)
    words = f"The filing has {result.shown(step)}, but {whose} is {other}."
    return Check(_title(result, key), False, words, link)


def _approved(filing: RateFiling, result: Result, approved: Approved) -> Check:
    if not (rate := rate_named(approved, rates_before(filing), filing.rated_division_id)):
        name = ", ".join(
            filter(None, (approved.component, approved.customer_class, approved.service))
        )
        return Check(_title(result, approved.input), None, f"The tariff has no rate “{name}”.")
    if not is_in_unit_of(rate, result.measures[approved.input]):
        words = f"The tariff's rate is charged {rate.per}, which is not this input's unit."
        return Check(_title(result, approved.input), False, words, rate.get_absolute_url())
    return _compared(
        result, approved.input, as_charged(rate), "the tariff's rate", rate.get_absolute_url()
    )


def _carried(result: Result, carried: Carried, last: Precedent | None) -> Check:
    if not last or not (figure := last.figures.text(carried.figure)):
        words = (
            "The record has no figure from the last filing. Staff can enter the figures of "
            "an earlier one."
        )
        return Check(_title(result, carried.input), None, words)
    return _compared(
        result, carried.input, Decimal(figure), f"the figure of {last.citation}", last.link
    )


def _interest(filing: RateFiling, interest: Interest) -> Iterator[Check]:
    commission, title = filing.utility.commission, "Interest rates"
    if not (months := months_in(filing, interest.table)):
        return
    try:
        rates = quarterly_rates(
            Workpaper(), months, prime_rates(commission), notified_rates(commission)
        )
    except CannotCalculate as error:
        yield Check(title, None, str(error))
        return
    rows = typed_inputs(filing).tables[interest.table]
    wrong = [
        f"{month_name(month)} has {row.values[interest.column]}% for {rate.value}%"
        for month, row in zip(months, rows, strict=True)
        if row.values[interest.column] != (rate := rates[quarter_of(month)]).value
    ]
    yield Check(
        title, not wrong, f"{listed(wrong)}." if wrong else "Each month has its quarter's rate."
    )


def _follows_on(filing: RateFiling, covers: Covers, earlier: Precedent | None) -> Iterator[Check]:
    """Check that an account continues from the last filing's, so that its balance is current."""
    if covers.span is Span.FROM_EFFECTIVE or not (months := months_in(filing, covers.table)):
        return
    title = f"First month of “{table_of(filing, covers.table).label}”"
    if covers.span is Span.UNTIL_EFFECTIVE and earlier:
        closed = add_months(earlier.effective_on, -1)
        words = (
            f"It begins with {month_name(months[0])}, and the account of {earlier.citation} ended "
            f"with {month_name(closed)}."
        )
        yield Check(title, months[0] == add_months(closed, 1), words, earlier.link)
        return
    if not (last := last_filing(filing)) or not (had := months_in(last, covers.table)):
        yield Check(title, None, "There is no earlier filing with which to compare its months.")
        return
    words = (
        f"It begins with {month_name(months[0])}, and {last.letter} ended with "
        f"{month_name(had[-1])}."
    )
    yield Check(title, months[0] == add_months(had[-1], 1), words, last.get_absolute_url())


def _classes(filing: RateFiling, result: Result) -> Iterator[Check]:
    """Check the classes that the filer names, since a misspelled one's rate is never billed."""
    if not any(fields_in(each.customer_class) for each in filing.mechanism.sets):
        return
    rates, before = rates_computed(filing, result).values(), rates_before(filing)
    named, components = {rate.customer_class for rate in rates}, {rate.component for rate in rates}
    if not (known := {rate.series.customer_class for rate in before} - {""}):
        yield Check("Classes", None, "The tariff has no rates by class yet.")
        return
    faults = []
    if unknown := sorted(name for name in named if name.casefold() not in known):
        faults.append(f"The tariff has no class {listed(unknown)}.")
    had = {rate.customer_class for rate in before if rate.component in components}
    if dropped := sorted(name for name in had if name.casefold() not in map(str.casefold, named)):
        faults.append(f"The filing leaves out {listed(dropped)}, which the last one had.")
    yield Check("Classes", not faults, " ".join(faults) or "Each is a class of the tariff.")


def _named_classes(filing: RateFiling) -> Iterator[Check]:
    """Check the classes that the mechanism itself names."""
    if unknown := unknown_classes(filing.mechanism, rates_before(filing)):
        words = (
            f"The mechanism sets a rate for {listed(unknown)}, but the tariff has no such class."
        )
        yield Check("Classes of the mechanism", False, words)


def _audited(filing: RateFiling, result: Result) -> Iterator[Check]:
    title, parts = "ACA balance", [result[key] for key in filing.mechanism.audited]
    if not any(parts) or not filing.division:
        return
    total = sum(parts, Decimal(0))
    if not (
        audited := next(
            filter(None, hooks.audited_balance(filing.division, filing.effective_on)), None
        )
    ):
        yield Check(
            title, None, f"The record has no audited balance to compare with {written(total)}."
        )
        return
    words = (
        f"Its parts add up to {written(total)}. The last audited balance is "
        f"{written(audited.value)}."
    )
    yield Check(title, total == audited.value, words, audited.source.link)


def _posting(filing: RateFiling, result: Result, posting: Posting) -> Check:
    """Check the date of posting, which is the later of the filing date and the effective date."""
    filed_on = filing.filed_on or filing.utility.commission.profile.filing_day(clock.now())
    posted = max(filed_on, filing.effective_on)
    last_price = date.fromisoformat(result.plain_outputs[posting.after])
    latest = day_in(typed_inputs(filing), posting.before) - timedelta(days=posting.days)
    if filed_on < last_price:
        words = (
            f"The filing is of {long_date(filed_on)}, but prices count until "
            f"{long_date(last_price)}."
        )
        return Check("Posting day", False, words)
    words = (
        f"The rates are posted on {long_date(posted)}. The last day allowed is {long_date(latest)}."
    )
    return Check("Posting day", posted <= latest, words)
