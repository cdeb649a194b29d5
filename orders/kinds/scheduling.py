"""A ruling or an order that sets or revises a case's procedural schedule."""

from dataclasses import dataclass
from typing import Any

from accounts.models import User
from common.record.packing import unpack
from dockets.hearings.lines import (
    Line,
    changes_between,
    check_lines,
    has_schedule,
    in_order,
    open_lines,
)
from dockets.hearings.schedule_form import ScheduleRows
from dockets.hearings.schedules import apply_schedule
from dockets.models import Docket
from dockets.motions import awaiting_ruling
from orders.kinds.base import Insert
from orders.kinds.procedural import Deciding, DecidingForm, Procedural, is_for_rehearing
from orders.models import Matter, Order
from orders.words import Paragraph, Words

_TABLE = "table of dates"


@dataclass(frozen=True)
class Terms(Deciding):
    # The dates that were open when it was drafted, and those that take their place.
    before: tuple[Line, ...] = ()
    lines: tuple[Line, ...] = ()
    revises: bool = False


class Form(ScheduleRows, DecidingForm):
    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        drafted = unpack(matter.draft.packed_terms, Terms) if matter else None
        is_current = drafted and drafted.before == open_lines(docket)
        self.lay_out(docket, drafted.lines if drafted and is_current else None)
        self.offer_requests([e for e in awaiting_ruling(docket) if not is_for_rehearing(e)])

    def chosen(self) -> dict[str, Any]:
        return {
            "before": self.before,
            "lines": in_order(self.lines),
            "revises": has_schedule(self.docket),
            "decisions": self.decisions,
            "reasons": self.cleaned_data["reasons"],
        }


class Scheduling(Procedural[Terms]):
    key = "schedule"
    label = "An order setting or revising the procedural schedule"
    officer_label = "A ruling setting or revising the procedural schedule"
    terms_type = Terms
    form = Form
    brief = "orders/briefs/schedule.html"

    def check(self) -> None:
        super().check()
        check_lines(self.docket, self.terms.before, self.terms.lines)

    @property
    def subject(self) -> str:
        return "the procedural schedule"

    @property
    def _changes(self) -> list[str]:
        return changes_between(self.commission, self.terms.before, self.terms.lines)

    def brief_context(self) -> dict[str, Any]:
        return {"changes": self._changes}

    def fields(self) -> dict[str, str]:
        return super().fields() | {"changes": " ".join(self._changes)}

    def inserts(self) -> dict[str, Insert]:
        rows = [(each.name, each.when_and_where(self.commission)) for each in self.terms.lines]
        return {_TABLE: Insert("Procedural schedule", "pdf/orders/dates.html", {"rows": rows})}

    def appendix(self) -> Insert | None:
        """Append the table of dates if it has been removed from the text."""
        lines = self.matter.draft.words.body.splitlines() if self.matter.latest_draft else []
        is_placed = f"{{{_TABLE}}}" in map(str.strip, lines)
        return None if is_placed else self.inserts()[_TABLE]

    def generate(self) -> Words:
        if self.terms.revises:
            title, lead = "revising", "The remaining schedule, as revised, is as follows:"
            decree = "The procedural schedule is revised as follows. {changes}"
        else:
            title, lead = "setting", "This docket will proceed on the following schedule:"
            decree = f"The procedural schedule shown in this {self.noun} is adopted."
        table = [lead, f"{{{_TABLE}}}"] if self.terms.lines else []
        return Words(
            f"{self.noun} {title} the procedural schedule",
            "\n\n".join(filter(None, [self.terms.reasons, *table])),
            (*self.decisions(), Paragraph(decree, effect="schedule", essential=True)),
        )

    def give_effect(self, order: Order, by: User) -> None:
        super().give_effect(order, by)
        apply_schedule(self.docket, self.terms.before, self.terms.lines, entry=order.entry, by=by)
