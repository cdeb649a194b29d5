"""The audit deadline: warnings, written notice, and an account's being deemed in compliance."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import F, Q

from accounts.definitions import definition_of
from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import holders, require
from audits.definitions.reading import Stated
from audits.models import Audit
from audits.work import staff_addresses, task_key
from common.mail.sending import queue_mail
from common.pdf.rendering import render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from common.wording import long_date
from dockets.business import Work
from dockets.entries import add_entry, attach_pdf, lock
from dockets.models import Deadline, Docket, Entry
from dockets.papers import Signature, paper_html
from dockets.service import serve
from dockets.state import refresh_docket
from filings.aca.rules import aca_rules


@dataclass(frozen=True)
class TimeLimit:
    """The status of an audit's deadline. It is derived, so it does not depend on the daily job."""

    audit: Audit

    @property
    def running(self) -> bool:
        deadline = self.audit.filing.deadline
        return not (deadline.met_on or deadline.withdrawn or deadline.overdue)

    @property
    def deems(self) -> bool:
        """Whether the commission's rules deem an account in compliance when the deadline passes."""
        return aca_rules(self.audit.docket.commission).deemed_in_compliance

    @property
    def near(self) -> bool:
        first_warning = max(aca_rules(self.audit.docket.commission).warning_days, default=0)
        return self.deems and self.running and self.audit.filing.deadline.days_left <= first_warning

    @property
    def deemed_in_compliance(self) -> bool:
        """Whether the deadline was missed. A later extension undoes that, but a vote does not."""
        deadline = self.audit.filing.deadline
        if not self.deems:
            return False
        if deadline.met_on:
            return deadline.met_on > deadline.due
        return deadline.overdue and not deadline.withdrawn

    @property
    def sentence(self) -> str:
        """A sentence for the docket's summary, if the account is deemed in compliance."""
        if not self.deemed_in_compliance:
            return ""
        return (
            f"The time for the audit ended on {long_date(self.audit.filing.deadline.due)} with no "
            "vote and no written notice, so the account is deemed in compliance."
        )


def state_standing(audit: Audit) -> None:
    """Bring the audit's docket into line with the record."""
    refresh_docket(audit.docket)


def standing_of(audit: Audit) -> str:
    """Write the docket's summary for the time before the report is filed."""
    original = audit.filing.original
    filed = f"{original.upload.utility.short_name} filed on {long_date(original.filed_on)}"
    if audit.filing != original:
        filed += f" and amended on {long_date(audit.filing.filed_on)}"
    account = audit.filing.upload.definition.words.account
    if deemed := TimeLimit(audit).sentence:
        standing = f"{deemed} This docket concerns the {account} that {filed}."
    else:
        notice = audit.notice and (
            f"On {long_date(audit.notice.filed_on)}, staff gave written notice that the account "
            "is not deemed in compliance. "
        )
        standing = (
            f"Staff is auditing the {account} that {filed}. {notice or ''}"
            "Bills will not change until the audit is decided."
        )
    return standing


@atomic_with_papers
def give_notice(audit: Audit, *, reason: str, by: User) -> Entry:
    """Give timely written notice that the account is not deemed in compliance."""
    docket = audit.docket
    signer = require(by, docket.commission, Role.AUDIT_MANAGER)
    lock(docket)
    audit.refresh_from_db()
    deadline, today = audit.filing.deadline, docket.commission.today()
    if not TimeLimit(audit).deems:
        raise Refused(
            "No notice is needed, because this commission does not deem accounts in compliance."
        )
    if deadline.met_on:
        raise Refused(
            f"No notice is needed, because the deadline was met on {long_date(deadline.met_on)}."
        )
    if deadline.overdue:
        raise Refused(f"The time for notice ended on {long_date(deadline.due)}.")

    upload = audit.filing.upload
    html = paper_html(
        "pdf/report/written_notice.html",
        docket,
        today,
        filing=audit.filing.original,
        rule=Stated(definition_of(upload.utility, upload.starts_on), docket.commission, today).text[
            "rule"
        ],
        reason=reason,
        signature=Signature.of(signer, today),
    )
    audit.notice = entry = add_entry(
        docket,
        kind=Entry.Kind.NOTICE,
        title="Notice that the account is not deemed in compliance",
        filed_by=docket.commission.names.staff,
        by=by,
    )
    attach_pdf(entry, render_pdf(html), title="Notice", name=f"notice-{entry.number}")
    audit.save(update_fields=["notice"])
    record(docket, by, "audit.noticed", "Gave written notice within the audit period")
    serve(entry)
    refresh_docket(docket)
    return entry


def watch_time_limits(commission: Commission) -> None:
    """Refresh the docket of each audit that the passing of a day could change."""
    met_in_time = Q(audit__filing__deadline__met_on__lte=F("audit__filing__deadline__due"))
    settled = Q(met_in_time, status=Docket.Status.DECIDED) | Q(status=Docket.Status.CLOSED)
    audited = commission.dockets.filter(audit__isnull=False)
    for docket in audited.filter(~settled | Q(tasks__key__endswith=":time")).distinct():
        refresh_docket(docket)


def follow_deadline(deadline: Deadline) -> None:
    """Bring the deadline's docket into line with the record."""
    refresh_docket(deadline.docket)


def send_word(audit: Audit) -> None:
    """Notify those concerned, once, that the deadline is near or has passed."""
    if audit.docket.takes_filings:
        _deem(audit)
        _warn(audit)


def waiting(audit: Audit) -> Iterator[Work]:
    """List the manager's task, when the time is running out."""
    if audit.docket.takes_filings and TimeLimit(audit).near:
        title = "The audit deadline is near: schedule a vote, extend it, or give notice"
        url, deadline = audit.docket.url("time-limit"), audit.filing.deadline
        yield Work(task_key(audit, "time"), title, url, [Role.AUDIT_MANAGER], deadline)


def _deem(audit: Audit) -> None:
    docket, said, sentence = audit.docket, audit.deemed_sentence, TimeLimit(audit).sentence
    if sentence != said:
        audit.deemed_sentence = sentence
        audit.save(update_fields=["deemed_sentence"])
        if sentence:
            deemed_on = audit.filing.deadline.due + timedelta(days=1)
            record(docket, None, "audit.deemed", sentence, deemed_on=deemed_on)
            filers = holders(docket.commission, Role.FILER, utility=docket.utility)
            for email in staff_addresses(audit) | {filer.email for filer in filers}:
                queue_mail(email, "audits/deemed.txt", {"docket": docket, "sentence": sentence})


def _warn(audit: Audit) -> None:
    docket, deadline = audit.docket, audit.filing.deadline
    if not TimeLimit(audit).near:
        return
    reached = min(n for n in aca_rules(docket.commission).warning_days if n >= deadline.days_left)
    # The day is part of it, so that an extension starts the warnings afresh.
    if (warning := f"{deadline.due}/{reached}") != audit.last_warning:
        audit.last_warning = warning
        audit.save(update_fields=["last_warning"])
        for email in staff_addresses(audit):
            queue_mail(
                email,
                "audits/time_warning.txt",
                {"docket": docket, "deadline": deadline, "audit": audit},
            )
