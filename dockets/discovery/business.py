"""The deadlines, tasks and links that follow from a docket's data requests."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

from django.db.models import Prefetch

from accounts.history import record
from accounts.holdings import Holding
from accounts.models import Appointment, User
from accounts.roles import AUDIT_STAFF, Viewer, appointments
from dockets.business import Business, Timing, Work
from dockets.discovery.asking import page_of
from dockets.discovery.models import DataAnswer, DataRequest
from dockets.discovery.numbering import named
from dockets.discovery.procedure import follower_of, procedure_in
from dockets.entries import lock
from dockets.hearings.officers import keeps
from dockets.hooks import Link, deciding_entry
from dockets.models import Docket
from dockets.participants import participants_for
from dockets.state import refresh_docket

Status = DataRequest.Status


def discovery_business(docket: Docket) -> list[Business]:
    """List the docket's sets of data requests."""
    answers = Prefetch("answers", DataAnswer.objects.defer("text", "objection"))
    requests = docket.data_requests.with_parties().defer("question")
    sets = _sets_of(list(requests.prefetch_related(answers, "filings")))
    kinds = {each[0].in_audit for each in sets}
    is_over = {kind: procedure_in(docket, in_audit=kind).is_over for kind in kinds}
    is_decided = False in kinds and docket.status == Docket.Status.DECIDED
    order = next(filter(None, deciding_entry(docket)), None) if is_decided else None

    def has_lapsed(request: DataRequest) -> bool:
        """A request that follows the final order, such as one on compliance, is still owed."""
        return bool(order and not request.in_audit and request.asked_on < order.filed_on)

    return [_Set(each, is_over=is_over[each[0].in_audit] or has_lapsed(each[0])) for each in sets]


def discovery_links(docket: Docket, viewer: Viewer) -> list[Link]:
    if not viewer.is_authenticated:
        return []
    links = []
    if participants_for(viewer, docket):
        links.append(Link("Data requests", docket.url("discovery")))
    if docket.takes_filings and keeps(viewer, docket):
        links.append(Link("Time allowed for discovery", docket.url("discovery-terms")))
    return links


def requests_followed(appointment: Appointment) -> Iterator[Holding]:
    """List the unanswered sets that a member of staff follows, unless they remain on the staff."""
    user, commission = appointment.user, appointment.commission
    on_staff = appointments(user, *AUDIT_STAFF).filter(commission=commission)
    if appointment.role not in AUDIT_STAFF or on_staff.exclude(pk=appointment.pk).exists():
        return
    followed = DataRequest.objects.filter(followed_by=user, docket__commission=commission)
    followed = followed.with_parties().prefetch_related("answers", "docket__commission")
    for requests in _sets_of(list(followed.order_by("deadline", "number"))):
        if waiting := [each for each in requests if each.is_unanswered]:
            title = f"{waiting[0].docket}, {named(waiting)}"
            yield Holding("Data requests", title, partial(_hand_on, requests), page_of(waiting))


def _hand_on(requests: list[DataRequest], successor: User | None, by: User) -> None:
    docket = requests[0].docket
    lock(docket)
    for request in requests:
        request.followed_by = successor
        request.save(update_fields=["followed_by"])
    record(
        docket, by, "data.handed_on", f"Reassigned {named(requests)} to {successor or 'all staff'}"
    )
    refresh_docket(docket)


def _sets_of(requests: list[DataRequest]) -> list[list[DataRequest]]:
    return [list(each) for _, each in groupby(requests, lambda request: request.deadline_id)]


class _Set(Business):
    def __init__(self, requests: list[DataRequest], *, is_over: bool) -> None:
        self.requests, self.first, self.is_over = requests, requests[0], is_over
        self.open = [each for each in requests if each.is_open]

    def timings(self) -> Iterator[Timing]:
        """Meet the deadline once every request that is not withdrawn has a response."""
        if self.open:
            # A report ends an audit's requests for good. A case's resume if it reopens.
            yield Timing(self.first.deadline_id, withdrawn=self.is_over and self.first.in_audit)
            return
        responses = (list(each.answers.all()) for each in self.requests)
        met_on = max((answers[0].given_on for answers in responses if answers), default=None)
        lapsed = self.first.deadline.withdrawn
        yield Timing(self.first.deadline_id, None if lapsed else met_on, withdrawn=True)

    def task_keys(self) -> list[str]:
        return ["data-request:"]

    def work(self) -> Iterator[Work]:
        if self.is_over:
            return
        first, key = self.first, self.first.task_key
        asker, responder = first.asker, first.responder
        if self.open:
            name, url = named(self.open), page_of(self.open)
            title = f"Answer {name}" if first.in_audit else f"Answer {name} from {asker}"
            yield responder.work(key, title, url, first.deadline)
            title = f"Response of {responder} to {name}"
            awaited = asker.work(f"{key}:awaited", title, url, first.deadline, awaited=True)
            yield replace(awaited, assignee=follower_of(first))
        if objected := [each for each in self.requests if _awaits_decision(each)]:
            title = f"Review the objection of {responder} to {named(objected)}"
            review = asker.work(f"{key}:objection", title, page_of(objected))
            yield replace(review, assignee=follower_of(first))
        yield from self._compelled()

    def _compelled(self) -> Iterator[Work]:
        """Return a request to both parties' queues when a ruling overrules the objection to it."""
        for each in self.requests:
            if not each.is_open and (ruling := each.compelled_by):
                key, url = f"{each.task_key}:compelled", each.get_absolute_url()
                yield each.responder.work(
                    key, f"Answer {each} as ordered in entry {ruling.number}", url
                )
                title = f"Compelled answer of {each.responder} to {each}"
                awaited = each.asker.work(f"{key}:awaited", title, url, awaited=True)
                yield replace(awaited, assignee=follower_of(each))


def _awaits_decision(request: DataRequest) -> bool:
    """Say whether the asker has yet to accept an objection or to move to compel."""
    has_moved = any(each.compels for each in request.filings.all())
    return request.status == Status.OBJECTED and not has_moved
