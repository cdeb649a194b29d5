"""Sorts a sheet's entries into runs, one for each account, and gives each column its hint."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import words
from common.wording import listed_months
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.divisions import folded
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.entries import SheetEntries
from ratemaking.aca.tables.reader.hints import BALANCES, OF_ROLE, Hint, hint_of, is_total, says
from ratemaking.aca.tables.reader.runs import Entry, Heading, Run, Series
from ratemaking.units import in_thousands, unit_in

_FORECAST, _FORECASTS = r"forecast\w*|projected|projection|budget\w*|estimated?", "ledger:forecasts"
_NOT_MONEY = (Hint.SALES, Hint.QUANTITY, Hint.RATE, Hint.INTEREST_RATE)


def runs_of(
    found: SheetEntries, definition: Definition, known: Sequence[str], asker: Asker
) -> list[Run]:
    """Divide a sheet's months into runs, after asking about any that are forecasts."""
    _set_forecasts_aside(found, replace(asker, review=found.review))
    groups = [_without_loose_lines(entries) for entries in _groups(found, known)]
    top = found.blocks[0].preamble.values() if found.blocks else ()
    titles = tuple(" ".join(map(str, row.values())) for row in top)
    return [run_of(entries, found, titles, definition) for entries in groups]


def _set_forecasts_aside(found: SheetEntries, asker: Asker) -> None:
    """A month that is marked as a forecast has not happened, and cannot be audited."""
    forecasts = [
        entry
        for entry in found.entries
        if entry.is_month and says(_FORECAST, " ".join(map(str, entry.cells)))
    ]
    if not forecasts:
        return
    months = listed_months(entry.row.day("month") for entry in forecasts)
    is_actual = asker.confirm(
        _FORECASTS,
        f"The sheet marks {months} as a forecast. Are these actual figures?",
        yes="Yes. Audit them.",
        no="No. Leave those months out.",
        fix="If they are not, remove those months.",
        at=forecasts[0].place,
    )
    if not is_actual and found.review.answers.get(_FORECASTS) == LEAVE_OUT:
        for entry in forecasts:
            entry.set_aside("A forecast, left out")
            found.review.note("Left out as a forecast at the filer's request.", entry.place)


def run_of(
    entries: list[Entry], found: SheetEntries, titles: tuple[str, ...], definition: Definition
) -> Run:
    """Build one account's run from its entries, with a series for each column."""
    first, at = entries[0].row, found.entries.index(entries[0])
    before = next((e.figures for e in found.entries[max(at - 1, 0) : at] if not e.is_month), {})
    is_in_order = first["month"] == min(entry.row.day("month") for entry in entries)
    before = before if is_in_order and len(set(filter(None, before.values()))) == 1 else {}
    entries = sorted(entries, key=lambda entry: (entry.row.text("class"), entry.row.day("month")))
    titles = tuple(dict.fromkeys((*first.titles, *titles)))
    blocks = {id(entry.record.block) for entry in entries}
    keys = {k for e in found.entries if id(e.record.block) in blocks for k in e.figures}
    keys |= {key for entry in entries for key in entry.unreadable if found.headings[key].named}
    series = [
        _series(heading, entries, titles, definition)
        for key, heading in found.headings.items()
        if key not in found.labels
        and (key in keys or heading.given_role or _is_in_blocks(heading, entries))
        and heading.given_role != LEAVE_OUT
        and words(heading.text) != ["year"]
    ]
    if entries[0].record.block.across:
        _mark_remarks(series)
    return Run(entries, series, first.text("division"), first.text("account"), titles, before)


def _mark_remarks(series: list[Series]) -> None:
    """Under a table whose months run across, a lone figure is in a month's column by chance."""
    last = max(
        (n for n, each in enumerate(series) if 2 * each.filled > len(each.values)), default=0
    )
    for each in series[last + 1 :]:
        is_entry = (
            each.hint in (Hint.REFUND, Hint.ADJUSTMENT, Hint.BEGINNING) and each.decimals <= 2
        )
        if each.filled <= 1 < len(each.values) - 1 and not (is_entry or each.heading.given_role):
            each.hint, each.named = Hint.MEMO, ""


def _is_in_blocks(heading: Heading, entries: list[Entry]) -> bool:
    """A column with a known heading counts even when it is blank, since that may be an error."""
    return heading.named in OF_ROLE and heading.key in entries[0].record.places


