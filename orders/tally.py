"""The count of a panel's votes, and the words that report it."""

from datetime import date

from common.wording import listed
from orders.models import Panel, Seat, Vote

_VERBS = {
    Vote.Choice.CONCUR: "concur",
    Vote.Choice.DISSENT: "dissent",
    Vote.Choice.ABSTAIN: "abstain",
}


class Tally:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.seats = list(panel.seats.select_related("vote"))
        self.votes = [seat.vote for seat in self.seats if hasattr(seat, "vote")]

    def who(self, choice: Vote.Choice) -> list[Seat]:
        return [vote.seat for vote in self.votes if vote.choice == choice]

    @property
    def waiting(self) -> list[Seat]:
        return [seat for seat in self.seats if not hasattr(seat, "vote")]

    @property
    def complete(self) -> bool:
        return not self.waiting

    @property
    def adopted(self) -> bool:
        return self.complete and len(self.who(Vote.Choice.CONCUR)) >= self.panel.majority

    @property
    def completed_on(self) -> date:
        profile = self.panel.conference.commission.profile
        return profile.day_of(max(vote.cast_at for vote in self.votes))

    @property
    def margin(self) -> str:
        """`unanimously`, `2 to 1`."""
        concurring = len(self.who(Vote.Choice.CONCUR))
        if concurring == len(self.seats):
            return "unanimously"
        return f"{concurring} to {len(self.who(Vote.Choice.DISSENT))}"

    @property
    def concurrence(self) -> str:
        """`Chair A and Commissioner B concur. Commissioner C dissents.`"""
        return " ".join(
            f"{listed(seats)} {verb}{'s' * (len(seats) == 1)}."
            for choice, verb in _VERBS.items()
            if (seats := self.who(choice))
        )

    @property
    def opinions(self) -> list[Vote]:
        return [vote for vote in self.votes if vote.opinion]
