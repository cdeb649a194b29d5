"""A ledger laid out for the filer to confirm, with what deserves a second look."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from common.months import months_between
from common.wording import listed
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.inputs import Account, Ledger
from ratemaking.notation import written
from ratemaking.steps import Given, Unit


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    unit: Unit = Unit.MONEY
    adds_up: bool = False


COLUMNS = (
    Column("beginning", "Beginning balance"),
    Column("invoiced_cost", "Invoiced cost", adds_up=True),
    Column("sales_volume", "Sales volume", Unit.VOLUME, adds_up=True),
    Column("system_usage", "System usage", Unit.VOLUME, adds_up=True),
    Column("gas_cost", "Gas cost", adds_up=True),
    Column("pga_rate", "PGA rate billed", Unit.RATE),
    Column("aca_rate", "ACA rate billed", Unit.RATE),
    Column("recovered", "Gas cost recovered", adds_up=True),
    Column("supplier_refunds", "Supplier refunds", adds_up=True),
    Column("other_adjustments", "Other adjustments", adds_up=True),
    Column("interest_rate", "Interest rate", Unit.PERCENT),
    Column("interest", "Interest", adds_up=True),
    Column("ending", "Ending balance"),
)


@dataclass(frozen=True)
class AccountTable:
    division: str
    headings: list[str]
    # For each month, each figure as written and the cell that it came from.
    rows: dict[date, list[tuple[str, str]]]
    totals: list[str]
    ending: Decimal


def tables_as_read(ledger: Ledger) -> list[AccountTable]:
    return [_table(account) for account in ledger.accounts]


def cautions(upload: LedgerUpload) -> list[str]:
    """What is allowed, but is more often a slip."""
    utility, found = upload.utility, []
    present = {account.division for account in upload.ledger.accounts}
    if absent := [name for name in utility.division_names if name not in present]:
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
            f"Some of these months are filed already, in docket {listed(numbers)}. "
            "To correct that filing, choose “Amend the filing” on its docket's page."
        )
    return found


def _table(account: Account) -> AccountTable:
    figures: dict[Column, list[Given | None]] = {
        column: [getattr(row, column.name) for row in account.months] for column in COLUMNS
    }
    used = {column: values for column, values in figures.items() if any(values)}
    return AccountTable(
        division=account.division,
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
