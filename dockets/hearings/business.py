"""The deadlines and summary that follow from a case's schedule and hearings."""

from collections.abc import Iterator
from datetime import timedelta
from functools import cached_property

from django.db.models import Q

from accounts.models import Commission
from accounts.profile.cases import AUDIT, TARIFF
from common import clock
from common.wording import full_stop, long_date
from dockets.business import Business, Standing, Timing
from dockets.hearings.lines import Line, milestones_of
from dockets.hearings.meeting import filings_that_meet
from dockets.hearings.models import Hearing, Milestone
from dockets.hearings.officers import officer_of
from dockets.models import Docket, Entry
from dockets.state import refresh_docket

# The daily job looks this far back, in case the site was down when a date passed.
_CATCHING_UP = timedelta(days=7)


def is_general_case(docket: Docket) -> bool:
    """Say whether a docket is neither an audit nor a tariff filing, which have their own rules."""
    return docket.case_type not in (AUDIT, TARIFF)


def case_business(docket: Docket) -> list[Business]:
    return [Case(docket)]


def take_filing(entry: Entry) -> None:
    """Update a docket's deadlines and work queues after a filing is accepted."""
    if entry.kind != Entry.Kind.COMMENT:
        refresh_docket(entry.docket)


def advance_cases(commission: Commission) -> None:
    """Bring up to date each case in which a hearing or a filing date has just passed."""
    today, now = commission.today(), clock.now()
    passed = Q(deadlines__kept_by_clerk=True, deadlines__due__gte=today - _CATCHING_UP)
    passed &= Q(deadlines__due__lt=today)
    held = Hearing.objects.filter(starts_at__range=(now - _CATCHING_UP, now)).values("docket")
    cases = commission.dockets.filter(passed | Q(pk__in=held))
    for docket in cases.exclude(status=Docket.Status.CLOSED).distinct().order_by("pk"):
        refresh_docket(docket)


class Case(Business):
    """A case's progress through its procedural schedule."""

    def __init__(self, docket: Docket) -> None:
        self.docket, self.today = docket, docket.commission.today()

    @cached_property
    def milestones(self) -> list[Milestone]:
        return milestones_of(self.docket)

    @cached_property
    def hearings(self) -> list[Hearing]:
        return list(self.docket.hearings.filter(cancelled=False))

    @cached_property
    def to_come(self) -> list[Line]:
        running = (each for each in self.milestones if not each.deadline.met_on)
        lines = [*map(Line.of, running), *map(Line.of, self.hearings)]
        return sorted((line for line in lines if line.on >= self.today), key=lambda line: line.on)

    @cached_property
    def last_heard(self) -> Hearing | None:
        held = (each for each in reversed(self.hearings) if each.is_past)
        return next((each for each in held if each.kind == Hearing.Kind.EVIDENTIARY), None)

    @property
    def is_submitted(self) -> bool:
        """Whether every scheduled date has been met or has passed, leaving only the decision."""
        return bool(self.milestones or self.last_heard) and not self.to_come

    def timings(self) -> Iterator[Timing]:
        """Match filings to scheduled dates. A date that was marked as met by hand stays met."""
        met = filings_that_meet(self.docket, self.milestones)
        for each in self.milestones:
            filing = met.get(each.deadline_id)
            if each.met_by_id or (filing and not each.deadline.met_on):
                Milestone.objects.filter(pk=each.pk).update(met_by=filing)
                yield Timing(each.deadline_id, filing.filed_on if filing else None)

    def standing(self) -> Standing | None:
        docket = self.docket
        if not is_general_case(docket) or docket.status != Docket.Status.OPEN:
            return None
        officer = officer_of(docket)
        version = docket.schedule_versions.select_related("entry").last()
        first = docket.entries.filter(number=1).select_related("submission").first()
        if not (officer or version or hasattr(first, "submission")):
            return None  # It keeps the summary with which it was imported.
        sentences = [
            opening_sentence(docket, first.filed_by, first.get_kind_display())
            if first and not first.moved_to_id
            else "",
            f"{officer} is the hearing officer." if officer else "",
            *(self._progress() if officer or version else ()),
            "Bills will not change unless an order changes them.",
        ]
        return Standing(" ".join(filter(None, sentences)), version.entry.number if version else 0)

    def _progress(self) -> Iterator[str]:
        hearing = next((line for line in self.to_come if line.is_hearing), None)
        if self.last_heard:
            yield f"The evidentiary hearing was held on {long_date(self.last_heard.held_on)}."
        if self.is_submitted:
            yield "The procedural schedule is complete, and the case awaits a decision."
        elif not self.milestones:
            yield "No procedural schedule has been set."
        if due := next((line for line in self.to_come if line.kind == "deadline"), None):
            yield f"Next on the schedule is “{due.title},” on {long_date(due.on)}."
        for closing in (line for line in self.to_come if line.kind == "comments"):
            yield f"The public may comment until {long_date(closing.on)}."
        if hearing:
            when = hearing.when(self.docket.commission)
            yield full_stop(f"The {hearing.name.lower()} is set for {when}")


def opening_sentence(docket: Docket, filer: str, kind: str) -> str:
    opened = long_date(docket.opened_on)
    return f"{filer} filed the {kind.lower()} that opened this docket on {opened}."
