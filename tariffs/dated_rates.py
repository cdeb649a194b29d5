"""The periods in which each rate is in effect, which sheets, audits and bills all read."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import islice

from django.db.models import Min, Q, QuerySet

from accounts.models import Utility
from tariffs.models import Amendment, Book, Rate, RateLine, Revision
from tariffs.models.rates import GCA
from tariffs.tenures import tenures_of


@dataclass(frozen=True)
class RatePeriod:
    rate: Rate
    starts_on: date
    # The first day on which it is no longer in effect.
    ends_on: date | None
    # The revision that brought it in. None for a rate that was loaded without a sheet.
    revision_id: int | None = None

    @property
    def last_day(self) -> date | None:
        return self.ends_on and self.ends_on - timedelta(days=1)

    def covers(self, day: date) -> bool:
        return self.starts_on <= day < (self.ends_on or date.max)


def rate_periods(
    utility: Utility,
    components: Iterable[str] | None = None,
    *,
    assuming: Sequence[Revision] = (),
    ignoring: Collection[int] = (),
) -> list[RatePeriod]:
    """List every rate's days in effect, oldest first. No two periods of one `Rate.key` overlap.

    The revisions in `assuming` are taken to be in effect on every day, and those whose ids are in
    `ignoring` never to have been filed. A rate is in effect out of its season too.
    """
    rows = utility.rates.filter(source__voiding=None)
    rows = rows.select_related("division").prefetch_related("source__commission")
    names = None if components is None else list(components)
    if names is not None:
        # Those that replace others are read too, since they end the ones that are asked for.
        named = (Q(component__iexact=name) for name in names)
        rows = rows.filter(
            Q(
                *named,
                ~Q(replaces="", block="", season="", hours=""),
                component=GCA,
                _connector=Q.OR,
            )
        )
    rates = {rate.pk: rate for rate in rows.order_by("pk")}
    on_sheets = [
        RatePeriod(rates[pk], starts_on, ends_on, revision)
        for pk, starts_on, ends_on, revision in _shown(rows, assuming, ignoring)
        if pk in rates
    ]
    claims = defaultdict(list)
    for period in (*_loaded(rates.values(), on_sheets), *on_sheets):
        claims[period.rate.key].append(period)
    periods = [period for group in claims.values() for period in _without_overlap(group)]
    periods = [each for period in periods for each in _to_last_day(period)]
    if names is not None:
        wanted = {name.casefold() for name in names}
        periods = [period for period in periods if period.rate.series.component in wanted]
    return sorted(periods, key=lambda period: (period.starts_on, period.rate.pk))


def rates_on(utility: Utility, day: date) -> list[Rate]:
    """List the utility's rates that are in effect on `day`."""
    return [period.rate for period in rate_periods(utility) if period.covers(day)]


def rates_for_flow_month(utility: Utility, month: date) -> list[Rate]:
    """List a flow month's rates, including those that have since rolled off the sheets."""
    standing = RateLine.objects.filter(rate__utility=utility, revision__void_on=None)
    kept = set(standing.exclude(revision__effective_on=None).values_list("rate", flat=True))
    rates = (period.rate for period in rate_periods(utility))
    valid = (rate for rate in rates if rate.pk in kept or rate.effective_on)
    return list({rate.series: rate for rate in valid if rate.flow_month == month}.values())


def pending_amendments(utility: Utility) -> list[Amendment]:
    """List the filings whose sheets may still take effect, by requested date."""
    today = utility.commission.today()
    waiting = Revision.objects.public().filter(void_on=None).exclude(effective_on__lte=today)
    filings = waiting.filter(amendment__book__utility=utility).values("amendment__sequence")
    of_filings = Amendment.objects.filter(book__utility=utility, sequence__in=filings)
    as_filed = of_filings.values("sequence").annotate(first=Min("pk")).values("first")
    amendments = Amendment.objects.filter(pk__in=as_filed)
    return list(amendments.select_related("docket__commission").order_by("requested_on"))


def rates_if_approved(amendment: Amendment, day: date) -> list[Rate]:
    """List the rates that would apply on `day` if the amendment's sheets were in effect."""
    proposed = list(Revision.objects.of_filing(amendment).filter(void_on=None).whole())
    return rates_with_sheets(amendment.book, proposed, day)


def rates_with_sheets(book: Book, proposed: Sequence[Revision], day: date) -> list[Rate]:
    """List the rates that would apply on `day` if `proposed` replaced the sheets in effect."""
    standing = Revision.objects.filter(amendment__book=book).in_effect_on(day)
    lines = RateLine.objects.filter(revision__in=standing).values_list("rate", "revision__sheet")
    replaced = {revision.sheet_id for revision in proposed}
    dropped = {rate for rate, sheet in lines if sheet in replaced}
    dropped -= {rate for rate, sheet in lines if sheet not in replaced}
    new = {rate.key: rate for revision in proposed for rate in revision.rates}
    stay = (
        rate
        for rate in rates_on(book.utility, day)
        if rate.pk not in dropped
        and not any(n.succeeds(rate) and n.flow_month == rate.flow_month for n in new.values())
    )
    return [*stay, *(rate for rate in new.values() if day <= (rate.last_day or day))]


