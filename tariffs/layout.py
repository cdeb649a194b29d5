"""A sheet as pages and PDFs show it: paragraphs and tables of rates, with their margin symbols."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import groupby

from common.months import month_name
from tariffs.grid import Grid, Riders, grid_of, plan_in, with_rider
from tariffs.models import Book, Rate, Revision
from tariffs.prose import as_html, paragraphs, rates_placed_by


@dataclass(frozen=True)
class Row:
    label: str
    # None where the row stands for a rate that this revision drops.
    rate: Rate | None
    key: str = ""
    mark: str = ""
    is_total: bool = False


@dataclass(frozen=True)
class Block:
    """A paragraph, a table of rates under a heading, or the place of a paragraph that is gone."""

    html: str = ""
    key: str = ""
    mark: str = ""
    heading: str = ""
    rows: list[Row] = field(default_factory=list)
    # Where there is one, it shows the rates of `rows`.
    grid: Grid | None = None

    @property
    def shows_rates(self) -> bool:
        return any(row.rate for row in self.rows)


@dataclass(frozen=True)
class Layout:
    revision: Revision
    book: Book
    blocks: list[Block]

    @property
    def legend(self) -> list[tuple[str, str]]:
        used = {block.mark for block in self.blocks}
        used |= {row.mark for block in self.blocks for row in block.rows}
        return [each for each in self.book.rules.symbols.legend.items() if each[0] in used]

    @property
    def has_grid(self) -> bool:
        return any(block.grid for block in self.blocks)

    @property
    def title(self) -> str:
        """Return the sheet's title, which includes its position only under serial numbering."""
        sheet = self.revision.sheet
        return str(sheet if self.book.is_serial else sheet.schedule)

    # A draft has no copy of its own of the book's headings.

    @property
    def company(self) -> str:
        return self.revision.amendment.company or self.book.utility.name

    @property
    def designation(self) -> str:
        return self.revision.amendment.designation or self.book.designation

    @property
    def issuer(self) -> str:
        amendment = self.revision.amendment
        return amendment.issuer if amendment.sequence else self.book.issuer


def laid_out(book: Book, revision: Revision, riders: Riders = Riders.ITEMIZED) -> Layout:
    """Arrange a revision's paragraphs, rates and margin symbols for a page or a PDF."""
    marks, base = revision.marks, revision.based_on
    dropped = [rate for rate in (base.rates if base else []) if marks.get(f"x{rate.pk}")]
    unplaced = [
        r for r in (*revision.rates, *dropped) if not (r.rider and riders == Riders.LEFT_OUT)
    ]
    parts = paragraphs(revision.text)
    named = {rates_placed_by(part) for part in parts}
    gone = _gone(revision, parts)
    blocks = gone.get(-1, [])
    for n, part in enumerate(parts):
        if plan := plan_in(part):
            here = [rate for rate in unplaced if _belongs(rate, "", named)]
            grid = grid_of(plan, [rate for rate in here if rate not in dropped], marks, riders)
            if grid.sections:
                blocks.append(_gridded(grid, f"p{n}", marks))
            unplaced = [rate for rate in unplaced if rate not in here]
            blocks += _tables([rate for rate in here if rate not in grid.placed], dropped, marks)
        elif (component := rates_placed_by(part)) is None:
            blocks.append(Block(as_html(part), f"p{n}", marks.get(f"p{n}", "")))
        else:
            here = [rate for rate in unplaced if _belongs(rate, component, named)]
            unplaced = [rate for rate in unplaced if rate not in here]
            blocks += _tables(here, dropped, marks)
        blocks += gone.get(n, [])
    return Layout(revision, book, blocks + _tables(unplaced, dropped, marks))


