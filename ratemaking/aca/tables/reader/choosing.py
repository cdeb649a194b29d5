"""Chooses among the readings that foot, and asks where the arithmetic does not decide."""

import numpy as np

from common.wording import listed
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.billing import (
    best_billing,
    bills_at_a_rate,
    sales_columns,
    volume_of,
)
from ratemaking.aca.tables.reader.footing import Footing
from ratemaking.aca.tables.reader.hints import Hint, is_total
from ratemaking.aca.tables.reader.occasional import settle_occasional
from ratemaking.aca.tables.reader.parts import parts_of
from ratemaking.aca.tables.reader.reading import Reading
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.aca.tables.reader.sums import is_most
from ratemaking.aca.tables.reader.terms import INTEREST


def choose(found: list[Footing], definition: Definition, asker: Asker) -> Reading:
    """Choose the best reading. If another fits as well and gives other figures, ask the filer."""
    equals = [each for each in found if each.standing == found[0].standing]
    if len({each.reading.orientation for each in equals}) > 1:
        equals = [each for each in equals if _is_billed(each, definition)] or equals
    best = equals[0]
    reading = best.reading
    for line in (COST, RECOVERED):
        for use in reading[line]:
            if parts := parts_of(use.series, reading.unused, reading.tolerance):
                reading.parts[use.series] = parts
    for rival in equals[1:]:
        if is_most(rival.fits) and _differ(best, rival) and _ask_between(best, rival, asker):
            return reading
    for series in reading.run.series:
        _check_displaced(series, reading, asker)
        if not reading.total_of(series):
            settle_occasional(series, best, asker)
    return reading


def _is_billed(footing: Footing, definition: Definition) -> bool:
    """Whether its recoveries are sales times rates. A cost may be a volume times one price too."""
    reading = footing.reading
    if billing := best_billing(reading, definition):
        return len(billing.rates) > 1 or billing.sales[0].hint is Hint.SALES
    sales = map(volume_of, sales_columns(reading, only_likely=True))
    return any(bills_at_a_rate(each, reading.vector(RECOVERED)) for each in sales)


def _differ(one: Footing, other: Footing) -> bool:
    tolerance = 2 * one.reading.tolerance
    if _columns(one, COST) == _columns(other, COST) and _is_mirror(one, other):
        return False
    endings = one.reading.vector("ending") - other.reading.vector("ending")
    return bool(max(np.abs(endings).max(), np.abs(one.movement - other.movement).max()) > tolerance)


def _is_mirror(one: Footing, other: Footing) -> bool:
    """Where cost and recoveries are equal, the months foot with either sign of the balance."""
    same = _columns(one, RECOVERED) == _columns(other, RECOVERED)
    return same and one.reading.orientation > other.reading.orientation


def _columns(footing: Footing, role: str) -> list[Series]:
    return [use.series for use in footing.reading[role]]


def _ask_between(best: Footing, rival: Footing, asker: Asker) -> bool:
    """Ask, unless the best reading foots in more months and the headings do not oppose it."""
    ours, theirs = (
        {use.series: role for role, uses in each.reading.uses.items() for use in uses}
        for each in (best, rival)
    )
    only_ours = [each for each in ours if theirs.get(each) != ours[each]]
    only_theirs = [each for each in theirs if ours.get(each) != theirs[each]]
    if not (only_ours and only_theirs):
        return False
    if len(best.reading.footed) > len(rival.reading.footed):
        is_opposed = any(each.named and not best.reading.total_of(each) for each in only_theirs)
        if not is_opposed or all(each.named or is_total(each.heading.text) for each in only_ours):
            if not any(map(best.reading.total_of, only_theirs)) and len(only_theirs) == 1:
                message = f"The months foot better with {listed(only_ours)} than with this column."
                asker.review.note(message, only_theirs[0].place)
            return False
    elif all(map(best.reading.total_of, only_theirs)):
        return False
    for series in dict.fromkeys(only_ours + only_theirs):
        roles = dict.fromkeys(filter(None, (ours.get(series), theirs.get(series))))
        why = "The ledger foots in two ways, which give different figures."
        asker.which_role(series, [asker.spec[role] for role in roles], why)
    return True


def _check_displaced(series: Series, reading: Reading, asker: Asker) -> None:
    """A column under the usual heading is skipped only where the arithmetic shows why."""
    role = series.named
    if role not in (COST, RECOVERED, "beginning", "ending") or not series.is_dense:
        return
    if reading.role_of(series) or reading.total_of(series):
        return
    used, tolerance = [use.series for use in reading[role]], reading.tolerance
    expected = [reading.vector(role)]
    if role == "ending":
        expected.append(reading.vector(role) - reading.vector(INTEREST))
    if role == RECOVERED:
        expected.append(reading.vector(COST) - reading.vector(role))
    expected += [
        each + reading.vector(line) * s
        for line in list(reading.uses)
        for s in (1, -1)
        for each in expected[:1]
    ]
    is_derived = any(
        is_most(np.abs(np.abs(e) - np.abs(series.vector)) <= tolerance) for e in expected
    )
    is_replaced = used and all(each.named == role or is_total(each.heading.text) for each in used)
    if not (is_derived or is_replaced or parts_of(series, reading.run.series, tolerance)):
        instead = f" They foot with {listed(used)}." if used else ""
        asker.which_role(series, [asker.spec[role]], f"The months do not foot with it.{instead}")
