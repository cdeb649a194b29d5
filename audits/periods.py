"""The periods that a utility has filed, and the gaps and overlaps between them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property

from accounts.models import Utility
from audits.account_names import in_prose
from audits.models import Audit, AuditedBalance
from common.months import add_months, months_between
from common.wording import listed, listed_months, long_date
from dockets.models import Docket
from filings.aca.models import LedgerUpload


@dataclass(frozen=True)
class FiledPeriod:
    """An audit's filing as last amended, with the balances that an order has fixed for it."""

    audit: Audit
    fixed: tuple[AuditedBalance, ...]

    @property
    def upload(self) -> LedgerUpload:
        return self.audit.filing.upload

    @cached_property
    def months(self) -> list[date]:
        return months_between(self.upload.starts_on, self.upload.ends_on)

    @cached_property
    def divisions(self) -> list[str]:
        return list(dict.fromkeys(each.division for each in self.upload.ledger.accounts))

    @property
    def status(self) -> str:
        """Completes `The docket …`."""
        if self.fixed:
            return "has been decided"
        is_open = self.audit.docket.status == Docket.Status.OPEN
        return "is pending" if is_open else "was closed without an order on the audit"

    @property
    def precedence(self) -> tuple[int, bool, int]:
        """Where two cover a month, the one decided last governs, or else the latest still open."""
        is_open = self.audit.docket.status == Docket.Status.OPEN
        return max((each.pk for each in self.fixed), default=0), is_open, self.audit.pk


class BreakKind(StrEnum):
    GAP = "Gap"
    OVERLAP = "Overlap"
    REFILING = "Refiling"


@dataclass(frozen=True)
class Break:
    """Months before a period that nothing covers, or months of it that are covered twice."""

    kind: BreakKind
    months: tuple[date, ...]
    # Written of "this filing", for its audit's page, its report and its order.
    sentence: str


class Periods:
    """One utility's filed periods, earliest first, and every balance ever fixed for it."""

    def __init__(self, audits: Iterable[Audit], balances: Sequence[AuditedBalance]) -> None:
        self.balances = balances
        self.filed = [
            FiledPeriod(audit, tuple(b for b in balances if b.run and b.run.audit_id == audit.pk))
            for audit in audits
        ]

    def of(self, audit: Audit) -> FiledPeriod:
        return next(each for each in self.filed if each.audit == audit)

    def breaks(self, period: FiledPeriod, division: str = "") -> list[Break]:
        """List a period's breaks, in one division or in all that it covers."""
        divisions = [division] if division else period.divisions
        return _across(divisions, lambda name: self._breaks_in(period, name))

    def gap_before(self, first: date, division: str, docket_id: int | None) -> Iterator[Break]:
        """Find the months before `first` that nothing covers, leaving out one docket's filing."""
        ends = [
            each.upload.ends_on
            for each in self.filed
            if each.audit.docket_id != docket_id
            and division in each.divisions
            and each.upload.starts_on < first
        ]
        ends += [day for day in self._entered(division) if day < first]
        if ends and (missing := months_between(add_months(max(ends), 1), add_months(first, -1))):
            yield Break(
                BreakKind.GAP,
                tuple(missing),
                f"No filing or audit on record covers {listed_months(missing)}, between the "
                f"balance of {long_date(max(ends))} and the beginning of this filing's period.",
            )

    def _entered(self, division: str) -> set[date]:
        return {b.as_of for b in self.balances if not b.run and b.division.name == division}

    def _breaks_in(self, period: FiledPeriod, division: str) -> Iterator[Break]:
        others = [each for each in self.filed if each != period and division in each.divisions]
        first, last = period.upload.starts_on, period.upload.ends_on
        yield from self.gap_before(first, division, period.audit.docket_id)
        for other in others:
            if shared := tuple(month for month in period.months if month in other.months):
                yield _shared_with(other, period, shared)
        for day in sorted(day for day in self._entered(division) if first <= day <= last):
            months = tuple(months_between(first, day))
            yield Break(
                BreakKind.REFILING if day == last else BreakKind.OVERLAP,
                months,
                f"This filing covers {listed_months(months)}, although an earlier audit "
                f"established the balance as of {long_date(day)}.",
            )


def periods_of(utilities: Sequence[Utility]) -> dict[int, Periods]:
    """Gather the periods of each utility, by its id, in the same two queries for all."""
    audits = list(
        Audit.objects.filter(docket__utility__in=utilities)
        .select_related("docket__commission", "filing__upload", "filing__entry")
        .order_by("filing__upload__starts_on", "pk")
    )
    balances = list(
        AuditedBalance.objects.filter(division__utility__in=utilities)
        .select_related("division", "run")
        .defer("run__packed_inputs", "run__packed_result")
    )
    return {
        utility.pk: Periods(
            (each for each in audits if each.docket.utility_id == utility.pk),
            [each for each in balances if each.division.utility_id == utility.pk],
        )
        for utility in utilities
    }


def breaks_of(audit: Audit) -> list[Break]:
    """List the gaps, overlaps and refilings that an audit's period has."""
    utility = audit.filing.upload.utility
    periods = periods_of([utility])[utility.pk]
    return periods.breaks(periods.of(audit))


def gaps_before(draft: LedgerUpload) -> list[str]:
    """Warn a filer of the months that would be left unfiled before a draft's period."""
    periods = periods_of([draft.utility])[draft.utility_id]
    amended = draft.amends.entry.docket_id if draft.amends else None
    divisions = list(dict.fromkeys(each.division for each in draft.ledger.accounts))
    gaps = _across(divisions, lambda name: periods.gap_before(draft.starts_on, name, amended))
    return [f"{each.sentence} The audit report and the order will note the gap." for each in gaps]


def _across(divisions: list[str], breaks_in: Callable[[str], Iterable[Break]]) -> list[Break]:
    found: dict[Break, list[str]] = {}
    for name in divisions:
        for each in breaks_in(name):
            found.setdefault(each, []).append(in_prose(name))
    return [
        each if len(names) == len(divisions) else _only_for(names, each)
        for each, names in found.items()
    ]


def _shared_with(other: FiledPeriod, period: FiledPeriod, months: tuple[date, ...]) -> Break:
    order = "earlier" if other.audit.pk < period.audit.pk else "later"
    filing = f"the {order} filing in Docket No. {other.audit.docket.number}"
    if other.months == period.months:
        kind, sentence = BreakKind.REFILING, f"This filing covers the same period as {filing}"
    else:
        kind = BreakKind.OVERLAP
        sentence = f"This filing and {filing} both cover {listed_months(months)}"
    return Break(kind, months, f"{sentence}. That docket {other.status}.")


def _only_for(divisions: list[str], each: Break) -> Break:
    rest = each.sentence[0].lower() + each.sentence[1:]
    return Break(each.kind, each.months, f"For {listed(divisions)}, {rest}")