def row_label(rate: Rate, beside: Sequence[Rate] = ()) -> tuple[str, str]:
    """Give the heading of a rate's table, and the label of its row among the rates `beside` it."""
    if rate.flow_month:
        return f"{rate}, {rate.per}", month_name(rate.flow_month)
    units = {r.unit for r in beside if r.block and r.unit and rate.payer.includes(r.payer)}
    unit = units.pop() if len(units) == 1 else ""
    return rate.applies_to, f"{rate.name}, {rate.terms_with(unit)}"


def rung(rate: Rate) -> tuple[str, str, list[Decimal]]:
    """Give a rate's place among the seasons, periods and blocks of its charge."""
    block = rate.charge.block
    return rate.season, rate.hours, [each.above for each in block.bounds] if block else []


def _in_sets(rates: Sequence[Rate]) -> list[Rate]:
    """Bring each charge's blocks together, lowest first, in whatever order they were typed."""
    firsts: dict[object, int] = {}

    def place(n: int) -> tuple[int, int, list[Decimal]]:
        if not (rate := rates[n]).scope:
            return n, n, []
        charge = rate.payer, rate.family
        season, hours, floors = rung(rate)
        return firsts.setdefault(charge, n), firsts.setdefault((charge, season, hours), n), floors

    return [rates[n] for n in sorted(range(len(rates)), key=place)]


def _belongs(rate: Rate, component: str, named: set[str | None]) -> bool:
    own = {rate.component.casefold(), rate.series.component}
    return component in own if component else own.isdisjoint(named)


def _gridded(grid: Grid, key: str, marks: dict[str, str]) -> Block:
    rows = [Row(f"{r}, {r.terms}", r, f"r{r.pk}", marks.get(f"r{r.pk}", "")) for r in grid.placed]
    return Block(key=key, mark=marks.get(key, ""), rows=rows, grid=grid)


def _gone(revision: Revision, parts: list[str]) -> dict[int, list[Block]]:
    """Each paragraph that is gone, by the last paragraph before it that stays."""
    gone: dict[int, list[Block]] = {}
    after = -1
    for n, old in enumerate(paragraphs(revision.based_on.text) if revision.based_on else []):
        if old in parts:
            after = parts.index(old)
        elif mark := revision.marks.get(f"d{n}"):
            gone.setdefault(after, []).append(Block(key=f"d{n}", mark=mark))
    return gone


def _tables(rates: Sequence[Rate], dropped: Sequence[Rate], marks: dict[str, str]) -> list[Block]:
    tables: dict[str, list[Row]] = {}
    bases = {rate.key: rate for rate in rates if not rate.rider and rate not in dropped}
    divisions = list(dict.fromkeys(rate.division_id for rate in rates))
    for rate in sorted(_in_sets(rates), key=lambda rate: divisions.index(rate.division_id)):
        heading, label = row_label(rate, rates if rate.block else ())
        rows = tables.setdefault(heading, [])
        key = f"{'x' if rate in dropped else 'r'}{rate.pk}"
        row = Row(label, None if rate in dropped else rate, key, marks.get(key, ""))
        rows.insert(0 if rate.flow_month and not row.rate else len(rows), row)
        base = bases.get((rate.series._replace(rider=False), rate.flow_month))
        if rate.rider and row.rate and base and base.unit == rate.unit:
            billed = with_rider(base, rate)
            label = ", ".join(filter(None, (f"{base.name} with its rider", base.scope, base.per)))
            rows.append(Row(label, billed, is_total=True))
    return _by_charge([Block(heading=heading, rows=rows) for heading, rows in tables.items()])


def _by_charge(tables: Sequence[Block]) -> list[Block]:
    """Classes in a row that each have only the same one charge share a table under its name."""

    def only_charge(table: Block) -> str:
        row, *others = table.rows
        return (
            row.label
            if table.heading and not others and row.rate and not row.rate.flow_month
            else ""
        )

    blocks = []
    for charge, group in groupby(tables, only_charge):
        run = list(group)
        if charge and len(run) > 1:
            rows = [replace(table.rows[0], label=table.heading) for table in run]
            run = [Block(heading=charge, rows=rows)]
        blocks += run
    return blocks
