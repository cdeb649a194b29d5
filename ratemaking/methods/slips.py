"""Detects figures that appear to be in a different unit from the last filing's."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ratemaking.methods.inputs import Figure, Rows
from ratemaking.methods.method import Method
from ratemaking.methods.reading import Record, read_inputs
from ratemaking.steps import Unit

# Prices and volumes move between filings, so a tenfold error rarely gives exactly ten.
_SUSPECT_RATIO = 5
_LIKELY_CAUSES = {
    (Unit.VOLUME, 1): "MMBtu or Mcf for therms or CCF",
    (Unit.RATE, 1): "a price per MMBtu or Mcf for one per therm or CCF",
    (Unit.RATE, 2): "cents for dollars",
    (Unit.MONEY, 2): "cents for dollars",
    (Unit.MONEY, 3): "thousands of dollars for dollars",
    (Unit.PERCENT, 2): "a fraction for a percentage",
}


@dataclass(frozen=True)
class Slip:
    key: str
    message: str


def slips(method: Method, data: object, last: object) -> list[Slip]:
    """List the inputs that are far out of scale with the last filing's. Both sets must be valid."""
    now, then = (read_inputs(method.inputs, each, {}) for each in (data, last))
    found: list[Slip] = []
    for item in method.inputs:
        if isinstance(item, Rows):
            found += _in_table(item, now.tables[item.key], then.tables[item.key])
        elif isinstance(item, Figure):
            new, old = _typical(item, [now]), _typical(item, [then])
            if words := out_of_scale(item, new, old) or _fell_to_zero(item, new, old):
                found.append(Slip(item.key, f"{method.full_label(item)} {words}"))
    return found


def _in_table(table: Rows, now: list[Record], then: list[Record]) -> Iterator[Slip]:
    """Give one warning for a column that is out of scale, or else one for each such row."""
    earlier = {table.name_of(row.values): row for row in then}
    names = [table.name_of(row.values) for row in now]
    if earlier.keys() >= set(names):  # Classes differ in size, so like is compared with like.
        then = [earlier[name] for name in names]
    for column in (column for column in table.columns if isinstance(column, Figure)):
        if words := out_of_scale(column, _typical(column, now), _typical(column, then)):
            yield Slip(table.key, f"In “{table.label}”, the typical {column.label.lower()} {words}")
            continue
        for row in now:
            name, value = table.name_of(row.values), _typical(column, [row])
            peers = [earlier[name]] if name in earlier else then
            sizes = [size for peer in peers if (size := _typical(column, [peer]))]
            nearest = min(sizes, key=lambda size: abs(abs(size) - abs(value)), default=Decimal(0))
            if words := out_of_scale(column, value, nearest):
                yield Slip(table.key, f"{column.label} for {name} {words}")


def _typical(item: Figure, records: list[Record]) -> Decimal:
    values = (record.values.get(item.key) for record in records)
    figures = sorted((value for value in values if isinstance(value, Decimal) and value), key=abs)
    return figures[len(figures) // 2] if figures else Decimal(0)


def _fell_to_zero(item: Figure, new: Decimal, old: Decimal) -> str:
    """A balance may well clear, but a price seldom does."""
    if new or not old or item.measure.unit is not Unit.RATE:
        return ""
    return f"is zero, where the last filing had {item.written(old)}. Check that this is meant."


def out_of_scale(item: Figure, new: Decimal, old: Decimal, whose: str = "the last filing's") -> str:
    """Word a warning, to follow the figure's name, if two figures differ fivefold or more."""
    if not new or not old:
        return ""
    ratio = max(abs(new / old), abs(old / new))
    if ratio < _SUSPECT_RATIO:
        return ""
    power = round(ratio.log10())
    size = "larger" if abs(new) > abs(old) else "smaller"
    cause = _LIKELY_CAUSES.get((item.measure.unit, power), "a misplaced decimal point")
    times = round(ratio, -ratio.adjusted())
    return (
        f"is {item.written(new)}, about {times:,f} times {size} than {whose} "
        f"{item.written(old)}. Check its unit: this could be {cause}."
    )
