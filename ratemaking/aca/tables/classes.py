"""Makes one month of a ledger from its rows, and carries forward a balance that it leaves out."""

from dataclasses import fields, replace
from decimal import Decimal
from itertools import pairwise

from common.months import month_name
from common.spreadsheets import Review, Row, Table
from common.wording import listed
from ratemaking.aca.definitions import COST, Definition
from ratemaking.aca.inputs import ClassRow, LedgerMonth
from ratemaking.aca.tables.rows import LedgerRow, given
from ratemaking.steps import Given, Source

_RATES = ("pga_rate", "aca_rate", "billed_rate", "interest_rate")
_OF_THE_CLASS = ("sales_volume", "recovered", *_RATES)
_OF_THE_DIVISION = ("beginning", COST, "interest", "ending")
_FIELDS = {each.name for each in fields(LedgerMonth)}
_NOTHING = Decimal("0.00")


def ledger_month(
    table: Table,
    rows: list[Row],
    review: Review,
    *,
    previous: LedgerMonth | None = None,
    definition: Definition | None = None,
) -> LedgerMonth | None:
    """Build a month from its rows and the `previous` month, or return None if it is refused."""
    month, figures = rows[0].day("month"), [_figures(table, row) for row in rows]
    signs = {line.key: line.sign for line in (definition or Definition()).lines} | {"interest": 1}
    required = rows[0].required if isinstance(rows[0], LedgerRow) else _OF_THE_DIVISION
    lacking = [k for k in _OF_THE_DIVISION if k in required and not any(k in f for f in figures)]
    for key in lacking:
        review.refuse(
            f"No class has a value for {month_name(month)}. Enter one, or 0 if there is none.",
            rows[0].place(key),
        )
    if lacking:
        return None

    totals = figures[0]
    classes: tuple[ClassRow, ...] = ()
    if len(rows) > 1:
        _count_once(figures, rows, signs, review)
        totals = _totals(figures)
        classes = tuple(ClassRow(r.text("class"), f) for r, f in zip(rows, figures, strict=True))
    if not _carry_forward(totals, previous, signs, rows[0], review):
        return None
    found = LedgerMonth(
        month,
        customer_class="" if classes else rows[0].text("class"),
        classes=classes,
        lines={key: each for key, each in totals.items() if key not in _FIELDS},
        **{key: each for key, each in totals.items() if key in _FIELDS},
    )
    _mark(rows, totals, previous, signs)
    return found


def _figures(table: Table, row: Row) -> dict[str, Given]:
    keys = (key for key, value in row.values.items() if isinstance(value, Decimal))
    figures = {key: given(table, row, key) for key in keys}
    if not row.get("system_usage"):
        figures.pop("system_usage", None)
    return figures


def _totals(figures: list[dict[str, Given]]) -> dict[str, Given]:
    totals: dict[str, Given] = {}
    for key in dict.fromkeys(key for each in figures for key in each):
        parts = [each[key] for each in figures if key in each]
        if key not in _RATES:
            cells = listed(part.source.cell for part in parts)
            total = sum((part.value for part in parts), Decimal(0))
            totals[key] = Given(total, replace(parts[0].source, cell=cells))
        elif _is_repeated(figures, key):
            totals[key] = parts[0]
    return totals


def _movement(figures: dict[str, Given], signs: dict[str, int]) -> Decimal:
    return sum(
        (sign * figures[key].value for key, sign in signs.items() if key in figures), _NOTHING
    )


def _carry_forward(
    totals: dict[str, Given],
    previous: LedgerMonth | None,
    signs: dict[str, int],
    row: Row,
    review: Review,
) -> bool:
    """Supply the balances that the month does not state. Returns whether that was possible."""
    cost = totals[COST].source

    def worked_out(value: Decimal, how: str) -> Given:
        return Given(value, Source(cost.file, cost.sheet, citation=how))

    totals.setdefault("interest", worked_out(_NOTHING, "the ledger records no interest"))
    moved = _movement(totals, signs)
    if "beginning" not in totals:
        if previous:
            ending = previous.ending
            how = f"the ending balance of {month_name(previous.month)}, carried forward"
            totals["beginning"] = Given(ending.value, replace(ending.source, citation=how))
        elif "ending" in totals:
            how = "the first month's ending balance, less that month's entries"
            totals["beginning"] = worked_out(totals["ending"].value - moved, how)
            review.note(
                f"The ledger gives no opening balance, so it was taken as {how}.",
                row.place("ending"),
            )
        else:
            review.refuse(
                "The ledger has no opening balance. Enter it in a “Beginning balance” column "
                "beside the first month, even if it is 0.",
                row.places.get("beginning") or row.place("month"),
            )
            return False
    if "ending" not in totals:
        how = "the beginning balance with the month's entries, since the ledger shows no balance"
        totals["ending"] = worked_out(totals["beginning"].value + moved, how)
    return True


def _mark(
    rows: list[Row], totals: dict[str, Given], previous: LedgerMonth | None, signs: dict[str, int]
) -> None:
    """Tell each of the month's lines whether it foots, for the page that shows the sheet."""
    beginning, ending = totals["beginning"], totals["ending"]
    outcome, foots = ("Foots", True) if ending.source.cell else ("Carried forward", None)
    if beginning.value + _movement(totals, signs) != ending.value:
        outcome, foots = "Does not foot", False
    elif previous and previous.ending.value != beginning.value:
        outcome, foots = "Does not carry forward", False
    for row in rows:
        if isinstance(row, LedgerRow) and row.entry:
            row.entry.outcome, row.entry.foots = outcome, foots


def _count_once(
    figures: list[dict[str, Given]], rows: list[Row], signs: dict[str, int], review: Review
) -> None:
    """Remove what the rows only repeat of one another, so that the rest can be added up."""
    repeated = {key for key in figures[0] if _is_repeated(figures, key)}
    once = repeated.difference(_OF_THE_CLASS)
    signs = signs | {"beginning": 1, "ending": -1}

    def misfooting(single: set[str]) -> Decimal:
        others = ({k: v for k, v in each.items() if k not in single} for each in figures[1:])
        return abs(sum((_movement(each, signs) for each in (figures[0], *others)), _NOTHING))

    # Classes with equal accounts of their own look the same, but foot only when added up.
    has_both = all(any(key in each for each in figures) for key in ("beginning", "ending"))
    if (
        misfooting(once) < misfooting(set())
        if {"beginning", "ending"} <= once
        else not has_both and COST in once
    ):
        message = (
            "Figures that are repeated for every class were treated as the division's and counted "
            "once."
        )
        review.note(message, rows[1].place("beginning"))
    else:
        once = repeated & {"system_usage", "invoiced_cost"} if "system_usage" in repeated else set()
        if all(_runs_on(*pair) for pair in pairwise(figures)):
            for earlier, later in pairwise(figures):
                del earlier["ending"], later["beginning"]
            message = "The balance runs on from one class's row to the next."
            review.note(message, rows[1].place("beginning"))
    for each in figures[1:]:
        for key in once:
            del each[key]


def _is_repeated(figures: list[dict[str, Given]], key: str) -> bool:
    return all(key in each for each in figures) and len({f[key].value for f in figures}) == 1


def _runs_on(earlier: dict[str, Given], later: dict[str, Given]) -> bool:
    ending, beginning = earlier.get("ending"), later.get("beginning")
    return bool(ending and beginning and ending.value and ending.value == beginning.value)
