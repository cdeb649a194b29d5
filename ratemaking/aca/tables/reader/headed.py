"""Reads a run by its headings alone: it has no running balance, or the filer confirms them."""

import numpy as np

from common.spreadsheets.text import quoted
from common.wording import listed
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.balances import Months
from ratemaking.aca.tables.reader.footing import may_move_balance
from ratemaking.aca.tables.reader.hints import OF_ROLE, Hint, is_total
from ratemaking.aca.tables.reader.parts import parts_of
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Run, Series
from ratemaking.aca.tables.reader.sums import is_most
from ratemaking.aca.tables.reader.terms import INTEREST, signs_of, suggested_line, usual_sign

_TOLERANCE = 0.025
_HEADINGS_SHOWN = 20


def has_running_balance(run: Run) -> bool:
    months = Months(run, together=run.by_class)
    balances = run.hinted(Hint.BEGINNING, Hint.ENDING)
    return any(months.is_filled(each) and each.filled > 1 for each in balances)


def as_headed(run: Run, definition: Definition, asker: Asker) -> Reading:
    """Give each column the role that its heading suggests, and ask the filer about any doubt."""
    reading = Reading(run, tolerance=_TOLERANCE)
    for role in ("beginning", "ending"):
        if columns := [
            each for each in run.named(role) or run.hinted(OF_ROLE[role]) if each.filled
        ]:
            # Where the balance is shown before interest and after, the later one is the month's.
            reading.add(role, Use(columns[-1], columns[-1].heading.given_sign or 1))
    for line in signs_of(definition):
        columns = [each for each in reading.unused if suggested_line(each, definition) == line]
        columns = _counted_once([c for c in columns if not reading.total_of(c)], reading, asker)
        together = -1 if sum(each.vector.sum() for each in columns) < 0 else 1
        for each in columns:
            sign = together if line in (COST, RECOVERED) else usual_sign(each, line, definition)
            reading.add(
                line, Use(each, each.heading.given_sign or (1 if asker.as_headed else sign))
            )
        if (
            len(columns) > 1
            and not asker.as_headed
            and (totals := [c for c in columns if is_total(c.heading.text)])
        ):
            for each in (c for c in columns if not c.heading.given_role):
                why = f"{totals[0]} is not the sum of the other columns like it."
                asker.which_role(each, [asker.spec[line]], why)
    return reading


def _counted_once(columns: list[Series], reading: Reading, asker: Asker) -> list[Series]:
    """Leave out a total's parts, a second copy of a column, and the invoices behind a cost."""
    given = [each for each in columns if each.heading.given_role]
    kept = [each for each in columns if each.hint is not Hint.INVOICED] or columns
    for each in sorted(kept, key=lambda series: not is_total(series.heading.text)):
        if each not in kept:
            continue
        pool = [
            other for other in reading.unused if other not in given and not reading.total_of(other)
        ]
        parts = parts_of(each, pool, _TOLERANCE)
        if parts and (is_total(each.heading.text) or all(part.sign > 0 for part in parts)):
            reading.parts[each] = parts
        copies = [
            o for o in pool if o is not each and each.active and np.allclose(o.vector, each.vector)
        ]
        kept = [other for other in kept if other not in copies and not reading.total_of(other)]
    named = [each for each in kept if each.named]
    if asker.as_headed and named:
        return given or sorted(named, key=lambda series: not is_total(series.heading.text))[:1]
    return kept


def require_lines(reading: Reading, definition: Definition, asker: Asker) -> bool:
    """Tell whether the reading has a cost and recoveries. If not, ask which columns hold them."""
    missing = [line for line in (COST, RECOVERED) if not reading[line]]
    ask_for(
        missing,
        [each for each in reading.unused if may_move_balance(each, definition)],
        reading,
        asker,
    )
    return not missing


def ask_for(roles: list[str], candidates: list[Series], reading: Reading, asker: Asker) -> None:
    """Refuse a run that lacks these roles, and ask of each candidate whether it has one."""
    run = reading.run
    noun = "row" if run.entries[0].record.block.across else "column"
    headings = list(run.entries[0].record.block.headings.values())[:_HEADINGS_SHOWN]
    for role in roles:
        asker.review.refuse(
            f"The ledger has no {quoted(asker.spec[role].heading)} {noun} among "
            f"{listed(map(quoted, headings))}. Add it, or give that heading to the {noun} that "
            "contains those figures.",
            run.place,
        )
    unknown = [each for each in candidates if not each.named]
    for each in unknown if roles else []:
        either = " or ".join(quoted(asker.spec[role].heading) for role in roles)
        why = f"If it is {either}, give it that heading."
        asker.which_role(each, [asker.spec[role] for role in roles], why)


def ask_about_the_rest(reading: Reading, definition: Definition, asker: Asker) -> None:
    """Ask about each unused column of amounts, since no balance shows whether it belongs."""
    net = reading.vector(COST) - reading.vector(RECOVERED)
    signs = signs_of(definition)
    moved = sum((reading.vector(line) * sign for line, sign in signs.items()), np.zeros(1))
    derived = (
        net,
        moved,
        moved - reading.vector(INTEREST),
        reading.vector(COST),
        reading.vector(RECOVERED),
    )
    for each in reading.unused:
        if not may_move_balance(each, definition) or reading.total_of(each):
            continue
        is_derived = any(
            is_most(np.abs(np.abs(d) - np.abs(each.vector)) <= _TOLERANCE) for d in derived
        )
        if not is_derived and each.hint in (Hint.NONE, Hint.NET):
            why = "The ledger has no running balance to show whether it belongs in the account."
            asker.which_role(each, [asker.spec[line] for line in signs], why)
