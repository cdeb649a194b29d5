"""Billing determinants: the quantities billed to each class in a year, as the filer states them."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from common.spreadsheets import Answers, Column, Kind, Review, TableSpec, read_table, write_csv
from common.spreadsheets.text import quoted, words
from common.wording import listed
from filings.rates.bills.customers import rate_of
from filings.rates.effects.classes import ClassRates
from filings.rates.effects.shapes import Determinant
from ratemaking.billing import Basis, Charge
from ratemaking.billing.charges import A_DAY
from ratemaking.billing.wording import scope_words
from ratemaking.methods.inputs import LARGEST
from ratemaking.methods.measures import plural
from ratemaking.units import unit_in

MOST_ROWS = 5000
BILLS = "Bills"

_TABLE = TableSpec(
    "table of billing determinants",
    (
        Column("class", "Class", Kind.TEXT, aliases=("Customer class", "Rate class", "Schedule")),
        Column("name", "Determinant", Kind.TEXT, aliases=("Billing determinant", "Item")),
        Column(
            "quantity",
            "Annual quantity",
            Kind.NUMBER,
            aliases=("Quantity", "Billing units", "Units"),
            gaps=("",),
        ),
    ),
)


def determinant_of(charge: Charge) -> str:
    """Name what a charge is multiplied by. A minimum or a percentage has no determinant."""
    if charge.basis in (Basis.MINIMUM, Basis.PERCENT):
        return ""
    if charge.basis in (Basis.MONTHLY, Basis.DAILY):
        # The block of a fixed charge is the usage that it covers, and does not limit the charge.
        name, scope = BILLS if charge.basis == Basis.MONTHLY else "Days billed", scope_words(charge)
        return ", ".join([name, *scope[bool(charge.block) :]])
    unit = plural(charge.unit.removesuffix(A_DAY))
    if charge.basis == Basis.DEMAND:
        unit += "-days" if charge.unit.endswith(A_DAY) else "-months"
    name = f"{'Demand' if charge.basis == Basis.DEMAND else 'Usage'} in {unit}"
    return ", ".join([name, *scope_words(charge)])


def determinants_of(rates: ClassRates) -> list[str]:
    """List a class's determinants. Its bills and its whole usage give the average month."""
    units = [c.unit for c in rates.charges if c.basis == Basis.VOLUMETRIC]
    wholes = [BILLS, *(f"Usage in {plural(unit)}" for unit in units)]
    return list(dict.fromkeys([*wholes, *filter(None, map(determinant_of, rates.charges))]))


class Quantities:
    """Finds a class's determinants, however their names were spaced or capitalized."""

    def __init__(self, rows: Sequence[Determinant]) -> None:
        self._rows = {(_key(row.customer), _key(row.name)): row for row in rows}

    def __bool__(self) -> bool:
        return bool(self._rows)

    def find(self, rates: ClassRates, name: str) -> Determinant | None:
        return self._rows.get((_key(rates.name), _key(name)))

    def totals(self, rates: ClassRates) -> tuple[Decimal | None, ...]:
        """Give the class's bills, usage and demand, each if exactly one row states the whole."""
        rows = [
            (name, self.find(rates, name)) for name in determinants_of(rates) if "," not in name
        ]

        def only(start: str) -> Decimal | None:
            found = [r.quantity for n, r in rows if r and n.startswith(start) and "-days" not in n]
            return found[0] if len(found) == 1 else None

        return only(BILLS), only("Usage"), only("Demand")


def determinants_csv(classes: Sequence[ClassRates], known: Quantities) -> bytes:
    """Write the table that a letter needs, with any quantities that it already has."""
    rows = (
        (rates.name, name, row.quantity if (row := known.find(rates, name)) else "")
        for rates in classes
        for name in determinants_of(rates)
    )
    return write_csv(_TABLE.headings, rows)


