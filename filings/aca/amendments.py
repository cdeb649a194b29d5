"""The conditions for amending a filing, and the comparison of an amendment with the original."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from common.refusals import Refused
from common.wording import listed, listed_months
from dockets.models import Docket, Entry
from filings.aca.as_read import Column, columns_of
from filings.aca.hooks import audit_reopened
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import Ledger
from ratemaking.notation import written
from ratemaking.steps import Given


@dataclass(frozen=True)
class Change:
    """A figure is None where one of the two ledgers does not give it."""

    division: str
    month: date
    column: Column
    before: Decimal | None
    after: Decimal | None

    @property
    def cells(self) -> list[str]:
        values = (self.before, self.after, (self.after or Decimal(0)) - (self.before or 0))
        return ["" if v is None else written(v, self.column.unit, symbol=False) for v in values]


def current_filing(docket: Docket) -> AcaFiling | None:
    """Find a docket's filing as last amended."""
    return AcaFiling.objects.filter(entry__docket=docket).order_by("pk").last()


def is_open_to_amendment(docket: Docket) -> bool:
    """Tell whether the docket is open and has no current audit report."""
    is_reported = docket.entries.filter(kind=Entry.Kind.REPORT).exists()
    is_reported = is_reported and not any(audit_reopened(docket))
    return docket.status == Docket.Status.OPEN and not is_reported


def require_amendable(filing: AcaFiling) -> None:
    """Refuse to amend a filing whose audit has ended, or that has been superseded."""
    docket = filing.entry.docket
    if not is_open_to_amendment(docket):
        raise Refused(
            f"The audit in docket {docket.number} has ended, so the filing can no longer be "
            "amended."
        )
    if filing != current_filing(docket):
        raise Refused(
            "The filing has been amended since this draft was started. Discard the draft, and "
            "start a new amendment."
        )


def require_same_accounts(
    earlier: Ledger, amended: Ledger, definition: Definition | None = None
) -> None:
    """Refuse an amended ledger that omits an account or a month of the earlier one."""
    present = {name for each in amended.accounts for name in (each.division, each.title)}
    # A sub-account that the definition has since lost is not asked for, but its division is.
    defined = {account.name for account in definition.accounts} if definition else set()
    needed = (each.title if each.name in defined else each.division for each in earlier.accounts)
    if absent := [name for name in dict.fromkeys(needed) if name not in present]:
        lacking = listed(absent)
    else:
        lacking = listed_months(set(earlier.months) - set(amended.months))
    if lacking:
        raise Refused(
            f"An amended ledger replaces the entire earlier ledger. This one is missing {lacking}.",
            field="file",
        )


def changes(upload: LedgerUpload) -> list[Change]:
    """List each figure in which an amended ledger differs from the one that it supersedes."""
    if not upload.amends:
        return []
    earlier = upload.amends.upload
    columns = {column.name: column for column in columns_of(upload.definition)}
    columns |= {c.name: c for c in columns_of(earlier.definition) if c.name not in columns}
    before, after = (_figures(each.ledger, columns) for each in (earlier, upload))
    return [
        Change(*place, column, was, now)
        for place in after | before
        for column in columns.values()
        if (was := before.get(place, {}).get(column.name))
        != (now := after.get(place, {}).get(column.name))
    ]


def _figures(ledger: Ledger, names: Collection[str]) -> dict[tuple[str, date], dict[str, Decimal]]:
    """Of each account and month, and of each class that has its own row."""
    found: dict[tuple[str, date], Mapping[str, Given | None]] = {}
    for account in ledger.accounts:
        for row in account.months:
            found[account.title, row.month] = {name: row.figure(name) for name in names}
            for each in row.classes:
                found[f"{account.title} ({each.name})", row.month] = each.figures
    return {place: {n: g.value for n, g in row.items() if g} for place, row in found.items()}
