"""Setting, extending and meeting deadlines."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.pdf.rendering import render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from common.wording import long_date
from dockets import hooks
from dockets.entries import add_entry, attach_pdf, lock
from dockets.hearings.officers import require_keeper
from dockets.models import Deadline, Docket, Entry, Extension
from dockets.papers import Signature, paper_html
from dockets.service import serve
from dockets.state import refresh_docket
from ratemaking.days import Period

MAY_EXTEND = (Role.AUDIT_MANAGER, Role.CLERK)


def set_deadline(
    docket: Docket,
    title: str,
    period: Period,
    start: date,
    *,
    public: bool = True,
    kept_by_clerk: bool = False,
) -> Deadline:
    """Set a deadline a `period` after `start`, with an explanation of how it was counted."""
    count = docket.commission.profile.calendar.count(period, start)
    return docket.deadlines.create(
        title=title,
        original_due=count.due,
        due=count.due,
        counted=count.explanation,
        public=public,
        kept_by_clerk=kept_by_clerk,
    )


def set_date(docket: Docket, title: str, due: date) -> Deadline:
    """Set a public deadline by its date. Nothing was counted, so it has no explanation."""
    return docket.deadlines.create(title=title, original_due=due, due=due, kept_by_clerk=True)


def meet_deadline(deadline: Deadline) -> None:
    """Record a deadline as met today, unless it is already met."""
    today = deadline.docket.commission.today()
    Deadline.objects.filter(pk=deadline.pk, met_on=None).update(met_on=today)


def withdraw_deadline(deadline: Deadline) -> None:
    """Withdraw a deadline that no longer applies. One that was met stays in the record as met."""
    Deadline.objects.filter(pk=deadline.pk, met_on=None).update(withdrawn=True)


def move_deadline(
    deadline: Deadline, *, due: date, reason: str, entry: Entry | None, by: User
) -> Extension:
    """Move a deadline to a later date, within an act that has the authority, such as an order.

    `entry` is the order or memorandum that records the extension.
    """
    lock(deadline.docket)
    deadline.refresh_from_db()
    _require_movable(deadline, due)
    extension = deadline.extensions.create(
        previous_due=deadline.due, due=due, reason=reason, entry=entry
    )
    deadline.due = due
    deadline.save(update_fields=["due"])
    what = f"“{deadline.title}”" if deadline.public else "the time to respond"
    record(deadline.docket, by, "deadline.extended", f"Extended {what} to {long_date(due)}")
    if deadline.public:
        deadline.docket.touch()
    hooks.deadline_moved(deadline)
    refresh_docket(deadline.docket)
    return extension


@atomic_with_papers
def extend_deadline(deadline: Deadline, *, due: date, reason: str, by: User) -> Extension:
    """Move a deadline by consent. A public one gets a memorandum in the docket."""
    docket, today = deadline.docket, deadline.docket.commission.today()
    signer = require(by, docket.commission, *MAY_EXTEND)
    if not deadline.public:
        return move_deadline(deadline, due=due, reason=reason, entry=None, by=by)

    entry = add_entry(
        docket,
        kind=Entry.Kind.MEMO,
        title=f"Memorandum extending the deadline to {long_date(due)}",
        filed_by=docket.commission.names.staff,
        by=by,
    )
    extension = move_deadline(deadline, due=due, reason=reason, entry=entry, by=by)
    signature = Signature.of(signer, today)
    html = paper_html("pdf/extension.html", docket, today, extension=extension, signature=signature)
    attach_pdf(entry, render_pdf(html), title="Memorandum", name=f"memorandum-{entry.number}")
    serve(entry)
    return extension


@transaction.atomic
def add_deadline(
    docket: Docket,
    *,
    title: str,
    period: Period | None = None,
    start: date | None = None,
    due: date | None = None,
    by: User,
) -> Deadline:
    """Add a deadline of the clerk's own, on the date `due` or a `period` after `start`."""
    require(by, docket.commission, Role.CLERK)
    if due and not period:
        deadline = set_date(docket, title, due)
    elif period and start and not due:
        deadline = set_deadline(docket, title, period, start, kept_by_clerk=True)
    else:
        words = "Enter either a due date, or a number of days and the date to count them from."
        raise Refused(words, field="due")
    docket.touch()
    record(docket, by, "deadline.set", f"Set “{title}” for {long_date(deadline.due)}")
    return deadline


@transaction.atomic
def mark_met(deadline: Deadline, *, by: User) -> None:
    """Mark a deadline as met, if it is one that the site cannot track by itself."""
    require_keeper(by, deadline.docket)
    lock(deadline.docket)
    if not deadline.kept_by_clerk:
        raise Refused(
            "This deadline cannot be marked by hand. It is met automatically when the required "
            "action is taken."
        )
    meet_deadline(deadline)
    record(deadline.docket, by, "deadline.met", f"Marked “{deadline.title}” as met")
    refresh_docket(deadline.docket)


def _require_movable(deadline: Deadline, due: date) -> None:
    if hasattr(deadline, "milestone"):
        raise Refused("This date is part of the procedural schedule. Only a ruling can change it.")
    if deadline.met_on:
        raise Refused(f"This deadline was met on {long_date(deadline.met_on)}.")
    if deadline.withdrawn:
        raise Refused("This deadline no longer applies.")
    if due <= deadline.due:
        raise Refused(f"Enter a date after {long_date(deadline.due)}.", field="due")
