"""A ledger laid out for the filer to review, with warnings of likely errors."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from accounts.definitions import accounts_of
from common.months import months_between
from common.wording import listed
from filings.aca import hooks
from filings.aca.fitting import misfit
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.inputs import Account, Ledger
from ratemaking.notation import written
from ratemaking.steps import Given, Unit


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    unit: Unit = Unit.MONEY
    adds_up: bool = False


def columns_of(definition: Definition) -> tuple[Column, ...]:
    """List the columns that a ledger may have, under the definition's own names."""
    words = definition.words
    lines = {line.key: Column(line.key, line.label, adds_up=True) for line in definition.lines}
    cost, recovered = lines.pop(COST), lines.pop(RECOVERED)
    interest = (
        Column("interest_rate", "Interest rate", Unit.PERCENT),
        Column("interest", "Interest", adds_up=True),
    )
    return (
        Column("beginning", "Beginning balance"),
        Column("invoiced_cost", "Invoiced cost", adds_up=True),
        Column("sales_volume", "Sales volume", Unit.VOLUME, adds_up=True),
        Column("system_usage", "System usage", Unit.VOLUME, adds_up=True),
        cost,
        Column("pga_rate", f"{words.cost_rate} rate billed", Unit.RATE),
        Column("aca_rate", f"{words.factor} rate billed", Unit.RATE),
        Column("billed_rate", "Total rate billed", Unit.RATE),
        recovered,
        *lines.values(),
        *(interest if definition.interest.accrues else ()),
        Column("ending", "Ending balance"),
    )


COLUMNS = columns_of(Definition())


@dataclass(frozen=True)
class AccountTable:
    # With the name of the sub-account, if it is one.
    division: str
    headings: list[str]
    # For each month, each figure as written and the cell that it came from.
    rows: dict[date, list[tuple[str, str]]]
    totals: list[str]
    ending: Decimal


def tables_as_read(ledger: Ledger, definition: Definition | None = None) -> list[AccountTable]:
    """Lay out each account's months, with the source cell of each figure."""
    columns = columns_of(definition) if definition else COLUMNS
    return [_table(account, columns) for account in ledger.accounts]


def cautions(upload: LedgerUpload) -> list[str]:
    """List warnings about a draft, such as a short period or months that were already filed."""
    utility, found = upload.utility, []
    if fault := misfit(upload):
        found.append(f"{fault} Discard this draft, and upload the ledger again.")
    present = {account.title for account in upload.ledger.accounts}
    expected = map(str, accounts_of(utility, upload.definition))
    if absent := [title for title in expected if title not in present]:
        found.append(f"The ledger has no account for {listed(absent)}.")
    if (count := len(months_between(upload.starts_on, upload.ends_on))) != 12:
        found.append(f"The ledger covers {count} month{'s' * (count != 1)}, not twelve.")
    overlapping = AcaFiling.objects.filter(
        upload__utility=utility,
        upload__starts_on__lte=upload.ends_on,
        upload__ends_on__gte=upload.starts_on,
    )
    if upload.amends:
        overlapping = overlapping.exclude(entry__docket=upload.amends.entry.docket)
    if numbers := sorted(set(overlapping.values_list("entry__docket__number", flat=True))):
        found.append(
            f"Some of these months have already been filed, in docket {listed(numbers)}. "
            "To correct that filing, choose “Amend the filing” on the docket's page."
        )
    return found + [gap for gaps in hooks.gaps_before(upload) for gap in gaps]


def _table(account: Account, columns: tuple[Column, ...]) -> AccountTable:
    figures: dict[Column, list[Given | None]] = {
        column: [row.figure(column.name) for row in account.months] for column in columns
    }
    used = {column: values for column, values in figures.items() if any(values)}
    return AccountTable(
        division=account.title,
        headings=[column.heading for column in used],
        rows={
            row.month: [_cell(values[n], column) for column, values in used.items()]
            for n, row in enumerate(account.months)
        },
        totals=[_total(values, column) for column, values in used.items()],
        ending=account.months[-1].ending.value,
    )


def _cell(given: Given | None, column: Column) -> tuple[str, str]:
    if given is None:
        return "", ""
    return written(given.value, column.unit, symbol=False), str(given.source)


def _total(values: list[Given | None], column: Column) -> str:
    total = sum((given.value for given in values if given), Decimal(0))
    return written(total, column.unit, symbol=False) if column.adds_up else ""
