"""The directives of an order: their deadlines, compliance filings and staff's determinations."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import AUDIT_STAFF, holders, require, require_filer
from common.mail.sending import queue_mail
from common.pdf.rendering import render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from dockets.business import Timing, Work
from dockets.deadlines import set_deadline
from dockets.door import Paper, enter_filing
from dockets.entries import attach_pdf, lock
from dockets.intake import Received
from dockets.models import Deadline, Entry
from dockets.papers import Signature, paper_html
from dockets.service import serve
from dockets.service_lists import list_filer
from dockets.state import refresh_docket
from orders import hooks
from orders.models import Compliance, Directive, Order
from orders.models.issued import DirectiveQuerySet
from orders.words import Owner

if TYPE_CHECKING:
    from orders.wording import Command

Step = Compliance.Step


def set_directives(order: Order, commands: Sequence["Command"]) -> None:
    """Record an issued order's paragraphs as directives, and set their deadlines."""
    docket, issued_on = order.entry.docket, order.entry.filed_on
    for number, command in enumerate(commands, start=1):
        title, period = f"Compliance with paragraph {number} of {order}", command.period
        order.directives.create(
            number=number,
            text=command.text,
            owner=command.paragraph.owner,
            effect=command.paragraph.effect,
            deadline=set_deadline(docket, title, period, issued_on) if period else None,
        )
    refresh_docket(docket)


@atomic_with_papers
def file_compliance(
    directive: Directive, *, statement: str, papers: Sequence[Received] = (), by: User
) -> Entry:
    """File and serve the utility's statement of compliance, for staff to review."""
    docket = directive.order.entry.docket
    if directive.owner != Owner.UTILITY or not docket.utility:
        raise Refused("This paragraph does not require any action by the utility.")
    require_filer(by, docket.utility)
    _take_up(directive)
    if directive.with_staff:
        raise Refused("Your last filing on this paragraph is still under staff review.")

    def attach_statement(entry: Entry) -> None:
        html = paper_html(
            "pdf/orders/compliance.html",
            docket,
            entry.filed_on,
            directive=directive,
            statement=statement,
            signature=Signature(by.name, f"for {docket.utility}"),
        )
        attach_pdf(entry, render_pdf(html), title="Statement", name=f"compliance-{entry.number}")

    entry = enter_filing(
        docket,
        kind=Entry.Kind.COMPLIANCE,
        title=f"Compliance with {directive}",
        filed_by=docket.utility.name,
        by=by,
        papers=[Paper.of(each) for each in papers],
        lead=attach_statement,
    )
    list_filer(docket, by, docket.utility.name)
    serve(entry)
    take_step(directive, Step.FILED, statement, entry=entry, by=by)
    return entry


@transaction.atomic
def rule_on_compliance(directive: Directive, *, complies: bool, note: str, by: User) -> None:
    """Record staff's determination that a directive was or was not complied with.

    Staff may also close a directive that was carried out without a filing, such as one of their
    own.
    """
    docket = directive.order.entry.docket
    require(by, docket.commission, *AUDIT_STAFF)
    _take_up(directive)
    if not directive.owner:
        raise Refused("This paragraph does not require any action.")
    if not complies and not directive.with_staff:
        raise Refused("There is no pending compliance filing to return.", field="complies")
    take_step(directive, Step.MET if complies else Step.RETURNED, note, by=by)


def lift_directive(directive: Directive, order: Order, *, by: User) -> None:
    """Close a directive because a later order lifts it."""
    if not directive.closed:
        take_step(directive, Step.LIFTED, f"Lifted by {order}.", entry=order.entry, by=by)


def take_step(
    directive: Directive,
    step: Compliance.Step,
    note: str,
    *,
    entry: Entry | None = None,
    by: User | None,
) -> None:
    """Record a step in the compliance with a directive, and tell the utility of a ruling."""
    docket = directive.order.entry.docket
    day = entry.filed_on if entry else docket.commission.today()
    directive.steps.create(step=step, note=note, entry=entry, taken_on=day)
    summary = f"{directive.order}, paragraph {directive.number}: {step.label.lower()}"
    record(docket, by, f"directive.{step}", summary, note=note)
    if step in (Step.MET, Step.RETURNED) and directive.owner == Owner.UTILITY:
        context = {"directive": directive, "docket": docket, "step": step, "note": note}
        for filer in holders(docket.commission, Role.FILER, utility=docket.utility):
            queue_mail(filer.email, "orders/compliance.txt", context)
    if step in Compliance.CLOSING:
        hooks.directive_closed(directive)
    refresh_docket(docket)


def update_queues(directive: Directive) -> None:
    """Refresh the deadlines, tasks and summary of the directive's docket."""
    refresh_docket(directive.order.entry.docket)


def timings(directive: Directive) -> Iterator[Timing]:
    """Yield when the directive's deadline was met: on the filing date, unless it was returned."""
    if not directive.deadline_id:
        return
    met_on, lifted = None, False
    for each in directive.steps.all():
        if each.step == Step.LIFTED:
            lifted = True
        else:
            met_on = None if each.step == Step.RETURNED else met_on or each.taken_on
    yield Timing(directive.deadline_id, met_on, lifted)


def waiting(directive: Directive) -> Iterator[Work]:
    """List a directive's tasks. A continuing obligation has no due date, and so has no task."""
    owner, staff = (task_key(directive) + side for side in ("owner", "staff"))
    deadline, url = directive.deadline, directive.url("directive")
    if directive.closed or not directive.owner:
        return
    if directive.with_staff:
        yield Work(staff, f"Review compliance with {directive}", url, AUDIT_STAFF)
        if directive.owner == Owner.UTILITY:
            title = f"Staff's review of your compliance with {directive}"
            yield Work(owner, title, url, [Role.FILER], awaited=True)
    elif deadline:
        roles = [Role.FILER] if directive.owner == Owner.UTILITY else AUDIT_STAFF
        title = f"{'Overdue: comply' if deadline.overdue else 'Comply'} with {directive}"
        yield Work(owner, title, url, roles, deadline=deadline)
        if deadline.overdue and directive.owner == Owner.UTILITY:
            title = f"Overdue: the utility has not complied with {directive}"
            yield Work(staff, title, url, AUDIT_STAFF, deadline=deadline)


def overdue_directives(commission: Commission, today: date) -> DirectiveQuerySet:
    return Directive.objects.outstanding().filter(
        order__commission=commission, deadline__due__lt=today, deadline__met_on=None
    )


def flag_overdue(commission: Commission) -> None:
    """Refresh the docket of each overdue directive, so that its tasks say that it is overdue."""
    for directive in overdue_directives(commission, commission.today()):
        update_queues(directive)


def follow_extension(deadline: Deadline) -> None:
    """Refresh the docket of a deadline that was extended."""
    refresh_docket(deadline.docket)


def _take_up(directive: Directive) -> None:
    lock(directive.order.entry.docket)
    directive.refresh_from_db()
    if directive.closed:
        raise Refused("This directive is closed.")


def task_key(directive: Directive) -> str:
    return f"directive:{directive.pk}:"
