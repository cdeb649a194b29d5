"""The tasks and deadlines of a docket's parties while a motion or a request awaits a ruling."""

import re
from collections.abc import Iterator
from functools import cached_property

from dockets.business import Business, Timing, Work
from dockets.models import Capacity, Deadline, Docket, Entry, Party
from dockets.motions import awaiting_ruling, is_filer_of, motion_kinds
from dockets.participants import Participant, participants_in

# A profile describes each of its deadlines only by a title.
_FOR_RESPONSES = re.compile(r"\b(respon|repl|answer|opposition|objection)", re.IGNORECASE)


def awaited_rulings(docket: Docket) -> list[Business]:
    return [_AwaitedRulings(docket)]


def response_deadline(motion: Entry) -> Deadline | None:
    """Find the deadline for responses to a motion, if the profile sets one and it is running."""
    for each in _triggered_by(motion):
        if _FOR_RESPONSES.search(each.title) and not (
            each.met_on or each.withdrawn or each.overdue
        ):
            return each
    return None


def _triggered_by(motion: Entry) -> list[Deadline]:
    """List the deadlines that a motion started. After a correction, only the latest ones count."""
    rules = motion.docket.commission.profile.deadlines
    titles = [
        f"{each.title} (entry {motion.number})" for each in rules if each.after == motion.kind
    ]
    found = motion.docket.deadlines.filter(kept_by_clerk=True, title__in=titles).order_by("pk")
    return list({each.title: each for each in found}.values())


class _AwaitedRulings(Business):
    def __init__(self, docket: Docket) -> None:
        self.docket = docket

    @cached_property
    def motions(self) -> list[Entry]:
        return list(self.docket.entries.filter(kind__in=motion_kinds(self.docket.commission)))

    @cached_property
    def pending(self) -> list[Entry]:
        return list(awaiting_ruling(self.docket)) if self.motions else []

    def timings(self) -> Iterator[Timing]:
        """Withdraw a motion's deadlines once it is no longer pending."""
        for motion in self.motions:
            for each in _triggered_by(motion):
                yield Timing(each.pk, each.met_on, withdrawn=motion not in self.pending)

    def task_keys(self) -> list[str]:
        return ["ruling-awaited:", "response:motion:"]

    def work(self) -> Iterator[Work]:
        docket = self.docket
        if not docket.takes_filings:
            return
        for party in docket.parties.filter(standing=Party.Standing.ASKING):
            key, title = f"ruling-awaited:party:{party.pk}", "Ruling on your request to intervene"
            yield Work(key, title, docket.url("service-list"), (), party=party, awaited=True)
        participants = participants_in(docket) if self.pending else []
        for motion in self.pending:
            yield from self._awaited(motion, participants)
            yield from self._responses(motion, participants)

    def _awaited(self, motion: Entry, participants: list[Participant]) -> Iterator[Work]:
        cited = f"(entry {motion.number})"
        # A deadline that cites the motion and that the site itself meets is the one for its ruling.
        due = self.docket.deadlines.filter(kept_by_clerk=False, title__endswith=cited).first()
        title = f"Ruling on your {motion.get_kind_display().lower()} {cited}"
        for movant in (each for each in participants if is_filer_of(motion, each.name)):
            key = f"ruling-awaited:{motion.pk}:{movant.key}"
            yield movant.work(key, title, motion.get_absolute_url(), due, awaited=True)

    def _responses(self, motion: Entry, participants: list[Participant]) -> Iterator[Work]:
        """Give each other party a task until it responds or the time to respond has run."""
        if not (deadline := response_deadline(motion)):
            return
        filed = [motion, *self.docket.entries.filter(responds_to=motion, struck=False)]
        kind = motion.get_kind_display().lower()
        title = f"File any response to the {kind} in entry {motion.number}"
        url = f"{self.docket.url('file-in-docket')}?responds_to={motion.number}"
        for each in participants:
            if each.capacity != Capacity.STAFF and not any(
                is_filer_of(e, each.name) for e in filed
            ):
                yield each.work(f"response:motion:{motion.pk}:{each.key}", title, url, deadline)
