"""The count of a panel's votes on one draft, and the words that report it."""

from datetime import date
from enum import Enum
from math import inf

from common.wording import counted, listed
from orders.models import Matter, Panel, Seat, Vote

Choice = Vote.Choice

# Of one commissioner, and of several.
_VERBS = {
    Choice.CONCUR: ("concurs", "concur"),
    Choice.DISSENT: ("dissents", "dissent"),
    Choice.DEFER: ("would have deferred the matter", "would have deferred the matter"),
    Choice.ABSTAIN: ("abstains", "abstain"),
    Choice.RECUSE: ("is recused and took no part", "are recused and took no part"),
    Choice.ABSENT: ("was absent", "were absent"),
}
_ROLL = {
    Choice.CONCUR: "For",
    Choice.DISSENT: "Against",
    Choice.DEFER: "To defer",
    Choice.ABSTAIN: "Abstaining",
    Choice.RECUSE: "Recused",
    Choice.ABSENT: "Absent",
}


class Outcome(Enum):
    OPEN = "The vote is not complete"
    ADOPTED = "The panel adopted the draft"
    DEFERRED = "The panel deferred the matter"
    NO_QUORUM = "The panel lacked a quorum"
    FAILED = "The panel did not adopt the draft"


class Tally:
    """The votes of one panel on one version of a draft."""

    def __init__(self, panel: Panel, draft_id: int | None) -> None:
        self.panel = panel
        self.seats = list(panel.seats.all())
        self._votes = {
            seat: vote
            for seat in self.seats
            for vote in seat.votes.all()
            # A recusal is from the matter, and so holds for every later draft.
            if vote.draft_id == draft_id
            or (vote.choice == Choice.RECUSE and vote.draft_id < (draft_id or inf))
        }

    @classmethod
    def of(cls, matter: Matter) -> "Tally | None":
        return cls(matter.panel, matter.latest_draft_id) if matter.panel else None

    @property
    def lines(self) -> list[tuple[Seat, Vote | None]]:
        return [(seat, self._votes.get(seat)) for seat in self.seats]

    def vote_of(self, seat: Seat) -> Vote | None:
        return self._votes.get(seat)

    def who(self, *choices: Choice) -> list[Seat]:
        return [seat for seat, vote in self._votes.items() if vote.choice in choices]

    @property
    def sitting(self) -> list[Seat]:
        """List the seats that are not recused or absent."""
        away = self.who(Choice.RECUSE, Choice.ABSENT)
        return [seat for seat in self.seats if seat not in away]

    @property
    def waiting(self) -> list[Seat]:
        unvoted = [seat for seat in self.seats if seat not in self._votes]
        return unvoted if self.outcome is Outcome.OPEN else []

    @property
    def open_to_clerk(self) -> list[Seat]:
        """List the seats whose vote the clerk may record, or may correct after a roll call."""
        return [
            seat
            for seat, vote in self.lines
            if not vote or (vote.aloud and vote.choice != Choice.RECUSE)
        ]

    @property
    def begun(self) -> bool:
        return len(self._votes) > len(self.who(Choice.RECUSE))

    @property
    def outcome(self) -> Outcome:
        if len(self.sitting) < self.panel.quorum:
            return Outcome.NO_QUORUM
        if len(self.who(Choice.DEFER)) >= self.panel.majority:
            return Outcome.DEFERRED
        if len(self._votes) < len(self.seats):
            return Outcome.OPEN
        carried = len(self.who(Choice.CONCUR)) >= self.panel.majority
        return Outcome.ADOPTED if carried else Outcome.FAILED

    @property
    def complete(self) -> bool:
        return self.outcome is not Outcome.OPEN

    @property
    def adopted(self) -> bool:
        return self.outcome is Outcome.ADOPTED

    @property
    def completed_on(self) -> date:
        return max(vote.cast_on for vote in self._votes.values())

    @property
    def margin(self) -> str:
        """State the margin: `unanimously`, `2 to 1`, or `2 to 0, with one member abstaining,`."""
        concurring = len(self.who(Choice.CONCUR))
        if concurring == len(self.seats):
            return "unanimously"
        manner = {
            Choice.DEFER: "voting to defer",
            Choice.ABSTAIN: "abstaining",
            Choice.RECUSE: "recused",
            Choice.ABSENT: "absent",
        }
        others = listed(
            f"{counted(len(seats), 'member')} {words}"
            for choice, words in manner.items()
            if (seats := self.who(choice))
        )
        count = f"{concurring} to {len(self.who(Choice.DISSENT))}"
        return f"{count}, with {others}," if others else count

    @property
    def concurrence(self) -> str:
        """Write an order's closing: `Chair A and Commissioner B concur.

        Commissioner C dissents.`
        """
        return " ".join(
            f"{listed(seats)} {verbs[len(seats) > 1]}."
            for choice, verbs in _VERBS.items()
            if (seats := self.who(choice))
        )

    @property
    def roll(self) -> str:
        """Write the roll for the minutes: `For: A and B. Against: C.`"""
        return " ".join(
            f"{side}: {listed(seats)}."
            for choice, side in _ROLL.items()
            if (seats := self.who(choice))
        )

    @property
    def opinions(self) -> list[Vote]:
        return [vote for vote in self._votes.values() if vote.opinion]


def first_adopted_on(matter: Matter) -> date | None:
    """Find the day on which a panel first adopted a draft of the matter.

    A later change to the draft does not undo that vote. A correction of the vote does.
    """
    concurring = Vote.objects.filter(seat__panel__matter=matter, choice=Choice.CONCUR)
    voted = set(concurring.values_list("seat__panel", "draft"))
    panels = Panel.objects.in_bulk({panel for panel, _ in voted})
    tallies = (Tally(panels[panel], draft) for panel, draft in voted)
    return min((tally.completed_on for tally in tallies if tally.adopted), default=None)
