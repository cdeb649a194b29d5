"""A ledger for a utility to fill in, with what the commission already knows in its place."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from common.months import quarter_of
from common.spreadsheets.grid import column_letter
from common.wording import listed, listed_months
from ratemaking.aca import formulas
from ratemaking.aca.billing import rates_in_effect
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.explanations import in_sentence, interest_rule
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.interest_rates import prescribed_rate
from ratemaking.aca.results import TENNESSEE, account_title
from ratemaking.rollforward import Figure, RollForward
from ratemaking.steps import Given, Step, Unit
from ratemaking.terms import Term, to_places
from ratemaking.workbooks.book import Book, Number
from ratemaking.workbooks.live import Cell, live_formula

_NAMES = ("division", "account", "month")
_UNITS = {
    **dict.fromkeys(("sales_volume", "system_usage"), Unit.VOLUME),
    **dict.fromkeys(("pga_rate", "aca_rate"), Unit.RATE),
    "interest_rate": Unit.PERCENT,
}
_MOST_TYPED_PLACES = 9


def blank_workbook(
    utility: str,
    divisions: Sequence[str],
    months: Sequence[date],
    *,
    opening: Mapping[str, Given],
    tariff: Sequence[TariffRate],
    interest_rates: Mapping[date, Decimal],
    definition: Definition | None = None,
    prime: Mapping[date, Decimal] | None = None,
) -> bytes:
    """Make an xlsx workbook that `read_ledger` takes once it is filled in.

    `opening` is by each account's title. `interest_rates` are percents by each quarter's first
    month, and `prime` by month; the definition's basis says which is used, if either. A balance
    or a rate that is not given is left blank, for the utility to enter.
    """
    definition = definition or TENNESSEE
    known = {
        "quarterly_prime": {m: interest_rates.get(quarter_of(m)) for m in months},
        "monthly_prime": {m: (prime or {}).get(m) for m in months},
    }.get(definition.interest.basis) or {m: prescribed_rate(definition.interest, m) for m in months}
    headings = _headings(definition)
    names = [key for key in headings if key in _NAMES]
    title = f"{utility}: {definition.words.name} account"
    book = Book(title)
    page = book.sheet(
        "Ledger", [*[22, 16][: len(names) - 1], 10, *[15] * (len(headings) - len(names))]
    )
    page.title(title)
    page.write([listed_months(months)])
    page.write()
    page.headings(list(headings.values()), range(len(names), len(headings)), freeze=len(names))
    for division in divisions:
        for name in [each.name for each in definition.accounts] or [""]:
            audited = opening.get(account_title(division, name))
            beginning = Number(audited.value if audited else None, entry=not audited)
            account = _Account(definition, list(headings), beginning)
            for month in months:
                in_effect = rates_in_effect(tariff, division, month, account=name)
                cells = account.month(page.row, month, in_effect, known[month])
                page.write([division, *filter(None, [name]), month, *cells])
            page.write()

    notes = book.sheet("Instructions", [120])
    notes.title("How to fill in the ledger")
    for line in _instructions(definition):
        notes.write([line], text_wrap=True)
    return book.close()


def _cost_is_computed(definition: Definition) -> bool:
    """The invoiced cost gives the cost line only where invoices support that line and no other."""
    return [line.key for line in definition.lines if line.invoiced] == [COST]


def _headings(definition: Definition) -> dict[str, str]:
    labels, words, unit = definition.line_labels, definition.words, definition.factor.unit
    headings = {
        "division": "Division",
        "account": "Account",
        "month": "Month",
        "beginning": labels["beginning"],
        "invoiced_cost": "Invoiced cost",
        "sales_volume": f"Sales volume ({unit})" if unit else "Sales volume",
        "system_usage": "System usage",
        COST: labels[COST],
        "pga_rate": f"{words.cost_rate} rate billed",
        "aca_rate": f"{words.factor} rate billed",
        RECOVERED: labels[RECOVERED],
        **{line.key: line.label for line in definition.lines},
        "interest_rate": "Interest rate (%)",
        "interest": labels["interest"],
        "ending": labels["ending"],
    }
    unused = [
        *([] if definition.accounts else ["account"]),
        *([] if _cost_is_computed(definition) else ["invoiced_cost", "system_usage"]),
        *([] if definition.interest.accrues else ["interest_rate", "interest"]),
    ]
    return {key: heading for key, heading in headings.items() if key not in unused}


def _instructions(definition: Definition) -> Iterator[str]:
    yield "Fill in the shaded cells of the sheet “Ledger”. The other cells are calculated for you."
    computed = _cost_is_computed(definition)
    cost = "invoiced cost" if computed else in_sentence(definition.line(COST).label)
    yield f"Every month needs its {cost} and its sales volume. Enter 0 where there is none."
    if definition.accounts:
        yield "Each sub-account has its own rows. Enter only its own cost, sales and rates in them."
    if computed:
        yield "Enter the system usage only if one system serves two states."
    yield (
        "The rates are those of your tariff on the first of each month. "
        "If you billed different rates, enter the rates that you billed."
    )
    credits = [each for each in definition.lines if each.sign < 0 and each.key != RECOVERED]
    if credits:
        names = listed(in_sentence(line.label) for line in credits)
        yield f"Enter {names} as positive amounts. They lower the balance."
    if rule := interest_rule(definition.interest):
        yield rule
    yield "A positive balance is owed to the utility. One in parentheses is owed to customers."
    yield (
        "Where a beginning balance or a rate is blank, the commission has none on record. "
        "Enter the figure from your own records."
    )
    yield "Save the workbook as xlsx or ods, and upload it as your ledger."


@dataclass
class _Account:
    """Writes an account's rows. Its cells are terms, so the audit's arithmetic runs on them."""

    definition: Definition
    columns: list[str]
    beginning: Number
    _cells: dict[str, Cell] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._account = RollForward(self.definition.interest.compounding)

    def month(
        self, row: int, month: date, in_effect: list[TariffRate], rate: Decimal | None
    ) -> list[Number]:
        """Make the figures of the next month, which goes in `row`."""
        known = {"interest_rate": rate}
        for key in ("pga_rate", "aca_rate"):
            given = getattr(in_effect[0], key) if in_effect else None
            known[key] = given.value if given else None
        numbers = {
            key: Number(known.get(key), _UNITS.get(key, Unit.MONEY), entry=known.get(key) is None)
            for key in self.columns
            if key not in _NAMES
        } | {"beginning": self.beginning}

        def cell(key: str) -> Term:
            return self._term(key, row, numbers[key].value or Decimal(0))

        def keep(figure: Figure, term: Term) -> Term:
            if figure not in numbers:
                return term
            numbers[figure] = self._number(term)
            return cell(figure)

        if "invoiced_cost" in numbers:
            # Any usage will do here, since the formula divides only by one that has been entered.
            usage, invoiced = self._term("system_usage", row, Decimal(1)), cell("invoiced_cost")
            share = self._number(formulas.state_share(invoiced, cell("sales_volume"), usage))
            choice = f"IF(N({usage.step.key})>0,{share.formula},ROUND({invoiced.step.key},2))"
            numbers[COST] = Number(share.value, formula=choice)
        billed = map(cell, ("sales_volume", "pga_rate", "aca_rate"))
        numbers[RECOVERED] = self._number(formulas.recovery(*billed))
        plus, minus = (
            [cell(line.key) for line in self.definition.lines if line.sign == sign]
            for sign in (1, -1)
        )
        annual = cell("interest_rate") if "interest_rate" in numbers else None
        ending = self._account.month(
            month, cell("beginning"), plus, minus, rate=annual, keep=keep
        ).ending.step
        self.beginning = Number(ending.value, formula=ending.key)
        return list(numbers.values())

    def _term(self, key: str, row: int, value: Decimal) -> Term:
        unit, column = _UNITS.get(key, Unit.MONEY), column_letter(self.columns.index(key) + 1)
        places = 2 if unit is Unit.MONEY else _MOST_TYPED_PLACES
        self._cells[f"{column}{row}"] = Cell(column, row, places, unit is Unit.PERCENT)
        return Term.of(Step(f"{column}{row}", key, value, unit))

    def _number(self, term: Term) -> Number:
        cells = [self._cells[step.key] for step in term.steps]
        return Number(to_places(term.value, 2), formula=live_formula(term.formula, cells, 2))
