"""The rate case, act by act, from its application to a few weeks before its hearing."""

from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date, time, timedelta
from typing import Any

from accounts.models import Industry, Role, User
from accounts.people import appoint
from accounts.utilities import create_utility
from demo.electric import comments, papers
from demo.stage import ATTORNEY, FILER, OFFICER, Stage, address_of
from dockets.discovery.answering import respond_to
from dockets.discovery.asking import send_requests
from dockets.discovery.filing import file_in_record, move_to_compel
from dockets.discovery.procedure import Response
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.hearings.exhibits import offer_exhibit, rule_on_exhibit
from dockets.hearings.lines import standard_lines
from dockets.hearings.models import Exhibit
from dockets.hearings.officers import assign_officer
from dockets.models import Capacity, Disposition, Docket, Entry
from dockets.participants import require_participant
from orders.drafts import propose_order
from orders.issuing import issue_order
from orders.kinds import procedural, protective, scheduling
from orders.kinds.base import Kind

# The case's standard schedule counts from its opening, which was this many days ago.
_AGE = 112


def build(stage: Stage) -> Docket:
    """Take the case as far as today, leaving work for each of those who take part."""
    case = _Case(stage)
    case.open()
    case.set_schedule()
    case.take_discovery()
    case.approach_hearing()
    return case.docket


class _Case:
    docket: Docket

    def __init__(self, stage: Stage) -> None:
        self.stage, self.commission, self.clerk = stage, stage.commission, stage.clerk
        self.today, self.names = stage.commission.today(), comments.neighbors()
        with self.on(0):
            self.utility = create_utility(
                self.commission,
                name=papers.COMPANY,
                short_name="Laurel Gap",
                divisions=[],
                industry=Industry.ELECTRIC,
                by=stage.administrator,
            )
            self.filer = stage.appoint_filer(self.utility, FILER)
            self.officer = appoint(
                self.commission,
                name=OFFICER[0],
                email=address_of(OFFICER[1]),
                role=Role.HEARING_OFFICER,
                by=stage.administrator,
            ).user
        self.attorney = stage.register(ATTORNEY)

    def on(self, day: int) -> AbstractContextManager[None]:
        """Act on a day of the case, or on the last business day before it."""
        when: date = self.today - timedelta(days=_AGE - day)
        while not self.commission.profile.calendar.is_business_day(when):
            when -= timedelta(days=1)
        return self.stage.on(when)

    def open(self) -> None:
        with self.on(0):
            self.application = self.file(papers.APPLICATION, self.filer, case_type="rate_case")
            self.docket = self.application.docket
            self.direct = self.file(papers.DIRECT, self.filer)
        with self.on(7):
            assign_officer(self.docket, officer=self.officer, by=self.clerk)
        with self.on(12):
            self.intervention = self.file(papers.INTERVENTION, self.attorney)

    def set_schedule(self) -> None:
        lines = tuple(
            replace(line, hour=time(9), place="the hearing room") if line.is_hearing else line
            for line in standard_lines(self.docket)
        )
        admitted = procedural.Decision(self.intervention.number, Disposition.Outcome.GRANTED)
        with self.on(21):
            self.rule(scheduling.Scheduling, scheduling.Terms((admitted,), lines=lines))
            terms = protective.Terms("the prices in the company's contracts", self.attorney.email)
            self.rule(protective.Protective, terms)

    def take_discovery(self) -> None:
        docket, filer, attorney = self.docket, self.filer, self.attorney
        with self.on(42):
            self.storms, meters, self.study = send_requests(
                docket, to=Capacity.UTILITY, questions=papers.FIRST_SET, by=attorney
            )
        with self.on(54):
            history = papers.table("Storm costs", papers.STORM_HISTORY)
            respond_to(self.storms, Response(papers.STORM_ANSWER, files=[history]), by=filer)
            respond_to(meters, Response(papers.METER_ANSWER, confidential=True), by=filer)
            respond_to(self.study, Response(objection=papers.OBJECTION), by=filer)
        with self.on(60):
            comments.send_comments(docket, comments.EARLIER, self.names)
            comments.accept_waiting(self.stage, docket)

    def approach_hearing(self) -> None:
        docket, clerk, filer, attorney = self.docket, self.clerk, self.filer, self.attorney
        with self.on(98):
            testimony = self.file(papers.ADVOCATES_TESTIMONY, attorney)
            self.file(papers.STAFFS_TESTIMONY, self.stage.auditor)
            produced = accept_filing(file_in_record(self.storms, by=attorney), by=clerk)
            moved = move_to_compel(self.study, argument=papers.ARGUMENT, by=attorney)
            motion = accept_filing(moved, by=clerk)
        with self.on(105):
            self.file(papers.OPPOSITION, filer, responds_to=motion)
            self.file(papers.STIPULATION, filer)
            offered = (self.application, self.direct, testimony, produced)
            exhibits = [offer_exhibit(docket, entry=each, by=self.officer) for each in offered]
            for exhibit in exhibits[:2]:
                rule_on_exhibit(exhibit, state=Exhibit.State.ADMITTED, by=self.officer)
        with self.on(110):
            advocate = require_participant(attorney, docket).key
            send_requests(docket, to=advocate, questions=[papers.COMPANYS_REQUEST], by=filer)
            send_requests(docket, to=Capacity.UTILITY, questions=papers.SECOND_SET, by=attorney)
            comments.send_comments(docket, comments.LATER, self.names)

    def file(self, paper: papers.Paper, by: User, **more: Any) -> Entry:
        """File a document for the company, the advocate or staff, and have the clerk accept it."""
        utility = self.utility if by == self.filer else None
        names = {self.filer: self.utility.name, self.attorney: papers.ADVOCATE}
        name = names.get(by, self.commission.names.staff)
        details = Details(paper.kind, paper.title, name, utility, text=paper.text, **more)
        docket = None if paper is papers.APPLICATION else self.docket
        draft = start_draft(self.commission, docket, details, by=by)
        add_files(draft, [paper.file(name)], by=by)
        send_filing(draft, by=by)
        return accept_filing(draft, by=self.clerk)

    def rule(self, kind: type[Kind[Any]], terms: object) -> None:
        issue_order(propose_order(self.docket, kind, terms, by=self.officer), by=self.officer)
