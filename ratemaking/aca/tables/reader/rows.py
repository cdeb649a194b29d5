"""Makes the ledger's rows from a reading, each figure with the cells that it came from."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from common.spreadsheets import Kind, Place, Value
from common.spreadsheets.figures import to_places, without_noise
from common.wording import listed
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.conversions import require_possible
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.balances import Months
from ratemaking.aca.tables.reader.billing import RATES
from ratemaking.aca.tables.reader.interest import annual_rate, implied_rates
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Entry
from ratemaking.aca.tables.reader.terms import INTEREST, signs_of, spare_line
from ratemaking.aca.tables.rows import LedgerRow
from ratemaking.notation import written
from ratemaking.steps import Given, Source

_VOLUME_PLACES = 4
_BLANK = "The cell is blank. Enter a value, or 0 if there is none."


class Rows:
    def __init__(self, reading: Reading, unit: str, definition: Definition, asker: Asker) -> None:
        self.reading, self.definition, self.asker = reading, definition, asker
        self.review, self.unit = asker.review, unit
        self.signs = signs_of(definition)
        self.implied = implied_rates(reading, definition)
        months = Months(reading.run, together=reading.run.by_class)
        ends = any(months.is_filled(use.series) for use in reading["ending"])
        stated = {role for role in (COST, INTEREST) if reading[role]}
        self.required = frozenset(stated | ({"ending"} if ends else set()))

    def __iter__(self) -> Iterator[LedgerRow]:
        run = self.reading.run
        first = min(run.entries, key=lambda entry: entry.row.day("month"))
        last: Given | None = None
        for number, entry in enumerate(run.entries):
            givens, places = {}, dict(entry.row.places)
            for role, uses in self.reading.uses.items():
                at = entry.record.places.get(uses[0].series.key, entry.place)
                places[role] = replace(at, heading=self.asker.spec[role].heading)
                if given := self._figure(role, entry, number, places[role]):
                    givens[role] = given
            self._follow_added(entry, givens, entry is first)
            if entry is first:
                self._bring_forward(givens, places.get("beginning", entry.place))
            self._fill_blanks(entry, givens, places)
            self._keep_footing(entry, givens, last)
            last = givens.get("ending")
            values: dict[str, Value] = {role: given.value for role, given in givens.items()}
            yield LedgerRow(
                entry.row.sheet,
                entry.row.values | values,
                places,
                run.entries[0].row.titles,
                givens,
                self.required,
                entry,
            )

    def _figure(self, role: str, entry: Entry, number: int, place: Place) -> Given | None:
        lines = [entry, *entry.added] if role in (*self.signs, "sales_volume") else [entry]
        cells = [
            (use, line)
            for line in lines
            for whole in self.reading[role]
            for use in self._or_its_parts(whole, line)
            if use.series.key in line.figures
        ]
        if not cells:
            return None
        kind = self.asker.spec[role].kind
        value = sum((use.factor * line.figures[use.series.key] for use, line in cells), Decimal(0))
        if kind is Kind.PERCENT:
            use = cells[0][0]
            value = annual_rate(use, entry.figures[use.series.key], float(self.implied[number]))
            if abs(value) > 100:
                self.review.refuse(
                    f"{value}% is too large to be right. Write 3.5% as 3.5% or 3.5.", place
                )
        elif kind is Kind.MONEY:
            exact, value = without_noise(value), to_places(value, 2)
            if exact != value:
                self.review.note("A fraction of a cent was rounded.", place)
        elif any(use.scale != 1 for use, _ in cells):
            value = to_places(value, _VOLUME_PLACES if kind is Kind.NUMBER else 9)
            value = without_noise(Decimal(f"{value.normalize():f}"))
        if role in RATES:
            require_possible(value, self.unit, place, self.review)
        return Given(value + 0, self._source(cells))

    def _or_its_parts(self, use: Use, line: Entry) -> list[Use]:
        """Where a total is not the sum of its parts, the parts count, and the audit shows it."""
        parts = [p for p in self.reading.parts.get(use.series, []) if p.series.key in line.figures]
        total = line.figures.get(use.series.key, Decimal(0)) * use.series.scale
        added = sum((part.factor * line.figures[part.series.key] for part in parts), Decimal(0))
        if not parts or abs(total - added) <= Decimal(self.reading.tolerance) * len(parts):
            return [use]
        message = f"This is not the sum of {listed(p.series for p in parts)}, which were used."
        self.review.note(message, line.record.places[use.series.key])
        return [replace(part, sign=part.sign * use.sign) for part in parts]

    def _source(self, cells: list[tuple[Use, Entry]]) -> Source:
        places = [line.record.places[use.series.key] for use, line in cells]
        uses = [use for use, _ in cells]
        signed = (
            f"{'−' if u.sign < 0 else '+'} {p.cell}" for u, p in zip(uses, places, strict=True)
        )
        units = dict.fromkeys(use.unit or "thousands" * (use.series.scale > 1) for use in uses)
        remarks = [f"converted from {unit}" for unit in units if unit]
        if len(cells) == 1 and uses[0].sign < 0:
            remarks.append("with its sign reversed")
        cell = " ".join(signed).removeprefix("+ ") if len(cells) > 1 else places[0].cell
        return Source(self.review.file, places[0].sheet, cell, ", ".join(remarks))

    def _follow_added(self, entry: Entry, givens: dict[str, Given], is_first: bool) -> None:
        """A line that was added to a month takes that month's balance with it."""
        for line in entry.added:
            is_before = is_first and line.record.line < entry.record.line
            role, moved = "beginning" if is_before else "ending", self._movement(line)
            if line.adjustment:
                moved = self._add_adjustment(line, *line.adjustment, givens)
            elif own := self._figure(role, line, 0, line.place):
                givens[role] = own
                continue
            # A month that does not foot by itself may have the line in its balance already.
            if role in givens and (entry in self.reading.footed or not self.reading.is_proven):
                source = replace(givens[role].source, citation=f"with the amount in {line.place}")
                givens[role] = Given(givens[role].value + (-moved if is_before else moved), source)

    def _movement(self, line: Entry) -> Decimal:
        amounts = (
            sign * use.factor * line.figures.get(use.series.key, Decimal(0))
            for key, sign in self.signs.items()
            for use in self.reading[key]
        )
        return to_places(sum(amounts, Decimal(0)), 2)

    def _add_adjustment(
        self, line: Entry, key: str, sign: int, givens: dict[str, Given]
    ) -> Decimal:
        """Add an amount that stands under the table to the month. Returns its effect."""
        role, place = spare_line(self.definition), line.record.places[key]
        effect = to_places(line.figures[key] * sign, 2)
        total, cell = effect * self.signs[role], place.cell
        if earlier := givens.get(role):
            total, cell = total + earlier.value, f"{earlier.source.cell} + {cell}"
        givens[role] = Given(total, Source(self.review.file, place.sheet, cell, line.label))
        return effect

    def _keep_footing(self, entry: Entry, givens: dict[str, Given], last: Given | None) -> None:
        """Figures that foot before they are rounded to cents must foot afterwards too."""
        beginning, ending = givens.get("beginning") or last, givens.get("ending")
        if not (beginning and ending) or self.reading.run.by_class:
            return
        moved = sum(sign * givens[key].value for key, sign in self.signs.items() if key in givens)
        gap = ending.value - beginning.value - moved
        unrounded = [
            key
            for key in reversed(self.signs)
            for use in self.reading[key]
            if (value := entry.figures.get(use.series.key, 0) * use.factor) != round(value, 2)
        ]
        if gap and unrounded and abs(gap) <= Decimal("0.005") * (len(unrounded) + 2):
            given = givens[role := unrounded[0]]
            source = replace(given.source, citation="rounded so that the month foots in cents")
            givens[role] = Given(given.value + gap * self.signs[role], source)

    def _bring_forward(self, givens: dict[str, Given], place: Place) -> None:
        if not self.reading.opening:
            return
        line, key = self.reading.opening
        series = next((each for each in self.reading.run.series if each.key == key), None)
        scale = (series or self.reading[COST][0].series).scale
        at, sign = line.record.places[key], self.reading.orientation
        source = Source(self.review.file, at.sheet, at.cell, "with its sign reversed" * (sign < 0))
        forward = Given(to_places(line.figures[key] * scale * sign, 2), source)
        stated = givens.setdefault("beginning", forward)
        if stated.value == forward.value:
            return
        self.asker.confirm(
            "ledger:balance forward",
            f"The balance brought forward is {written(forward.value)}, but the first month begins "
            f"at {written(stated.value)}. Is the first month's beginning balance correct?",
            yes="Yes. The audit will compare it with the last audited balance.",
            fix="If not, correct it, or show the difference as an adjustment.",
            at=place,
        )

    def _fill_blanks(
        self, entry: Entry, givens: dict[str, Given], places: dict[str, Place]
    ) -> None:
        """A blank is zero only where the month's arithmetic shows that it is."""
        shared = self.required if "class" in entry.row else frozenset()
        for role in (RECOVERED, "sales_volume", *sorted(self.required - shared)):
            if role in givens or not self.reading[role]:
                continue
            is_idle = role == "sales_volume" and RECOVERED in givens and not givens[RECOVERED].value
            if is_idle or (role in self.signs and entry in self.reading.footed):
                place = places[role]
                self.review.note("A blank was read as zero, with which the month foots.", place)
                source = Source(
                    self.review.file, place.sheet, place.cell, "blank, and read as zero"
                )
                givens[role] = Given(Decimal(0) if is_idle else Decimal("0.00"), source)
            else:
                self.review.refuse(_BLANK, places[role])