def _shown(
    rates: QuerySet[Rate], assuming: Sequence[Revision], ignoring: Collection[int]
) -> list[tuple[int, date, date | None, int]]:
    """List each rate's id with the dates and id of each revision showing it. The last governs."""
    lines = RateLine.objects.filter(rate__in=rates)
    lines = lines.order_by("revision__effective_on", "revision__amendment__sequence", "pk")
    if not (assuming or ignoring):
        days = ("revision__tenures__starts_on", "revision__tenures__ends_on")
        standing = lines.filter(revision__tenures__isnull=False)
        return list(standing.values_list("rate", *days, "revision"))
    sheets = Revision.objects.filter(lines__in=lines).values("sheet")
    others = Revision.objects.filter(sheet__in=sheets).exclude(pk__in=ignoring)
    tenures = defaultdict(list)
    for tenure in tenures_of(others.exclude(sheet__in=[each.sheet_id for each in assuming])):
        tenures[tenure.revision_id].append(tenure)
    return [
        (rate, tenure.starts_on, tenure.ends_on, revision)
        for rate, revision in lines.values_list("rate", "revision")
        for tenure in tenures[revision]
    ] + [(rate.pk, date.min, None, each.pk) for each in assuming for rate in each.rates]


def _to_last_day(period: RatePeriod) -> list[RatePeriod]:
    last = period.rate.last_day
    if not last or last >= (period.last_day or date.max):
        return [period]
    return [replace(period, ends_on=last + timedelta(days=1))] if last >= period.starts_on else []


def _loaded(rates: Iterable[Rate], on_sheets: Sequence[RatePeriod]) -> list[RatePeriod]:
    """A rate loaded without a sheet lasts until the next, or until a sheet takes it over."""
    loaded = [RatePeriod(rate, rate.effective_on, None) for rate in rates if rate.effective_on]
    loaded.sort(key=lambda period: period.starts_on)
    taking_over = _Takers(loaded, on_sheets)
    replacing = [period for period in (*loaded, *on_sheets) if period.rate.replaced]
    void = set(
        Revision.objects.filter(lines__rate__utility__in={p.rate.utility_id for p in loaded})
        .exclude(void_on=None)
        .values_list("pk", flat=True)
    )
    periods = []
    for period in loaded:
        rate = period.rate
        takers = taking_over.of(period)
        others = (each for each in replacing if each.rate.series != rate.series)
        takers += [each for each in others if each.rate.succeeds(rate)]
        takers = [each for each in takers if (each.ends_on or date.max) > period.starts_on]
        # A sheet that was rejected or withdrawn takes over only for its own days.
        ends_on = min((t.starts_on for t in takers if t.revision_id not in void), default=None)
        start = period.starts_on
        for gap in sorted((t for t in takers if t.revision_id in void), key=lambda t: t.starts_on):
            periods.append(RatePeriod(rate, start, min(gap.starts_on, ends_on or date.max)))
            start = max(start, gap.ends_on or date.max)
        periods.append(RatePeriod(rate, start, ends_on))
    return [each for each in periods if each.starts_on < (each.ends_on or date.max)]


class _Takers:
    """Finds the sheets, and the next load, that take the place of a loaded rate."""

    def __init__(self, loaded: Sequence[RatePeriod], on_sheets: Sequence[RatePeriod]) -> None:
        self._sheets, self._loads = defaultdict(list), defaultdict(list)
        for period in on_sheets:
            self._sheets[self._kind(period)].append(period)
        for period in sorted(loaded, key=self._turn):
            self._loads[self._kind(period)].append(period)
        self._divided = {self._kind(each) for each in (*loaded, *on_sheets) if each.rate.is_limited}

    def of(self, period: RatePeriod) -> list[RatePeriod]:
        rate, kind = period.rate, self._kind(period)
        if rate.flow_month:
            return []
        if kind not in self._divided:
            # Within a series, `_without_overlap` lets each loaded rate end the one before.
            name = rate.component.casefold()
            return [
                each
                for each in self._sheets[kind]
                if each.rate.component.casefold() == name and each.rate.rider == rate.rider
            ]
        loads = self._loads[kind]
        later = loads[bisect_right(loads, self._turn(period), key=self._turn) :]
        following = islice((each for each in later if each.rate.succeeds(rate)), 1)
        return [*following, *(each for each in self._sheets[kind] if each.rate.succeeds(rate))]

    @staticmethod
    def _kind(period: RatePeriod) -> object:
        return period.rate.series[:3], period.rate.family

    @staticmethod
    def _turn(period: RatePeriod) -> tuple[date, int]:
        """A later load for the same day corrects an earlier one."""
        return period.starts_on, period.rate.source_id


def _without_overlap(claims: list[RatePeriod]) -> list[RatePeriod]:
    """Resolve overlapping periods in favor of the last one in the list."""
    days = sorted({day for claim in claims for day in (claim.starts_on, claim.ends_on) if day})
    periods: list[RatePeriod] = []
    for day, next_day in zip(days, [*days[1:], None], strict=True):
        if not (claim := next((each for each in reversed(claims) if each.covers(day)), None)):
            continue
        if periods and periods[-1].rate == claim.rate and periods[-1].ends_on == day:
            periods[-1] = replace(periods[-1], ends_on=next_day)
        else:
            periods.append(replace(claim, starts_on=day, ends_on=next_day))
    return periods
