"""The rules for data requests in an audit, where the files in an answer become evidence."""

from datetime import date
from typing import Any

from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, Viewer, holds, require
from audits.data_answers import AuditResponse, DataAnswerForm
from audits.models import Audit
from audits.progress import take_up
from audits.recalculation import queue_recalculation
from audits.work import update_queues
from common.refusals import Refused
from dockets.discovery.answering import respond_to
from dockets.discovery.asking import close_request as close_request
from dockets.discovery.asking import send_requests
from dockets.discovery.asking import withdraw_request as withdraw_request
from dockets.discovery.models import DataAnswer, DataRequest
from dockets.discovery.procedure import Procedure, Response
from dockets.door import enter_filing
from dockets.models import Capacity, Docket, Entry
from filings.aca.enclosures import Papers, as_papers, enclose, link_documents, screen_papers
from filings.aca.models import Enclosure
from filings.aca.rules import aca_rules
from ratemaking.aca.tables import BILLS, INVOICES
from ratemaking.days import Period


def request_data(audit: Audit, *, question: str, due: date, by: User) -> DataRequest:
    """Send the company a data request. Repeating an open request returns that request."""
    require(by, audit.docket.commission, *AUDIT_STAFF)
    (request,) = send_requests(
        audit.docket,
        acting_for=Capacity.STAFF,
        to=Capacity.UTILITY,
        questions=[question],
        due=due,
        procedure=AuditProcedure(audit),
        by=by,
    )
    return request


def answer_request(request: DataRequest, *, text: str, papers: Papers, by: User) -> DataAnswer:
    """Answer an audit's request. With invoices or bills, the audit is recalculated."""
    if not request.in_audit:
        raise Refused(
            "This request is not part of an audit, so invoices and bills cannot be filed with the "
            "answer."
        )
    return respond_to(request, AuditResponse(text, papers=papers), by=by)


def procedure_of_audit(docket: Docket) -> Procedure | None:
    """Return the procedure for data requests in the docket's audit, if it has one."""
    audit = Audit.objects.filter(docket=docket).first()
    if audit:
        audit.docket = docket
    return AuditProcedure(audit) if audit else None


def notes_on_tables(entry: Entry) -> list[tuple[str, str]]:
    """List the table reader's notes on an entry's files, each with its file's name."""
    files = Enclosure.objects.filter(document__entry=entry)
    return [(file.filename, note) for file in files for note in file.notes]


class AuditProcedure(Procedure):
    """Staff ask and the company answers, until the report is filed."""

    in_audit = True

    def __init__(self, audit: Audit) -> None:
        super().__init__(audit.docket)
        self.audit = audit

    @property
    def period(self) -> Period:
        return aca_rules(self.docket.commission).periods.data_request

    @property
    def is_over(self) -> bool:
        return self.audit.is_reported

    def take_up(self) -> None:
        take_up(self.audit)

    def require_timely(self, due: date) -> None:
        """Staff may allow less than the usual time, since the audit has a time limit."""

    def may_extend(self, request: DataRequest, viewer: Viewer) -> bool:
        return holds(viewer, self.docket.commission, Role.AUDIT_MANAGER)

    def answer_page(self) -> dict[str, Any]:
        columns = {"form_notes": "filings/aca/parts/columns.html", "specs": (INVOICES, BILLS)}
        return {"form_class": DataAnswerForm, **columns}

    def enter_files(self, request: DataRequest, response: Response, by: User) -> Entry | None:
        if not (papers := _papers_of(response)):
            return None
        upload = self.audit.filing.upload
        screen_papers(papers, self.docket.commission, by)
        enclosures = enclose(upload, papers)
        entry = enter_filing(
            self.docket,
            kind=Entry.Kind.REPLY,
            title=f"Files in answer to staff's {request}",
            filed_by=upload.utility.name,
            by=by,
            papers=as_papers(enclosures),
        )
        link_documents(list(entry.documents.all()), enclosures)
        return entry

    def to_tell(self, request: DataRequest) -> set[User]:
        return super().to_tell(request) | set(filter(None, [self.audit.assignee]))

    def follow(self, answer: DataAnswer, response: Response) -> None:
        papers = _papers_of(response)
        if papers.invoice_list or papers.invoices or papers.register:
            queue_recalculation(self.audit, f"The company's answer to {answer.request}")
        else:
            update_queues(self.audit)


def _papers_of(response: Response) -> Papers:
    if isinstance(response, AuditResponse):
        return response.papers
    return Papers(attachments=response.files)
