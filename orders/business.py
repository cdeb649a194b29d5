"""The deadlines, tasks and summary that matters and directives give their docket."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from accounts.roles import PUBLIC
from dockets.business import Business, Standing, Timing, Work
from dockets.models import Docket, Entry
from filings.rates.models import RateFiling
from filings.rates.recomputation import review_task
from orders import directives, lateness, ordered_tariffs, standing
from orders.case_work import CaseWork
from orders.kinds import kind_of
from orders.kinds.base import Kind
from orders.kinds.resolution import DECIDING
from orders.models import Directive, Matter, Order
from orders.rehearing import Rehearings
from orders.sources import briefed_documents, order_documents
from orders.tally import Tally, first_adopted_on


def order_business(docket: Docket) -> list[Business]:
    """List the docket's matters, the directives of its orders, and its place on the calendar."""
    matters = docket.matters.exclude(latest_draft=None).select_related("latest_draft", "panel")
    ordered = Directive.objects.filter(order__entry__docket=docket).exclude(owner="")
    return [
        CaseWork(docket),
        Rehearings(docket),
        *map(_Matter, matters),
        *map(_Directive, ordered.select_related("deadline", "order__entry__docket__commission")),
        _Hearing(docket),
    ]


def final_order_entry(docket: Docket) -> Entry | None:
    """Find the entry of the latest order that decided a docket and has not been stricken."""
    orders = Order.objects.filter(entry__docket=docket, entry__struck=False).order_by("-pk")
    issued = orders.select_related("entry", "matter__latest_draft")
    return next((each.entry for each in issued if kind_of(each.matter).decides_docket), None)


class _Matter(Business):
    def __init__(self, matter: Matter) -> None:
        self.matter, self.tally = matter, Tally.of(matter)
        self.order = Order.objects.filter(matter=matter).select_related("entry").first()
        self.is_pending = not (self.order or matter.withdrawn)
        self.adopted_on = self.tally.completed_on if self.tally and self.tally.adopted else None

    @cached_property
    def kind(self) -> Kind[Any]:
        return kind_of(self.matter)

    def timings(self) -> Iterator[Timing]:
        if self.matter.deadline_id:
            yield Timing(self.matter.deadline_id, first_adopted_on(self.matter))

    def follow(self) -> None:
        ordered_tariffs.follow_vote(self.matter)

    def task_keys(self) -> list[str]:
        """Once a draft decides a rate filing, its failed checks are worked on as rulings."""
        keys = [standing.task_key(self.matter)]
        if self.is_pending and self.matter.kind in DECIDING:
            filings = RateFiling.objects.filter(letter__amendment__docket=self.matter.docket)
            keys += map(review_task, filings.filter(filed=True)[:1])
        return keys

    def work(self) -> Iterator[Work]:
        yield from ordered_tariffs.waiting(self.matter, f"{standing.task_key(self.matter)}tariff")
        if self.is_pending:
            yield from standing.waiting(self.matter, self.tally, self.kind.noun.lower())
            yield from standing.rulings_wanted(self.kind)

    def standing(self) -> Standing | None:
        matter, order = self.matter, self.order
        if matter.withdrawn:
            return None
        progress = standing.progress(matter, self.tally, order)
        if not (text := self.kind.standing(progress, self.adopted_on, order)):
            return None
        if self._repeats_what_is_sealed():
            text = f"{progress} Part of the record is sealed."
        if order:
            return Standing(text, order.entry.number, self.kind.docket_status)
        return Standing(text, self.kind.rests_on)

    def _repeats_what_is_sealed(self) -> bool:
        sources = order_documents(self.matter) | briefed_documents(self.matter)
        return sources.sealed_against(PUBLIC).exists()


class _Directive(Business):
    def __init__(self, directive: Directive) -> None:
        self.directive = directive

    def timings(self) -> Iterator[Timing]:
        return directives.timings(self.directive)

    def task_keys(self) -> list[str]:
        return [directives.task_key(self.directive)]

    def work(self) -> Iterator[Work]:
        return directives.waiting(self.directive)


class _Hearing(Business):
    def __init__(self, docket: Docket) -> None:
        self.docket = docket

    def task_keys(self) -> list[str]:
        return [lateness.TASK_KEY]

    def work(self) -> list[Work]:
        return [late.work for late in lateness.late_hearings(self.docket.commission, self.docket)]