def read_determinants(
    data: bytes, filename: str, classes: Sequence[ClassRates], answers: Answers | None = None
) -> tuple[list[Determinant], tuple[str, ...]]:
    """Read a table of determinants, with notes of what was passed over or interpreted.

    A row that no rate is charged on is refused.
    """
    table, review = read_table(data, filename, _TABLE, answers), Review(filename)
    wanted = {_key(rates.name): (rates.name, determinants_of(rates)) for rates in classes}
    found: dict[tuple[str, str], Determinant] = {}
    if len(table.rows) > MOST_ROWS:
        review.refuse(f"The table has more than {MOST_ROWS:,} rows.")
    if unit_in(heading := table.heading(table.rows[0], "quantity")):
        review.refuse(f"{quoted(heading)} names a unit. Use the unit that each determinant names.")
    for row in (row for row in table.rows[:MOST_ROWS] if "quantity" in row):
        customer, names = wanted.get(_key(row.text("class")), ("", []))
        name = next((each for each in names if _key(each) == _key(row.text("name"))), "")
        if not customer:
            known = listed(f"“{rates.name}”" for rates in classes)
            fault = f"{quoted(row.text('class'))} is not a class. The classes are {known}."
            review.refuse(fault, row.place("class"))
        elif not name:
            review.refuse(
                f"{quoted(row.text('name'))} is not a determinant of {customer}. Its determinants "
                f"are {listed(f'“{each}”' for each in names)}.",
                row.place("name"),
            )
        elif (customer, name) in found:
            review.refuse(f"{customer} has “{name}” twice. Keep one.", row.place("name"))
        elif not 0 <= (quantity := row.number("quantity")) < LARGEST:
            fault = "cannot be negative" if quantity < 0 else "is too large to be right"
            review.refuse(f"The quantity {fault}.", row.place("quantity"))
        else:
            found[customer, name] = Determinant(
                customer, name, quantity, row.place("quantity").cell
            )
    review.stop_if_refused()
    if not found:
        review.refuse("The table has no quantities. Fill in the column “Annual quantity”.")
    for rates in classes:
        _check_parts(rates, Quantities(list(found.values())), review)
    review.stop_if_refused()
    return list(found.values()), table.notes


def _check_parts(rates: ClassRates, known: Quantities, review: Review) -> None:
    """The parts of one charge cannot exceed the whole, or fall short of it if they cover it."""
    for charges in (rates.present, rates.proposed):
        parts: dict[tuple[object, str], dict[str, tuple[Charge, Decimal]]] = {}
        for charge in (each for each in charges if each.terms and each.basis != Basis.DEMAND):
            name = determinant_of(charge)
            if row := known.find(rates, name):
                key = rate_of(charge).family, name.partition(",")[0]
                parts.setdefault(key, {})[name] = charge, row.quantity
        for (_, name), own in parts.items():
            whole, added = known.find(rates, name), sum(quantity for _, quantity in own.values())
            # Each part may have been rounded to a whole unit.
            if not whole or abs(added - whole.quantity) <= len(own):
                continue
            if added > whole.quantity or _cover_all([charge for charge, _ in own.values()]):
                review.refuse(
                    f"The parts of “{name}” for {rates.name} add up to {added:,f}, which is "
                    f"{'more' if added > whole.quantity else 'less'} than the "
                    f"{whole.quantity:,f} in cell {whole.cell}."
                )
                return


def _cover_all(charges: Sequence[Charge]) -> bool:
    """Tell whether the blocks of each season take in all usage. Hours are not counted on."""
    if any(each.hours or each.basis != Basis.VOLUMETRIC for each in charges):
        return False
    for day in (date(2001, 1, 1) + timedelta(n) for n in range(365)):
        blocks = [each.block for each in charges if not each.season or day in each.season]
        if None in blocks:
            continue
        bounds = [bound for block in blocks if block for bound in block.bounds]
        starts, ends = {each.above for each in bounds}, {each.through for each in bounds}
        if len(bounds) != len(blocks) or starts ^ ends != {0, None}:
            return False
    return True


def _key(name: str) -> str:
    return " ".join(words(name))
