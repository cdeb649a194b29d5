"""Decides the columns that have amounts in a few months, which cannot prove much by themselves.

A sign or an omission in one or two months is as likely an error as a way of keeping the ledger.
"""

import numpy as np

from common.wording import listed_months
from ratemaking.aca.definitions import COST, RECOVERED
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.footing import Footing
from ratemaking.aca.tables.reader.hints import ENTRIES, Hint, says
from ratemaking.aca.tables.reader.reading import Use
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.aca.tables.reader.terms import INTEREST, signs_of, suggested_line, usual_sign

_A_FEW = 2
# Below this, a lone figure is more likely a footnote's number or a count.
_LEAST_AMOUNT = 20


def settle_occasional(series: Series, best: Footing, asker: Asker) -> None:
    """Include, leave out or ask about a column that has amounts in only a few months."""
    reading, line = best.reading, suggested_line(series, best.definition)
    if found := reading.role_of(series):
        if found[0] in signs_of(best.definition) and found[0] != INTEREST:
            _question_sign(*found, best, asker)
    elif line == INTEREST and reading[INTEREST]:
        return
    elif line and line not in (COST, RECOVERED):
        _include_or_ask(series, line, best, asker)
    elif line and (series.heading.given_role in (COST, RECOVERED) or _is_signed(series)):
        reading.add(line, Use(series, series.heading.given_sign or 1))
    elif not series.is_dense and _is_an_amount(series) and not series.heading.given_role:
        lines = [line] if line else [each.key for each in best.definition.lines]
        _ask_why_omitted(series, lines, best, asker)


def _is_signed(series: Series) -> bool:
    """Whether the filer, by giving its sign, has said that an occasional column is an entry."""
    return bool(series.heading.given_sign) and not series.is_dense


def _question_sign(line: str, use: Use, best: Footing, asker: Asker) -> None:
    series, reading = use.series, best.reading
    effect = signs_of(best.definition)[line]
    if series.heading.given_sign or not series.active:
        return
    is_few, raises = series.active <= _A_FEW < len(series.values), (effect * use.vector).min() >= 0
    if line != RECOVERED and effect < 0 and raises and use.sign < 0:
        # A refund that raised the balance is an error to report, and no way of writing.
        if series.active <= _A_FEW:
            reading.remove(series)
            reading.add(line, Use(series))
        else:
            asker.which_sign(series, "It raises the balance in the months that have it.", use.sign)
    elif is_few and reading.orientation > 0 and line != RECOVERED:
        if raises and series.vector.max() <= 0:
            asker.which_sign(series, "A negative amount in it raises the balance.", use.sign)
        elif series.named and effect > 0 and use.sign < usual_sign(series, line, best.definition):
            asker.which_sign(series, "A positive amount in it lowers the balance.", use.sign)


def _include_or_ask(series: Series, line: str, best: Footing, asker: Asker) -> None:
    """A refund, an adjustment or interest that the footing did not need."""
    reading, months, signs = best.reading, best.months, signs_of(best.definition)
    usual = usual_sign(series, line, best.definition)
    if signs[line] > 0 and not series.heading.given_sign:
        usual *= reading.orientation
    if not series.active:
        if series.named or (series.hint in (Hint.REFUND, Hint.ADJUSTMENT) and not series.filled):
            reading.add(line, Use(series, usual))
        return
    unexplained = months.change(best.balance) * reading.orientation - sum(
        signs[role] * use.sign * months.of(use.series) for role in signs for use in reading[role]
    )
    amounts = months.of(series) * signs[line]
    fitting = {
        sign: int((np.abs(unexplained - sign * amounts)[amounts != 0] <= reading.tolerance).sum())
        for sign in (usual, -usual, 0)
    }
    sign = max((usual, -usual), key=fitting.__getitem__)
    is_sure = series.named or not fitting[0]
    if fitting[sign] >= max(1, series.active - _A_FEW):
        reading.add(line, Use(series, series.heading.given_sign or sign))
    elif series.heading.given_role or (series.active <= _A_FEW and is_sure):
        reading.add(line, Use(series, usual))
    elif (
        series.named
        or series.hint is Hint.REFUND
        or (not series.is_dense and _is_an_amount(series))
    ):
        _ask_why_omitted(series, [line], best, asker)


def _is_an_amount(series: Series) -> bool:
    is_money = series.decimals <= 2 and np.abs(series.vector).max() >= _LEAST_AMOUNT
    may_be_entry = series.hint in ENTRIES or series.hint is Hint.NONE
    is_other = series.heading.is_percent or says("factor|rate|ref|reference|note", series.words)
    return bool(is_money and may_be_entry and series.hint is not Hint.INVOICED and not is_other)


def _ask_why_omitted(series: Series, lines: list[str], best: Footing, asker: Asker) -> None:
    entries = zip(best.reading.run.entries, series.values, strict=True)
    months = listed_months(entry.row.day("month") for entry, value in entries if value)
    why = f"It has amounts in {months}, but the balance does not reflect them."
    asker.which_role(series, [asker.spec[line] for line in lines], why)
