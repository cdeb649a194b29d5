"""Tables that compare a filing with earlier ones, and show its bill impacts by class."""

from contextlib import suppress
from dataclasses import replace

from common.wording import long_date
from filings.rates.entered import Entered
from filings.rates.fields import label_with_unit
from filings.rates.models import RateFiling
from filings.rates.outcomes import Precedent, Proposal
from filings.rates.workpapers import Cell, Grid
from ratemaking.methods.inputs import Input, Rows, Unusable

# With the filing's own, three forecasts of the same months are enough to show a trend.
_EARLIER_TABLES = 2


def beside_earlier(filing: RateFiling, proposal: Proposal) -> Grid | None:
    """Tabulate the method's recalled figures for this filing and up to four before it."""
    items = [item for item in filing.method.recalled if isinstance(item, Input)]
    filings = _oldest_first(filing, proposal)
    if not items or len(filings) < 2:
        return None
    rows = [
        (
            label_with_unit(item),
            [Cell(_written(item, each.figures.text(item.key))) for each in filings],
        )
        for item in items
    ]
    headings = ["Effective", *(long_date(each.effective_on) for each in filings)]
    note = "; ".join(f"{long_date(each.effective_on)}: {each.citation}" for each in filings[:-1])
    filled = [(name, cells) for name, cells in rows if any(cell.text for cell in cells)]
    return Grid(
        "Comparison with earlier filings", headings, filled, f"Sources, by effective date. {note}."
    )


def tables_beside_earlier(filing: RateFiling, proposal: Proposal) -> list[Grid]:
    """Compare each recalled table, such as a price strip, with those of recent filings."""
    grids = []
    for table in filing.method.recalled:
        if not isinstance(table, Rows):
            continue
        name, figure = table.columns
        filings = [each for each in _oldest_first(filing, proposal) if each.figures.rows(table.key)]
        columns = {
            f"For {long_date(each.effective_on)}": {
                name.read(row[name.key]): row[figure.key] for row in each.figures.rows(table.key)
            }
            for each in filings[-_EARLIER_TABLES - 1 :]
        }
        rows = [
            (
                name.written(key),
                [Cell(_written(figure, each.get(key, ""))) for each in columns.values()],
            )
            for key in sorted(list(columns.values())[-1], key=str)
        ]
        grids.append(
            Grid(label_with_unit(replace(figure, label=table.label)), [name.label, *columns], rows)
        )
    return grids


def class_ranges(proposal: Proposal) -> Grid | None:
    """Tabulate each class's range of bill impacts, if the filing states typical customers."""
    if not proposal.by_class:
        return None
    ends: dict[str, list[str]] = {}
    for output in proposal.by_class.outputs:
        ends.setdefault(output.path[1], []).append(output.written)
    rows = [(name, [Cell(" to ".join(dict.fromkeys(both)))]) for name, both in ends.items()]
    note = "Each range runs between a small and a large customer, as stated by the utility."
    return Grid("Bill impacts by class", ["Class", "Change in the annual bill"], rows, note)


def _oldest_first(filing: RateFiling, proposal: Proposal) -> list[Precedent]:
    own = Entered({**filing.entered.inputs, **proposal.result.plain_outputs})
    return [*reversed(proposal.earlier), Precedent(filing.effective_on, own, "")]


def _written(item: Input, text: str) -> str:
    with suppress(Unusable):
        return item.written(item.read(text))
    return text
