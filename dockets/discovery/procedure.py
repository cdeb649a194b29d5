"""The rules under which a request is sent and answered. An audit varies some of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied

from accounts.models import User
from accounts.roles import Viewer
from common.hooks import Hook
from common.refusals import Refused
from common.wording import long_date
from dockets.discovery.models import DataAnswer, DataRequest, DiscoveryTerms
from dockets.door import require_open
from dockets.entries import lock
from dockets.intake import Received
from dockets.models import Capacity, Docket, Entry
from dockets.participants import Participant, participants_for
from dockets.state import refresh_docket
from ratemaking.days import Period


@dataclass(frozen=True)
class Response:
    """One response to a request: an answer, an objection, or both."""

    text: str = ""
    objection: str = ""
    confidential: bool = False
    files: Sequence[Received] = ()

    @property
    def checksums(self) -> set[str]:
        return {each.sha256 for each in self.files}


class Procedure:
    """Discovery among the parties to a case."""

    in_audit = False

    def __init__(self, docket: Docket) -> None:
        self.docket = docket

    @cached_property
    def terms(self) -> DiscoveryTerms | None:
        return DiscoveryTerms.objects.filter(docket=self.docket).first()

    @property
    def period(self) -> Period:
        """The time that a party has to respond."""
        if self.terms:
            return Period(self.terms.days, self.terms.business_days, moves=True)
        return self.docket.commission.profile.data_request

    @property
    def usual_due(self) -> date:
        commission = self.docket.commission
        return commission.profile.calendar.count(self.period, commission.today()).due

    @cached_property
    def closes_on(self) -> date | None:
        """The last date that the procedural schedule sets for data requests, if it sets any."""
        dates = self.docket.deadlines.filter(
            milestone__filing_kind=Entry.Kind.DATA_REQUEST, withdrawn=False
        )
        return max(dates.values_list("due", flat=True), default=None)

    @property
    def has_closed(self) -> bool:
        return bool(self.closes_on and self.closes_on < self.docket.commission.today())

    @property
    def is_over(self) -> bool:
        """Whether it is too late to send or answer a request."""
        return not self.docket.takes_filings

    def take_up(self) -> None:
        """Lock the docket for an act, and refuse if it is too late for one."""
        lock(self.docket)
        require_open(self.docket)

    def require_timely(self, due: date) -> None:
        """Refuse a request that is sent too late, or that allows too little time."""
        if self.has_closed:
            assert self.closes_on
            raise Refused(
                f"Under the schedule, the last day to send a data request was "
                f"{long_date(self.closes_on)}. You may move to revise the schedule."
            )
        if due < self.usual_due:
            raise Refused(
                f"A party has until {long_date(self.usual_due)} to respond. "
                "Enter that date or a later one.",
                field="due",
            )

    def may_extend(self, request: DataRequest, viewer: Viewer) -> bool:
        """Say whether the viewer may extend the due date, as only the requesting party may."""
        return request.asker in participants_for(viewer, self.docket)

    def answer_page(self) -> dict[str, Any]:
        """Return any extra context for a request's page, such as another `form_class`."""
        return {}

    def enter_files(self, request: DataRequest, response: Response, by: User) -> Entry | None:
        """Enter an answer's files in the record, if they belong there."""
        return None

    def to_tell(self, request: DataRequest) -> set[User]:
        """Find those who are told of a response."""
        follower = follower_of(request)
        return {follower} if follower else set(request.asker.people())

    def follow(self, answer: DataAnswer, response: Response) -> None:
        """Update the docket after an answer."""
        refresh_docket(self.docket)


# The procedure of the docket's audit, if it has one.
audit_procedure: Hook[[Docket], Procedure | None] = Hook()


def procedure_of(request: DataRequest) -> Procedure:
    return procedure_in(request.docket, in_audit=request.in_audit)


def procedure_in(docket: Docket, *, in_audit: bool) -> Procedure:
    found = filter(None, audit_procedure(docket) if in_audit else ())
    return next(found, Procedure(docket))


def procedure_between(asker: Participant, responder: Participant) -> Procedure:
    """Choose a new request's procedure. Staff's request to a utility under audit is the audit's."""
    could_be = (asker.capacity, responder.capacity) == (Capacity.STAFF, Capacity.UTILITY)
    procedure = procedure_in(asker.docket, in_audit=could_be)
    return Procedure(asker.docket) if procedure.is_over else procedure


def follower_of(request: DataRequest) -> User | None:
    """Find the member of staff who follows a request, unless they have left."""
    return request.asker.people().filter(pk=request.followed_by_id or 0).first()


def require_acting_for(user: User, participant: Participant) -> None:
    if participant not in participants_for(user, participant.docket):
        raise PermissionDenied(f"Only a representative of {participant} can do this.")
