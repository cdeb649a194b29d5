"""Quarterly reports of a deferred account's balance: who owes them, and their filing."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.definitions import DivisionAccount, accounts_of, definition_of, find_definition
from accounts.history import record
from accounts.models import Commission, Division, Role, User, Utility
from accounts.roles import AUDIT_STAFF, holders, require, require_filer
from common.mail.sending import queue_mail
from common.months import add_months, last_day, months_between, quarter_name, quarter_of
from common.refusals import Refused
from common.wording import counted
from dockets.models import Docket
from dockets.queues import clear_task, set_task
from filings.aca.models import QuarterlyReport, ReportedBalance, ReportingDuty
from filings.aca.rules import aca_rules

_DAYS_OF_LAST_CALL = 7


@dataclass(frozen=True)
class Owed:
    quarter: date
    due: date
    days_left: int

    @property
    def late(self) -> bool:
        return self.days_left < 0


def quarter_end(quarter: date) -> date:
    return last_day(add_months(quarter, 2))


def duty_of(utility: Utility) -> ReportingDuty | None:
    """Find the utility's current duty to report each quarter, if it has one."""
    # Filtered here, so that a list of utilities can prefetch its duties.
    return next((duty for duty in utility.reporting_duties.all() if not duty.ended_on), None)


def reports_owed(utility: Utility) -> list[Owed]:
    """List the quarters that have ended and have not been reported, oldest first."""
    if not (duty := duty_of(utility)):
        return []
    commission = utility.commission
    today, period = commission.today(), aca_rules(commission).periods.quarterly_report
    reported = {report.quarter for report in utility.quarterly_reports.all()}
    owed = []
    for quarter in months_between(duty.first_quarter, quarter_of(today))[:-1:3]:
        if quarter not in reported:
            due = commission.profile.calendar.count(period, quarter_end(quarter)).due
            owed.append(Owed(quarter, due, (due - today).days))
    return owed


def latest_reports(utility: Utility) -> list[QuarterlyReport]:
    """List the most recent report for each quarter, latest quarter first."""
    reports = utility.quarterly_reports.prefetch_related("balances__division")
    latest = {report.quarter: report for report in reports}
    return [latest[quarter] for quarter in sorted(latest, reverse=True)]


@transaction.atomic
def start_quarterly_reports(
    utility: Utility,
    *,
    citation: str,
    by: User,
    first_quarter: date | None = None,
    docket: Docket | None = None,
) -> ReportingDuty:
    """Require quarterly reports, by default from this quarter. An existing duty is unchanged."""
    commission = utility.commission
    require(by, commission, *AUDIT_STAFF, Role.CLERK)
    definition_of(utility)
    _lock(utility)
    if duty := duty_of(utility):
        return duty
    first = quarter_of(first_quarter or commission.today())
    if abs(first.year - commission.today().year) > 5:
        raise Refused("Choose a quarter within five years of today.", field="first_quarter")
    duty = utility.reporting_duties.create(first_quarter=first, citation=citation, docket=docket)
    summary = f"Required {utility} to report its balances from {quarter_name(first)}"
    record(docket or commission, by, "quarterly.started", summary, citation=citation)
    _remind(utility)
    return duty


@transaction.atomic
def end_quarterly_reports(utility: Utility, *, by: User, ordered: bool = False) -> None:
    """End a utility's duty to report. A manager does this, or the clerk if it is `ordered`."""
    require(by, utility.commission, Role.CLERK if ordered else Role.AUDIT_MANAGER)
    _lock(utility)
    if not (duty := duty_of(utility)):
        raise Refused(f"{utility} is not required to report its balances.")
    duty.ended_on = utility.commission.today()
    duty.save(update_fields=["ended_on"])
    summary = f"Released {utility} from quarterly balance reports"
    record(duty.docket or utility.commission, by, "quarterly.ended", summary)
    _remind(utility)


@transaction.atomic
def report_balances(
    utility: Utility,
    *,
    quarter: date,
    balances: Mapping[Division, Decimal] | Mapping[DivisionAccount, Decimal],
    remarks: str = "",
    by: User,
) -> QuarterlyReport:
    """Record a quarter's balances. A second report corrects the first, and a repeat is ignored."""
    require_filer(by, utility)
    commission, quarter = utility.commission, quarter_of(quarter)
    aca_rules(commission)
    if quarter_end(quarter) >= commission.today():
        raise Refused(f"{quarter_name(quarter)} has not ended yet.", field="quarter")
    given = {
        DivisionAccount(of) if isinstance(of, Division) else of: value
        for of, value in balances.items()
    }
    definition = definition_of(utility)
    if set(given) != set(accounts_of(utility, definition)):
        each = "sub-account of each division" if definition.accounts else "division"
        raise Refused(f"Enter a balance for each {each}.")
    _lock(utility)
    last = utility.quarterly_reports.filter(quarter=quarter).last()
    if last and (last.remarks, {b.of: b.value for b in last.balances.all()}) == (remarks, given):
        return last

    report = utility.quarterly_reports.create(
        quarter=quarter, remarks=remarks, filed_by=by, filed_on=commission.today()
    )
    ReportedBalance.objects.bulk_create(
        ReportedBalance(report=report, division=division, account=account, value=value)
        for (division, account), value in given.items()
    )
    summary = f"Reported the balances of {utility} for {quarter_name(quarter)}"
    record(commission, by, "quarterly.reported", summary)
    _queue_work(utility, reports_owed(utility))
    return report


def remind_of_quarterly_reports(commission: Commission) -> None:
    """Send the reminders that are due, and update each utility's task."""
    duties = ReportingDuty.objects.filter(ended_on=None)
    for utility in commission.utilities.filter(reporting_duties__in=duties):
        if find_definition(commission, utility):
            with transaction.atomic():
                _lock(utility)
                _remind(utility)


def _remind(utility: Utility) -> None:
    """One message when a quarter ends, one a week before its report is due, and one when late."""
    owed, duty = reports_owed(utility), duty_of(utility)
    _queue_work(utility, owed)
    if not (owed and duty):
        return
    latest = owed[-1]
    urgency = 3 if latest.late else 2 if latest.days_left <= _DAYS_OF_LAST_CALL else 1
    # These sort in the order in which they fall due, so none is sent twice or out of turn.
    if (reminder := f"{latest.quarter}/{urgency}") > duty.last_reminder:
        duty.last_reminder = reminder
        duty.save(update_fields=["last_reminder"])
        context = {"utility": utility, "owed": owed, "latest": latest, "duty": duty}
        for filer in holders(utility.commission, Role.FILER, utility=utility):
            queue_mail(filer.email, "filings/aca/quarterly_reminder.txt", context)


def _queue_work(utility: Utility, owed: list[Owed]) -> None:
    key = f"quarterly:{utility.pk}"
    if not owed:
        clear_task(key)
        return
    first, *later = owed
    cost, quarter = definition_of(utility).words.cost, quarter_name(first.quarter)
    title = f"Report the {cost} balances of {utility.short_name} for {quarter}"
    if later:
        title += f", and for {counted(len(later), 'later quarter')}"
    set_task(key, utility, title, utility.url("report-balances"), [Role.FILER], due=first.due)


def _lock(utility: Utility) -> None:
    Utility.objects.select_for_update().filter(pk=utility.pk).values_list("pk").get()
