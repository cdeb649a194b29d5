"""Accounts for each line of figures that is not a month, so that no entry is lost."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import takewhile

from common.months import month_name
from common.spreadsheets import Question
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import quoted
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.entries import ABOVE, SheetEntries
from ratemaking.aca.tables.reader.hints import Hint, hint_of, says
from ratemaking.aca.tables.reader.reading import Reading
from ratemaking.aca.tables.reader.repeated import repeatable
from ratemaking.aca.tables.reader.runs import Entry
from ratemaking.aca.tables.reader.terms import signs_of

ADD = "add"
_TOTAL = (
    r"(?:sub)?totals?|sum|ytd|to date|average|avg|q ?[1-4]|quarter|qtr|year|annual|months|"
    r"f ?y|season"
)
_ENTRY = r"adj\w*|true ?ups?|correct\w+|accru\w+|refunds?|write ?offs?|13 ?(?:th)?|thirteenth|audit"
_FORWARD = r"forward|fwd|b f|open\w+|beg\w*|prior|previous|start\w*|brought|carried"
_LONGEST_SUM = 500


def settle_loose_lines(
    found: SheetEntries, readings: dict[Entry, Reading], definition: Definition, asker: Asker
) -> list[str]:
    """Classify each line that is not a month, and return any leads for the auditor.

    `readings` has the reading of each month that is in use.
    """
    leads: list[str] = []
    months = [entry for entry in found.entries if entry.is_month]
    seen = 0
    for entry in found.entries:
        seen += entry.is_month
        if found.review.answers.get(entry.key) == LEAVE_OUT:
            leads.append(f"{entry.place}: The filer left this line out of the account.")
        if entry.is_month or entry.outcome:
            continue
        line = _Loose(entry, months[:seen], months[seen:], readings, found, definition)
        if not (line.is_opening() or line.is_idle(leads)):
            line.ask(asker)
    return leads


@dataclass
class _Loose:
    entry: Entry
    above: list[Entry]
    below: list[Entry]
    readings: dict[Entry, Reading]
    found: SheetEntries
    definition: Definition

    @cached_property
    def month(self) -> Entry:
        """The month that it follows, or else the one that it comes before."""
        follows = self.above and (
            not self.below
            or self.below[0].section != self.entry.section
            or self._is_last_of_section
        )
        return self.above[-1] if follows else self.below[0]

    @property
    def _is_last_of_section(self) -> bool:
        return self.above[-1].section == self.entry.section

    @cached_property
    def amounts(self) -> dict[str, Decimal]:
        return {key: value for key, value in self.entry.figures.items() if value}

    def _keys(self, reading: Reading, *roles: str) -> set[str]:
        return {use.series.key for role in roles for use in reading[role]}

    def _settled(self, outcome: str, note: str) -> bool:
        self.entry.outcome = outcome
        self.found.review.note(note, self.entry.place)
        return True

    def is_opening(self) -> bool:
        entry = self.entry
        first = next((m for m in self.below[:1] + self.above[-1:] if self._opens(m)), None)
        if not first or not (reading := self.readings.get(first)):
            return False
        balances = self._keys(reading, "beginning", "ending")
        figures = {k: v for k, v in entry.figures.items() if k in balances}
        is_labelled = says(_FORWARD, entry.label) or (
            ABOVE not in entry.figures and says(r"bal\w*", entry.label)
        )
        if not figures and is_labelled:
            figures = {k: v for k, v in self.amounts.items() if not self._is_count(k)}
        moving = self._keys(reading, *signs_of(self.definition)) & self.amounts.keys()
        is_entry = moving and says(_ENTRY, entry.label) and not says(r"bal\w*", entry.label)
        if len(set(figures.values())) != 1 or moving - figures.keys() or is_entry:
            return False
        if ABOVE in figures and not says(r"bal\w*|recover\w*", entry.label):
            return False
        follows_another = self.above and self.above[-1].section == entry.section
        if follows_another and not says(_FORWARD, entry.label) and self._restates():
            return False
        if reading.opening:
            return False
        reading.opening = entry, next(iter(figures))
        return self._settled("Opening balance", "Read as the balance brought forward.")

    def _opens(self, month: Entry) -> bool:
        reading = self.readings.get(month)
        if reading and month in self.above[-1:] and not (reading["beginning"] or reading["ending"]):
            # With no running balance, the balance forward may be added in under the totals.
            return says(_FORWARD, self.entry.label)
        if not reading or month is not min(reading.run.entries, key=lambda e: e.row.day("month")):
            return False
        is_below = month in self.below[:1]
        if is_below:
            return (
                month.section == self.entry.section
                or not self.above
                or says(_FORWARD, self.entry.label)
            )
        # Where the months run backward, the balance forward comes last.
        return len(reading.run.entries) > 1 and says(_FORWARD, self.entry.label)

    def _is_count(self, key: str) -> bool:
        return key != ABOVE and says("line|no|number", self.found.headings[key].text)

    def is_idle(self, leads: list[str]) -> bool:
        """Whether it only adds up or repeats what the months say, and so can be skipped."""
        entry, reading = self.entry, self.readings.get(self.month)
        if not reading or ABOVE in entry.figures:
            entry.outcome = "Skipped"
            return True
        if self._moves_balance(reading) or self._has_own_entry(reading):
            return False
        if self._is_a_sum(self._flows(reading)):
            return self._settled("A total", "Skipped as a total.")
        if self._restates():
            return self._settled(
                "Repeats figures", "Skipped because it does not affect the balance."
            )
        if says(_TOTAL, entry.label) and not says(_ENTRY, entry.label):
            leads.append(f"{entry.place}: {quoted(entry.label)} is not the sum of the months.")
            return self._settled("A total that does not agree", "Skipped as a total.")
        return False

    def _flows(self, reading: Reading) -> set[str]:
        """Its amounts that stand in a column of entries or of sales."""
        return self._keys(reading, *signs_of(self.definition), "sales_volume") & self.amounts.keys()

    def _is_a_sum(self, flows: set[str]) -> bool:
        return bool(flows) and any(self._sums(span, flows) == flows for span in self._spans())

    def _spans(self) -> Iterator[list[Entry]]:
        """The months that a total here could add up, in this account or in all of them."""
        reading = self.readings.get(self.month)
        for side in (self.above[::-1], self.below):
            own = [entry for entry in side if self.readings.get(entry) is reading]
            for months in (own[:_LONGEST_SUM], side[:_LONGEST_SUM]):
                least = (
                    1
                    if says(_TOTAL, self.entry.label) and not says(_ENTRY, self.entry.label)
                    else 2
                )
                yield from (months[:count] for count in range(least, len(months) + 1))

    def _sums(self, span: list[Entry], keys: set[str]) -> set[str]:
        nothing = Decimal(0)
        totals = {k: sum((each.figures.get(k, nothing) for each in span), nothing) for k in keys}
        slack = Decimal(self.readings[self.month].tolerance) * (1 + len(span) // 3)
        is_mean = says("average|avg|mean", self.entry.label)
        return {
            key
            for key, total in totals.items()
            if abs(total / (len(span) if is_mean else 1) - self.amounts[key])
            <= max(slack, Decimal(is_mean))
        }

    def _moves_balance(self, reading: Reading) -> bool:
        """Whether it ends at a balance that no month has, and that is no sum of balances."""
        for key in self._keys(reading, "ending") & self.amounts.keys():
            if self.amounts[key].copy_abs() in self._known or self._is_rate(key):
                continue
            if not any(self._sums(span, {key}) for span in self._spans()):
                return (
                    hint_of(self.entry.label, self.definition.words, is_small=False)
                    is not Hint.SALES
                )
        return False

    def _has_own_entry(self, reading: Reading) -> bool:
        """Whether it has an amount in a column that the months leave empty, such as a true-up."""
        idle = (each for each in reading.run.series if not each.active and each.key in self.amounts)
        hints = (Hint.REFUND, Hint.ADJUSTMENT)
        return any(each.hint in hints and not self._is_explained(each.key) for each in idle)

    @cached_property
    def _known(self) -> set[Decimal]:
        earlier = self.found.entries[: self.found.entries.index(self.entry)][::-1]
        working = [each for each in takewhile(lambda e: not e.is_month, earlier) if each.label]
        return repeatable(list(dict.fromkeys(self.readings.values())), working, self.definition)

    def _is_rate(self, key: str) -> bool:
        value = self.amounts[key]
        return abs(value) < 1000 and (
            value != round(value, 2) or says(r"rates?|factors?|per|cents", self.entry.label)
        )

    def _is_explained(self, key: str) -> bool:
        label = self.entry.label
        if not label:
            return False
        hint = hint_of(label, self.definition.words, is_small=False)
        is_known = round(abs(self.amounts[key]), 2) in self._known
        if says(_ENTRY, label) and not self._is_rate(key) and hint is Hint.ADJUSTMENT:
            return is_known and says("cost adjustment|actual adjustment", label)
        return (
            is_known
            or self._is_rate(key)
            or hint in (Hint.SALES, Hint.QUANTITY, Hint.MEMO, Hint.CHECK)
        )

    def _restates(self) -> bool:
        reading = self.readings.get(self.month)
        if not reading:
            return True
        balances = self._keys(reading, "beginning", "ending")
        used = {use.series.key for uses in reading.uses.values() for use in uses}
        is_entry = says(_ENTRY, self.entry.label)
        return all(
            self._is_explained(key)
            or (key in balances and abs(self.amounts[key]) in self._known)
            or (key not in used and (not is_entry or self._is_count(key)))
            for key in self.amounts
        )

    def ask(self, asker: Asker) -> None:
        entry, month, reading = self.entry, self.month, self.readings[self.month]
        name = month_name(month.row.day("month"))
        flows = self._flows(reading)
        amounts = [key for key in self.amounts if not self._is_count(key)]
        subject = f"{quoted(entry.label)} is not a month, but it has figures."
        choices = [(ADD, f"Part of {name}: add them to it")] if flows or len(amounts) == 1 else []
        if says(_TOTAL, entry.label) and any(self._is_a_sum({key}) for key in flows):
            subject = f"{quoted(entry.label)} adds up the months, but does not agree with them."
            choices = []
        elif not entry.label:
            subject = "The cell is blank, so the figures beside it are not assigned to a month."
        if sheet := entry.row.sheet:
            subject = f"On the sheet {quoted(sheet)}, {subject[0].lower()}{subject[1:]}"
        question = Question(
            entry.key,
            f"{subject} What are they?",
            [*choices, (LEAVE_OUT, "Not part of the account")],
        )
        fix = (
            "If it is a month, write it in a form such as 2017-01. Otherwise, include its amounts "
            "in the month to which they belong."
        )
        if asker.review.ask(question, fix, entry.record.places.get("month", entry.place)) != ADD:
            return
        if not flows:
            is_deducted = says("less|minus|deduct", entry.label) and self.amounts[amounts[0]] > 0
            entry.adjustment = amounts[0], reading.orientation * (-1 if is_deducted else 1)
        month.added.append(entry)
        self._settled(f"Added to {name}", f"Added to {name} at the filer's request.")
