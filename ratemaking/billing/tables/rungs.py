"""A row's block, as tables write it: `first 3`, `next 47`, `4-90`, or in columns From and To."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from common.spreadsheets import Row
from common.spreadsheets.text import quoted
from ratemaking.billing.blocks import Block, Bounds, Per
from ratemaking.billing.names import NUMBER, SIZED_BLOCK, UNIT
from ratemaking.billing.tables.columns import BadCell
from ratemaking.billing.tables.prices import said_in
from ratemaking.billing.tables.times import EVERYTHING, NOTHING
from ratemaking.billing.typed import plain
from ratemaking.errors import BadNotation

_N = rf"(?:{NUMBER}|\.\d+)"
_FORMS = [
    re.compile(form.replace("#", _N))
    for form in (
        r"(?:(?:includes|including|incl\.?) (?:the )?)?(?:first|1st) (?P<first>#)(?: or less)?",
        r"(?:includes|including) (?P<first>#)",
        r"(?:up to|through|to|<=|≤|<|under|less than) ?(?P<through>#)|(?P<until>#) or less",
        r"next (?P<size>#)",
        r"(?:all )?(?:over|above|more than|(?:in )?excess (?:of|over)|>) ?(?P<above>#)"
        r"(?:,? ?(?:up to|to|through|-) ?(?P<through>#))?",
        r"(?:from |>= ?|≥ ?)?(?P<start>#) ?(?:(?:-|to|through|thru) ?(?P<through>#)"
        r"|\+|-|(?:and|or|&) (?:over|above|more|up|greater))",
        r"(?:>=|≥) ?(?P<start>#)",
        r"(?:all )?(?:additional|remaining|remainder|excess|balance|over|other|rest|thereafter)",
    )
]
_SCALE = re.compile(
    r"(?: per | a |^per | ?/ ?)(kw|day|month|mo)\b(?: of(?: billing)? demand)?|\b(daily|monthly)\b"
)
_UNIT = re.compile(rf"(?<![a-z]){UNIT}|\b(?:of )?usage\b")
_LABEL = re.compile(
    r"(?:(?:tier|block|step) ?(?:\d\d?|[ivx]+)\b|\d\d?$|(?:non-? ?)?baseline$)[ :,-]*"
)
_OPEN = re.compile(
    r"(?:and|or|&) (?:over|above|more|up)|\+|∞|inf\w*|unlimited|no (?:limit|max\w*)|over|above|max"
)
_POINTED = re.compile(r"(?<![\d,])[1-9]\d{0,2}\.000\b")
_NO_POINTS = (
    "“{}” is ambiguous, because the period could be a thousands separator. Write the number "
    "without it."
)
_NO_CEILING = re.compile(r"9{6,}")


@dataclass(frozen=True)
class Rung:
    """A block as one row states it. With no lower bound, it begins where the row before ends."""

    key: str
    # The first figure in the block, such as the 4 of `4-50`, or else the figure that it is above.
    start: Decimal | None = None
    above: Decimal | None = None
    through: Decimal | None = None
    size: Decimal | None = None
    per: Per = Per.MONTH
    unit: str = ""
    # Where a block is sized in two ways, the whole of it.
    whole: Block | None = None

    @property
    def is_relative(self) -> bool:
        return self.start is None and self.above is None and not self.whole

    @property
    def may_begin(self) -> bool:
        """Whether it can be the first block, as `up to 50` can and `next 47` cannot."""
        return self.through is not None or (self.key == "size" and self.size is not None)

    def bounds(self, previous: Decimal | None, ends: Sequence[Decimal]) -> Bounds:
        """Place the block, given where the one before it ends and where any others do."""
        above = self.above
        if self.start is not None:
            # Both `0-50, 51-100` and `0-50, 50-100` mean that the second is above 50.
            step = Decimal(1).scaleb(min(int(self.start.as_tuple().exponent), 0))
            near = (end for end in ends if 0 <= self.start - end <= step)
            above = next(near, Bounds.written(self.start, None).above)
        elif above is None and previous is None and not self.may_begin:
            raise BadNotation(
                "This block does not follow a block that has an upper limit. Put the blocks in "
                "order, or give its bounds, such as “4-50” or “over 50”."
            )
        elif above is None:
            above = previous or Decimal(0)
        return Bounds(above, self.through if self.size is None else above + self.size, self.per)


def rung_in(text: str, key: str = "block") -> Rung:
    """Read a block that is written in words. Raises `BadNotation`."""
    words = " ".join(re.sub(r"[()]", " ", plain(text)).split())
    if pointed := _POINTED.search(words):
        raise BadNotation(_NO_POINTS.format(pointed[0]))
    words = _LABEL.sub("", words, count=1) if _LABEL.match(words) else words
    words = re.sub(r"hours'?(?: of)? use(?: of(?: billing)? demand)?", "kwh per kw", words)
    per, unit, figures = _measure(words)
    for form in _FORMS:
        if (found := form.fullmatch(figures)) and figures.count(" and ") == ("and" in figures):
            said = {k: Decimal(v.replace(",", "")) for k, v in found.groupdict().items() if v}
            if "first" in said:
                said = {"above": Decimal(0), "through": said["first"]}
            through = said.get("through", said.get("until"))
            return Rung(
                key, said.get("start"), said.get("above"), through, said.get("size"), per, unit
            )
    try:
        return Rung(key, unit=unit, whole=Block.parse(text))
    except BadNotation:
        raise BadNotation(
            f"{quoted(text)} is not a block. Write it like “first 3”, “next 47”, “4-50”, "
            "“over 3000”, “all additional”, “first 10.9 per day” or “over 200 per kW”."
        ) from None


def rung_of(row: Row) -> Rung | None:
    """Read a row's block from its columns, or else from its component's name."""
    in_columns = _in_columns(row)
    stated = [in_columns] if in_columns else []
    texts = {key: plain(row.text(key)) for key in ("block", "tier")}
    texts = {key: text for key, text in texts.items() if not NOTHING.fullmatch(text)}
    limits = [key for key, text in texts.items() if not EVERYTHING.fullmatch(text)]
    labels = [key for key in limits if _LABEL.fullmatch(texts[key])]
    named = SIZED_BLOCK.search(plain(row.text("component")))
    for key in (key for key in limits if key not in labels):
        try:
            stated.append(rung_in(row.text(key), key))
        except BadNotation as fault:
            raise BadCell(str(fault), key) from None
    if named and len(limits) == len(texts):
        try:
            stated.append(rung_in(named[0], "component"))
        except BadNotation as fault:
            if not stated:
                raise BadCell(str(fault), "component") from None
    if not stated and labels and "to" not in row.places:
        text = quoted(row.text(labels[0]))
        raise BadCell(f"{text} does not say where the block begins and ends.", labels[0])
    if not stated:
        return Rung(labels[0]) if labels else None
    rung, *others = stated
    for other in others:
        if _contradicts(rung, other):
            raise BadCell("The row states two different blocks. Correct one of them.", other.key)
    return _measured(rung, row, others)


def _in_columns(row: Row) -> Rung | None:
    said: dict[str, Decimal] = {}
    measures = []
    for key in ("from", "over", "to", "size"):
        words = plain(row.words.get(key, ""))
        per, unit, rest = _measure(words)
        if key == "from" and key not in row and re.match("over|above|>", rest):
            return replace(_rung_in_cell(row, key), through=_figure(row, "to"))
        if not (NOTHING.fullmatch(rest) or _OPEN.fullmatch(rest) or EVERYTHING.fullmatch(rest)):
            if key == "size" and key not in row:
                return _rung_in_cell(row, key)
            fix = "Enter a number. Dates belong in the columns Effective and Last day."
            raise BadCell(f"{quoted(row.words[key])} is not the bound of a block. {fix}", key)
        if (figure := _figure(row, key)) is not None:
            said[key] = figure
            measures.append((per, unit))
    if "from" in said and "over" in said:
        raise BadCell("Give either From or Over for a block, but not both.", "over")
    if not said:
        return None
    if "to" not in row.places and plain(row.headings.get("from", "")) in ("min", "minimum"):
        raise BadCell(
            "If this column contains the lower limits of blocks, change its heading to From. A "
            "minimum bill is a row of its own, with the basis “minimum”.",
            "from",
        )
    if said.keys() >= {"to", "size"}:
        raise BadCell("Give either the end of a block or its size, but not both.", "size")
    per, unit = (max(each) for each in zip(*measures, strict=True))
    figures = (said.get(key) for key in ("from", "over", "to", "size"))
    start, above, through, size = figures
    return Rung(next(iter(said)), start, above, through, size, Per(per), unit)


def _figure(row: Row, key: str) -> Decimal | None:
    if key not in row or (key == "to" and _NO_CEILING.fullmatch(f"{row.number(key):.0f}")):
        return None
    if _POINTED.search(str(row.number(key))):
        raise BadCell(_NO_POINTS.format(row.number(key)), key)
    return row.number(key)


def _rung_in_cell(row: Row, key: str) -> Rung:
    try:
        return rung_in(row.words[key], key)
    except BadNotation as fault:
        raise BadCell(str(fault), key) from None


def _measured(rung: Rung, row: Row, others: Sequence[Rung]) -> Rung:
    """Take what the block's own cell leaves unsaid from the row's other cells and headings."""
    per, unit, rest = _measure_alone(row.text("sized"))
    if rest and not NOTHING.fullmatch(rest):
        if rest not in ("day", "month"):
            text = quoted(row.text("sized"))
            raise BadCell(f"{text} is not a unit, “per day” or “per kW”.", "sized")
        per = Per.DAY if rest == "day" else per
    keys = ("from", "over", "to", "size") if rung.key not in ("block", "tier") else (rung.key,)
    headings = [_measure_alone(row.headings.get(key, "")) for key in keys]
    pers = (rung.per, per, *(each.per for each in others), *(each[0] for each in headings))
    units = (rung.unit, unit, *(each[1] for each in headings), *(each.unit for each in others))
    return replace(
        rung, per=next(filter(None, pers), Per.MONTH), unit=next(filter(None, units), "")
    )


def _contradicts(one: Rung, other: Rung) -> bool:
    if one.whole or other.whole or (one.unit and other.unit and one.unit != other.unit):
        return False
    lows = [each.start if each.above is None else each.above for each in (one, other)]
    if lows[0] is not None and lows[1] is not None and abs(lows[0] - lows[1]) > 1:
        return True
    if other.size and one.through and lows[0] is not None:
        return abs(one.through - lows[0] - other.size) > 1
    return bool(one.through and other.through and one.through != other.through)


def _measure(words: str) -> tuple[Per, str, str]:
    """What a block is sized for, its unit, and the rest of its words."""
    scales = {found[1] or found[2] for found in _SCALE.finditer(words)}
    by_day = bool(scales & {"day", "daily"})
    per = Per(" ".join([Per.KW] * ("kw" in scales) + [Per.DAY] * by_day))
    words = _SCALE.sub("", words)
    unit = _unit_in(" ".join(_UNIT.findall(words)))
    return per, unit, " ".join(_UNIT.sub("", words).split())


def _measure_alone(text: str) -> tuple[Per, str, str]:
    """The same of a heading, which has no bound, so that `1,000 gallons` is a unit."""
    words = " ".join(re.sub(r"[()_]", " ", plain(text)).split())
    per, unit, rest = _measure(words)
    whole = _unit_in(_SCALE.sub("", words))
    return (
        (per, unit, rest)
        if whole == unit
        else (per, whole, re.sub(r"[\d,]+|thousands?( of)?|hundreds?( of)?", "", rest).strip())
    )


def _unit_in(words: str) -> str:
    return min(said_in(words)[0].get("unit", {""}))