def _groups(found: SheetEntries, known: Sequence[str]) -> list[list[Entry]]:
    """A section begins another run if it repeats a month, or if its title names a division."""
    groups: list[list[Entry]] = []
    latest: dict[tuple[str, str], list[Entry]] = {}
    for entry in found.entries:
        if not entry.is_month:
            continue
        key = folded(entry.row.text("division")), folded(entry.row.text("account"))
        group = latest.get(key)
        if group and group[-1].section != entry.section:
            is_new = entry.row.titles != group[-1].row.titles
            names = is_new and any(_names_division(title, known) for title in entry.row.titles)
            repeats = any(_when(each) == _when(entry) for each in group)
            if (names and not key[0]) or (is_new and repeats):
                own = set(entry.row.titles) <= set(group[0].row.titles) and not repeats
                group = group if own else None
        if group is None:
            groups.append(group := [])
            latest[key] = group
        group.append(entry)
    return groups


def _names_division(title: str, known: Sequence[str]) -> bool:
    return folded(title) in map(folded, known) or words(title)[-1:] == ["division"]


def _when(entry: Entry) -> tuple[object, str]:
    return entry.row["month"], entry.row.text("class")


def _without_loose_lines(entries: list[Entry]) -> list[Entry]:
    """A balance forward, a subtotal or a true-up may bear a date, but is not a month."""
    counts = Counter(map(_when, entries))
    first = min(entries, key=lambda entry: entry.row.day("month"))
    seen: dict[tuple[object, str], Entry] = {}
    for entry in entries:
        is_lone = len(set(entry.figures.values())) == 1 and len(entry.figures) <= 2
        is_forward = entry is first and is_lone and len(entries) > 1 and not entry.unreadable
        earlier = seen.get(_when(entry))
        is_extra = earlier and counts[_when(entry)] == 2 and entry.label != earlier.label
        if is_forward or (
            is_extra and (is_total(entry.label) or says(r"adj\w*|true ?up", entry.label))
        ):
            entry.set_aside()
        else:
            seen.setdefault(_when(entry), entry)
    return [entry for entry in entries if entry.is_month]


def _series(
    heading: Heading, entries: list[Entry], titles: tuple[str, ...], definition: Definition
) -> Series:
    series = Series(heading, [entry.figures.get(heading.key) for entry in entries])
    is_small = series.is_small or (
        says("rate|factor|per|cents", heading.text) and bool(abs(series.vector).max() < 1000)
    )
    hint = hint_of(heading.text, definition.words, is_small=is_small)
    if hint is Hint.NONE or (hint in (Hint.SALES, Hint.RECOVERED) and "$" in heading.context):
        hint = hint_of(series.words, definition.words, is_small=is_small)
    if hint is Hint.QUANTITY and series.decimals == 2 and not unit_in(series.words):
        hint = Hint.NONE  # “Due to customers” has cents, and so is no count of them.
    named = heading.named
    # A usual heading does not count where the column plainly holds something else.
    is_dollars = OF_ROLE.get(named) is Hint.RATE and hint is Hint.RECOVERED
    is_other = hint in (Hint.NET, Hint.INTERIM) and OF_ROLE.get(named) not in BALANCES
    is_unit_price = (
        named in (COST, RECOVERED)
        and series.is_small
        and series.decimals > 1
        and abs(series.vector).max() < 200
    )
    is_rate = is_unit_price or (named == "interest" and heading.is_percent)
    series.named = heading.given_role or ("" if is_dollars or is_other or is_rate else named)
    if heading.is_percent and not heading.given_role and hint is not Hint.MEMO:
        hint = Hint.INTEREST_RATE if hint in (Hint.INTEREST, Hint.INTEREST_RATE) else Hint.NONE
    series.hint = OF_ROLE.get(series.named, Hint.ADJUSTMENT if series.named else hint)

    in_dollars = [title for title in titles if not says("volumes?|sales", title)]
    stated = heading.given_unit == "thousands" or (
        not heading.given_unit and any(map(in_thousands, (series.words, *in_dollars)))
    )
    if stated and series.hint not in _NOT_MONEY and not heading.is_percent:
        series.scale = 1000
    return series
