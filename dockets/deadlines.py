"""Setting, extending and meeting deadlines."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.pdf.rendering import render_pdf
from common.refusals import Refused
from common.wording import long_date
from dockets.entries import add_entry, attach_pdf, lock
from dockets.models import Deadline, Docket, Entry, Extension
from dockets.papers import Signature, paper_html
from dockets.service import serve
from ratemaking.days import Period

MAY_EXTEND = (Role.AUDIT_MANAGER, Role.CLERK)


def set_deadline(
    docket: Docket, title: str, period: Period, start: date, *, public: bool = True
) -> Deadline:
    count = docket.commission.profile.calendar.count(period, start)
    return docket.deadlines.create(
        title=title, original_due=count.due, due=count.due, counted=count.explanation, public=public
    )


def meet_deadline(deadline: Deadline) -> None:
    today = deadline.docket.commission.today()
    Deadline.objects.filter(pk=deadline.pk, met_on=None).update(met_on=today)


def withdraw_deadline(deadline: Deadline) -> None:
    """The act is no longer wanted. A deadline that was met stays in the record as met."""
    Deadline.objects.filter(pk=deadline.pk, met_on=None).update(withdrawn=True)


@transaction.atomic
def extend_deadline(deadline: Deadline, *, due: date, reason: str, by: User) -> Extension:
    """Move a deadline by consent. A public one gets a memorandum in the docket."""
    docket = deadline.docket
    signer = require(by, docket.commission, *MAY_EXTEND)
    lock(docket)
    deadline.refresh_from_db()
    if deadline.met_on:
        raise Refused(f"This deadline was met on {long_date(deadline.met_on)}.")
    if due <= deadline.due:
        raise Refused(f"Enter a day after {long_date(deadline.due)}.", field="due")

    extension = Extension(deadline=deadline, previous_due=deadline.due, due=due, reason=reason)
    if deadline.public:
        today = docket.commission.today()
        entry = extension.entry = add_entry(
            docket,
            kind=Entry.Kind.MEMO,
            title=f"Memorandum extending the deadline to {long_date(due)}",
            filed_by=docket.commission.names.staff,
            by=by,
        )
        html = paper_html(
            "pdf/extension.html",
            docket,
            today,
            extension=extension,
            signature=Signature.of(signer, today),
        )
        attach_pdf(entry, render_pdf(html), title="Memorandum", name=f"memorandum-{entry.number}")
        serve(entry)
        record(docket, by, "deadline.extended", f"Extended “{deadline.title}” to {long_date(due)}")
    else:
        record(docket, by, "deadline.extended", f"Gave the utility until {long_date(due)}")
    extension.save()
    deadline.due = due
    deadline.save(update_fields=["due"])
    return extension
