"""A draft with its fields filled in, as of one day."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from audits.live_figures import UNSIGNED
from audits.typed_figures import Mismatch, unmatched_figures
from common.fields import fields_in, fill
from common.wording import long_date
from orders.kinds.base import Kind
from orders.markup import Block, Reader, Run, without_footnotes
from orders.questions import FIELD, Ruling
from orders.words import Paragraph, Words, one_stop
from ratemaking.days import Period
from ratemaking.steps import Step

# The place of an unknown field that is in the reason for a ruling.
RULINGS = "reason for a ruling"


@dataclass(frozen=True)
class Command:
    """An ordering paragraph as it reads."""

    paragraph: Paragraph
    text: str
    runs: tuple[Run, ...]
    period: Period | None


class Wording:
    """A draft's text with its fields filled in, as the order would read on a given date."""

    def __init__(self, kind: Kind[Any], words: Words, day: date) -> None:
        self.kind, self.words, self.day = kind, words, day

    @cached_property
    def fields(self) -> dict[str, str]:
        docket, profile = self.kind.docket, self.kind.commission.profile
        company = {"company": docket.utility.name} if docket.utility else {}
        rulings = {
            question.field: question.sentences[ruling.disposition]
            if ruling
            else f"[The draft has no ruling yet on {question.subject}.]"
            for question, ruling in self.kind.rulings_by_question
        }
        common = {**profile.words_on(self.day), "docket": docket.number, **company}
        return common | rulings | self.kind.fields()

    def filled(self, text: str, paragraph: Paragraph | None = None) -> str:
        """Fill in the fields and figures in a piece of the draft's text."""
        values = self.fields | (self._time_allowed(paragraph) if paragraph else {})
        return one_stop(fill(text, values | dict(self._figures_in(text))))

    @property
    def headline_figures(self) -> list[tuple[Step, str]]:
        return [(step, self.kind.written(step)) for step in self.kind.headline_figures()]

    @property
    def title(self) -> str:
        return self.filled(self.words.title)

    @property
    def blocks(self) -> list[Block]:
        return self._read[0]

    @property
    def commands(self) -> list[Command]:
        return self._read[1]

    @property
    def endnotes(self) -> list[str]:
        return self._read[2].endnotes

    @property
    def footnotes(self) -> list[str]:
        return self._read[2].footnotes

    @property
    def headings(self) -> list[Block]:
        return [block for block in self.blocks if block.heading]

    def unknown_fields(self) -> Iterator[tuple[str, str]]:
        """Yield the place and the name of each field that has no value."""
        alone = {line.strip() for line in self.words.body.splitlines()}
        placed = {name for name in self._inserts if f"{{{name}}}" in alone}
        for place, text, paragraph in self._pieces():
            for name in fields_in(text):
                field = f"{{{name}}}"
                if self.filled(field, paragraph) == field and not (
                    place == "body" and name in placed
                ):
                    yield place, field

    def typed_figures(self) -> list[Mismatch]:
        """List the typed amounts and rates that match no figure in the record."""
        text = "\n".join([*(text for _, text, _ in self._pieces()), self.kind.typed_text])
        return unmatched_figures(text, self.kind.workpaper)

    @cached_property
    def _inserts(self) -> dict[str, Any]:
        return self.kind.inserts()

    @property
    def _body(self) -> str:
        """Return the body with every ruling.

        A ruling that it does not place is added at the end.
        """
        body = self.words.body
        placed = [name for name in fields_in(body) if name.startswith(FIELD)]
        # A question may lapse, as when the time for protests ends.
        passages = dict.fromkeys(placed, "")
        for question, ruling in self.kind.rulings_by_question:
            reason = ruling.reason if ruling and not self._gives(ruling) else ""
            passages[question.field] = f"{{{question.field}}} {reason}".strip()
            if question.field not in placed and (ruling or question.stops_vote):
                body += f"\n\n{{{question.field}}}"
        return fill(body, passages)

    def _gives(self, ruling: Ruling) -> bool:
        """Say whether the body already gives the reason for a presumed ruling."""
        return ruling not in self.kind.rulings and ruling.reason in self.words.body

    @cached_property
    def _read(self) -> tuple[list[Block], list[Command], Reader]:
        reader = Reader(self.filled, self._inserts)
        blocks, commands = reader.blocks(self._body), []
        for each in self.words.paragraphs:
            timed = fill(each.text, self._time_allowed(each))
            plain = self.filled(without_footnotes(timed))
            commands.append(Command(each, plain, reader.runs(timed), self._period(each)))
        return blocks, commands, reader

    def _figures_in(self, text: str) -> Iterator[tuple[str, str]]:
        for name in fields_in(text):
            if (key := name.removesuffix(UNSIGNED)) in self.kind.workpaper:
                step = self.kind.workpaper[key]
                shown = step if key == name else replace(step, value=abs(step.value))
                yield name, self.kind.written(shown)

    def _pieces(self) -> Iterator[tuple[str, str, Paragraph | None]]:
        yield "title", self.words.title, None
        yield "body", self.words.body, None
        for _, ruling in self.kind.rulings_by_question:
            if ruling:
                yield RULINGS, ruling.reason, None
        for number, paragraph in enumerate(self.words.paragraphs, start=1):
            yield f"paragraph {number}", paragraph.text, paragraph

    def _period(self, paragraph: Paragraph) -> Period | None:
        return None if paragraph.days is None else self.kind.period(paragraph)

    def _time_allowed(self, paragraph: Paragraph) -> dict[str, str]:
        if not (period := self._period(paragraph)):
            return {}
        due = self.kind.commission.profile.calendar.count(period, self.day).due
        return {"days": str(period.days), "due": long_date(due)}
