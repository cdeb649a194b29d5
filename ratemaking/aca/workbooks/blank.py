"""A ledger for a utility to fill in, with what the commission already knows in its place."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from common.months import quarter_of
from common.spreadsheets.grid import column_letter
from common.wording import listed_months
from ratemaking.aca.billing import rates_in_effect
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.tables.specs import LEDGER
from ratemaking.aca.workbooks.book import Book, Number, Page, exactly_rounded
from ratemaking.rounding import cents
from ratemaking.steps import Given, Unit

_COLUMNS = (
    *("division", "month", "beginning", "invoiced_cost", "sales_volume", "system_usage"),
    *("gas_cost", "pga_rate", "aca_rate", "recovered", "supplier_refunds", "other_adjustments"),
    *("interest_rate", "interest", "ending"),
)
_GAS_COST = (
    "IF(N({system_usage})>0,"
    + exactly_rounded("{invoiced_cost}*{sales_volume}/{system_usage}", 2)
    + ",ROUND({invoiced_cost},2))"
)
_RECOVERED = exactly_rounded("{sales_volume}*ROUND({pga_rate}+{aca_rate},9)", 2)
_ACTIVITY = "{gas_cost}-{recovered}-{supplier_refunds}+{other_adjustments}"
_INTEREST = exactly_rounded("ROUND(2*{beginning}+" + _ACTIVITY + ",2)*{interest_rate}/2400", 2)
_ENDING = "ROUND({beginning}+" + _ACTIVITY + "+{interest},2)"
_INSTRUCTIONS = (
    "Fill in the shaded cells of the sheet “Ledger”. The other cells compute themselves.",
    "Every month needs its invoiced cost and its sales volume. Enter 0 where there is none.",
    "Give the system usage only where one system serves two states.",
    "The rates are those of your tariff on the first of each month. "
    "If you billed others, enter the rates that you billed.",
    "Enter supplier refunds as positive amounts. They lower the balance.",
    "A positive balance is owed to the utility. One in parentheses is owed to customers.",
    "Where a beginning balance or a rate is blank, the commission has none on record. Enter yours.",
    "Save the workbook as xlsx or ods, and upload it as your ledger.",
)


def blank_workbook(
    utility: str,
    divisions: Sequence[str],
    months: Sequence[date],
    *,
    opening: Mapping[str, Given],
    tariff: Sequence[TariffRate],
    interest_rates: Mapping[date, Decimal],
) -> bytes:
    """An xlsx workbook that `read_ledger` takes once it is filled in.

    `interest_rates` are percents by each quarter's first month. A balance or a rate that is not
    given is left blank, for the utility to enter.
    """
    title = f"{utility}: Actual Cost Adjustment account"
    book = Book(title)
    page = book.sheet("Ledger", [22, 10, *[15] * (len(_COLUMNS) - 2)])
    page.title(title)
    page.write([listed_months(months)])
    page.write()
    headings = [LEDGER[k].heading + (" (%)" if k == "interest_rate" else "") for k in _COLUMNS]
    page.headings(headings, range(2, len(_COLUMNS)), freeze=2)
    for division in divisions:
        audited = opening.get(division)
        beginning = Number(audited.value if audited else None, entry=not audited)
        for month in months:
            in_effect = rates_in_effect(tariff, division, month)
            rate = interest_rates.get(quarter_of(month))
            beginning = _write_month(page, division, month, beginning, in_effect, rate)
        page.write()

    notes = book.sheet("Instructions", [120])
    notes.title("How to fill in the ledger")
    for line in _INSTRUCTIONS:
        notes.write([line])
    return book.close()


def _write_month(
    page: Page,
    division: str,
    month: date,
    beginning: Number,
    in_effect: list[TariffRate],
    rate: Decimal | None,
) -> Number:
    """Returns the next month's beginning balance."""
    at = {key: f"{column_letter(number)}{page.row}" for number, key in enumerate(_COLUMNS, 1)}
    nothing = Decimal(0)
    balance = beginning.value or nothing
    interest = cents(balance * (rate or nothing) / 1200)
    cells = {
        "beginning": beginning,
        "gas_cost": Number(nothing, formula=_GAS_COST.format(**at)),
        "recovered": Number(nothing, formula=_RECOVERED.format(**at)),
        "interest_rate": Number(rate, Unit.PERCENT, entry=rate is None),
        "interest": Number(interest, formula=_INTEREST.format(**at)),
        "ending": Number(balance + interest, formula=_ENDING.format(**at)),
    }
    for key in ("pga_rate", "aca_rate"):
        value = getattr(in_effect[0], key).value if in_effect else None
        cells[key] = Number(value, Unit.RATE, entry=value is None)
    for key in ("sales_volume", "system_usage"):
        cells[key] = Number(None, Unit.VOLUME, entry=True)
    page.write([division, month, *(cells.get(k, Number(None, entry=True)) for k in _COLUMNS[2:])])
    return Number(balance + interest, formula=at["ending"])
