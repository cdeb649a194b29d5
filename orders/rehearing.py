"""The deadlines, tasks and summary that follow from a petition for rehearing."""

from collections.abc import Iterator
from functools import cached_property

from common.wording import full_stop, long_date
from dockets.business import Business, Standing, Timing, Work
from dockets.deadlines import set_deadline
from dockets.hearings.business import is_general_case
from dockets.models import Deadline, Disposition, Docket, Entry
from dockets.models.record import IN_EFFECT
from orders.kinds import kind_of
from orders.kinds.free_form import final_orders
from orders.kinds.procedural import ProceduralRuling
from orders.kinds.review import Review
from orders.models import DRAFTING, Matter, RehearingPetition
from orders.standing import progress
from orders.tally import Tally

Outcome = Disposition.Outcome
TASK_KEY = "rehearing:"


class Rehearings(Business):
    """The deadlines and tasks of a docket's petitions, including any that were stricken."""

    def __init__(self, docket: Docket) -> None:
        self.docket = docket

    @cached_property
    def petitions(self) -> list["Petition"]:
        """The petitions filed here. An imported one was decided in the earlier system."""
        filed = self.docket.entries.filter(kind=Entry.Kind.REHEARING, struck=False)
        return [Petition(entry) for entry in filed.filter(submission__isnull=False)]

    def timings(self) -> Iterator[Timing]:
        live = {each.entry.pk: each for each in self.petitions}
        for row in RehearingPetition.objects.filter(entry__docket=self.docket):
            petition = live.get(row.entry_id)
            ended = petition and petition.disposition
            if not petition or (ended and ended.outcome == Outcome.WITHDRAWN):
                yield Timing(row.deadline_id, withdrawn=True)
            else:
                yield Timing(row.deadline_id, ended.entry.filed_on if ended else None)

    def follow(self) -> None:
        for each in self.petitions:
            if not (each.disposition or each.deadline):
                entry, period = each.entry, self.docket.commission.profile.panel.rehearing.ruling
                title = f"Ruling on the petition for rehearing (entry {entry.number})"
                each.deadline = set_deadline(self.docket, title, period, entry.filed_on)
                RehearingPetition.objects.create(entry=entry, deadline=each.deadline)

    def task_keys(self) -> list[str]:
        return [TASK_KEY]

    def work(self) -> Iterator[Work]:
        docket = self.docket
        for each in self.petitions if docket.takes_filings else ():
            if not (each.disposition or each.matter):
                kind = Review if Review.offered_in(docket) else ProceduralRuling
                title = f"Draft the order on the petition for rehearing (entry {each.entry.number})"
                url = docket.url("propose-order", kind.key)
                yield Work(f"{TASK_KEY}{each.entry.pk}", title, url, DRAFTING, each.deadline)

    def standing(self) -> Standing | None:
        """Say how the case was decided, and what has become of each petition since."""
        if not (self.petitions and is_general_case(self.docket)):
            return None
        last = self.petitions[-1].entry.number
        decided = [each for each in final_orders(self.docket) if each.entry.number < last]
        since = decided[-1].entry.number if decided else 0
        if not decided and self.docket.status == Docket.Status.OPEN:
            return None  # It asks about a ruling in a case that is still going on.
        petitions = [each for each in self.petitions if each.entry.number > since]
        lead = [
            f"This docket was decided on {long_date(each.entry.filed_on)} by {each}."
            for each in decided[-1:]
        ]
        status = Docket.Status.OPEN if any(each.reopens for each in petitions) else None
        text = " ".join([*lead, *(each.sentences() for each in petitions)])
        number = max(e.disposition.entry.number if e.disposition else last for e in petitions)
        return Standing(text, number, status)


class Petition:
    """One petition for rehearing, with its deadline and its outcome."""

    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.deadline: Deadline | None = entry.docket.deadlines.filter(
            rehearing__entry=entry
        ).first()
        ended = entry.dispositions.filter(IN_EFFECT).select_related("entry")
        self.disposition = ended.last()

    @cached_property
    def matter(self) -> Matter | None:
        """The draft that would decide it, while that is pending."""
        pending = self.entry.docket.matters.pending().exclude(latest_draft=None)
        drafts = pending.filter(kind__in=(Review.key, ProceduralRuling.key))
        return next((each for each in drafts if self.entry in kind_of(each).disposes_of()), None)

    @property
    def reopens(self) -> bool:
        """Whether it reopens the case. A grant that only varies the order does not."""
        ended = self.disposition
        if not ended or ended.outcome not in (Outcome.GRANTED, Outcome.IN_PART):
            return False
        review = Matter.objects.filter(order__entry=ended.entry, kind=Review.key).first()
        return not review or kind_of(review).docket_status == Docket.Status.OPEN

    def sentences(self) -> str:
        entry, ended = self.entry, self.disposition
        if ended:
            outcome, day = ended.get_outcome_display().lower(), long_date(ended.entry.filed_on)
            said = f"The petition of {entry.filed_by} for rehearing was {outcome} on {day}."
            return f"{said} The matter will be heard again." if self.reopens else said
        said = full_stop(
            f"{entry.filed_by} petitioned for rehearing on {long_date(entry.filed_on)}"
        )
        if self.matter and self.matter.panel:
            return f"{said} {progress(self.matter, Tally.of(self.matter), None)}"
        return (
            f"{said} A ruling is due by {long_date(self.deadline.due)}." if self.deadline else said
        )
