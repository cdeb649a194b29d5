"""The assignment of an audit, and the tasks that it creates for staff and the company."""

from collections.abc import Iterator, Sequence

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, appointments, holders, require
from audits.models import Approval, Audit
from audits.progress import Progress, Stage, latest_response, take_up
from audits.summaries import Summary
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.business import Work
from dockets.models import Task
from dockets.state import refresh_docket

_STAFF_WORK = {
    Stage.RECALCULATING: "Await the recalculation",
    Stage.STOPPED: "The recalculation stopped: review the cause",
    Stage.DRAFTING: "Review the draft findings and send them",
    Stage.WITH_COMPANY: "Await the company's response",
    Stage.READY: "Add recommendations and file the report",
}
_OUT_OF_STAFFS_HANDS = (Stage.RECALCULATING, Stage.WITH_COMPANY)
_AFTER_REVIEW = {
    Approval.Step.ASKED: "Await the manager's approval",
    Approval.Step.APPROVED: "File the approved report",
    Approval.Step.RETURNED: "Revise the report that the manager returned",
}


@transaction.atomic
def assign(audit: Audit, *, assignee: User | None, by: User) -> None:
    """Assign an audit to an auditor's work list. Any of the audit staff may still act on it."""
    docket = audit.docket
    require(by, docket.commission, Role.AUDIT_MANAGER)
    take_up(audit)
    if assignee and assignee not in holders(docket.commission, *AUDIT_STAFF):
        raise Refused(f"{assignee} is not on the audit staff.", field="assignee")
    if assignee != audit.assignee:
        change_assignee(audit, assignee, by)


def change_assignee(audit: Audit, assignee: User | None, by: User) -> None:
    """Reassign an audit that the caller has locked, once it has checked who may."""
    docket = audit.docket
    audit.assignee = assignee
    audit.save(update_fields=["assignee"])
    record(docket, by, "audit.assigned", f"Assigned the audit to {assignee or 'no one'}")
    if assignee and assignee != by:
        queue_mail(assignee.email, "audits/assigned.txt", {"audit": audit, "docket": docket})
    update_queues(audit)


def company_filers(audit: Audit) -> list[User]:
    """List the company's filers, or refuse if it has none."""
    docket = audit.docket
    if filers := list(holders(docket.commission, Role.FILER, utility=docket.utility)):
        return filers
    raise Refused(f"{docket.utility} has no registered filer. Ask the administrator to invite one.")


def staff_addresses(audit: Audit) -> set[str]:
    """Return the e-mail addresses of the assigned auditor and the audit managers."""
    managers = holders(audit.docket.commission, Role.AUDIT_MANAGER)
    return {user.email for user in (*managers, audit.assignee) if user}


def still_on_staff(audit: Audit, *people: User | None) -> set[User]:
    """Leave out anyone who worked on the audit and has since been removed."""
    return set(holders(audit.docket.commission, *AUDIT_STAFF)) & set(filter(None, people))


def next_steps(audits: Sequence[Audit]) -> dict[int | None, str]:
    """Return the title of staff's next task in each unreported audit, by docket."""
    tasks = Task.objects.filter(key__in=[task_key(audit, "staff") for audit in audits])
    return dict(tasks.values_list("docket", "title"))


def update_queues(audit: Audit) -> None:
    """Read the audit afresh after an act, and bring its docket into line with the record."""
    audit.refresh_from_db()
    refresh_docket(audit.docket)


def waiting(progress: Progress) -> Iterator[Work]:
    """List the tasks that put the audit in front of whoever must act next."""
    audit = progress.audit
    docket, deadline = audit.docket, audit.filing.deadline
    staff, manager, company = (task_key(audit, who) for who in ("staff", "manager", "company"))
    if progress.stage is Stage.REPORTED:
        return

    review, assignee, run = progress.review, audit.assignee, progress.run
    title, url = _STAFF_WORK[progress.stage], audit.get_absolute_url()
    if progress.stage is Stage.READY and run and Summary(run.result).without_factor:
        title = "Enter projected sales"
    if review:
        title, url = _AFTER_REVIEW[Approval.Step(review.step)], docket.url("file-report")
    if assignee and not appointments(assignee, *AUDIT_STAFF).filter(commission=docket.commission):
        assignee = None
    asked = review and review.step == Approval.Step.ASKED
    roles = [Role.AUDITOR] if asked else AUDIT_STAFF
    awaited = bool(asked) if review else progress.stage in _OUT_OF_STAFFS_HANDS
    yield Work(staff, title, url, roles, deadline, assignee, awaited=awaited)
    if asked:
        yield Work(manager, "Approve the audit report", url, [Role.AUDIT_MANAGER], deadline)

    if awaits_company(progress):
        title, url = "Respond to staff's findings", docket.url("respond")
        yield Work(company, title, url, [Role.FILER], audit.response_deadline)
    else:
        title, url = "Staff's audit of your account", docket.get_absolute_url()
        yield Work(company, title, url, [Role.FILER], deadline, awaited=True)


def awaits_company(progress: Progress) -> bool:
    """Tell whether the company has yet to answer a finding that was sent to it."""
    return any(item.last_sent and not latest_response(item.last_sent) for item in progress.items)


def task_key(audit: Audit, who: str) -> str:
    """Make the key of one of an audit's tasks, such as that for `staff` or the `company`."""
    return f"audit:{audit.pk}:{who}"
