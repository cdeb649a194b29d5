"""Audited balances, each of which is the beginning balance of the next period."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import takewhile

from django.db import transaction

from accounts.definitions import DivisionAccount, definitions_of
from accounts.history import record
from accounts.models import Division, User, Utility
from accounts.roles import AUDIT_STAFF, Viewer, require
from audits.account_names import phrase_for
from audits.directions import the_balance
from audits.models import Audit, AuditedBalance, Recalculation, Report
from audits.models.audit import adopted_from
from common.months import last_day
from common.refusals import Refused
from common.wording import listed, long_date
from dockets.models import source_is_sealed
from filings.aca.fitting import class_accounts
from ratemaking.notation import written
from ratemaking.steps import Given


def opening_balances(utility: Utility, starts_on: date) -> dict[str, Given]:
    """Return each account's audited balance on the day before `starts_on`, by its title."""
    eve = starts_on - timedelta(days=1)
    return {str(row.of): row.given for row in standing(_balances_of(utility)) if row.as_of == eve}


def audited_balances(utility: Utility) -> list[AuditedBalance]:
    """List a utility's audited balances that have not been superseded, latest first."""
    rows = standing(_balances_of(utility))
    return sorted(rows, key=lambda row: (-row.as_of.toordinal(), row.division_id))


def standing(balances: Sequence[AuditedBalance]) -> list[AuditedBalance]:
    """Leave out each balance that a later one among them has superseded."""
    return [each for each in balances if not successor_of(each, balances)]


def successor_of(
    balance: AuditedBalance, balances: Sequence[AuditedBalance]
) -> AuditedBalance | None:
    """Find what superseded a balance.

    That is a later entry for its account and day, or a later order on any of its months.
    """
    for each in balances:
        if each.pk <= balance.pk or each.division_id != balance.division_id:
            continue
        if each.run_id in (None, balance.run_id):
            if (each.account, each.as_of) == (balance.account, balance.as_of):
                return each
        elif balance.as_of == each.as_of or (
            each.since and balance.overlaps(each.since, each.as_of)
        ):
            return each
    return None


def superseded_by(audit: Audit) -> list[AuditedBalance]:
    """List the balances that the order on an audit would supersede, or that it did."""
    upload = audit.filing.upload
    runs = set(audit.runs.values_list("pk", flat=True))
    earlier = list(takewhile(lambda row: row.run_id not in runs, _balances_of(upload.utility)))
    divisions = {each.division for each in upload.ledger.accounts}
    return [
        row
        for row in standing(earlier)
        if row.division.name in divisions and row.overlaps(upload.starts_on, upload.ends_on)
    ]


def described(balances: Sequence[AuditedBalance]) -> str:
    """Describe balances in a sentence, each with its direction, its date and its authority."""
    alike: dict[str, list[str]] = {}
    for each in balances:
        whose = phrase_for(each.division.name, each.account)
        fixed = f"at {long_date(each.as_of)} ({each.citation})"
        alike.setdefault(fixed, []).append(f"{the_balance(each.value)} for {whose}")
    return ", and ".join(f"{listed(own)} {fixed}" for fixed, own in alike.items())


def _balances_of(utility: Utility) -> list[AuditedBalance]:
    return list(AuditedBalance.objects.filter(division__utility=utility).select_related("division"))


def balances_visible_to(utility: Utility, viewer: Viewer) -> list[AuditedBalance]:
    """Leave out each balance that derives from a document that is sealed against the viewer."""
    rows = AuditedBalance.objects.filter(division__utility=utility)
    sealed = rows.filter(source_is_sealed(viewer, adopted_from("run__")))
    hidden = set(sealed.values_list("pk", flat=True))
    return [each for each in audited_balances(utility) if each.pk not in hidden]


def last_audited_balance(division: Division, day: date) -> Given | None:
    """Return a division's last audited balance before a day: the sum, if it has sub-accounts."""
    own = [
        b for b in audited_balances(division.utility) if b.division == division and b.as_of < day
    ]
    latest = [each for each in own if each.as_of == own[0].as_of]
    # An order fixes the whole balance. Staff may later enter its parts, to open the next period.
    parts = [each for each in latest if not each.account] or latest
    total = sum((each.value for each in parts), Decimal(0))
    return Given(total, parts[0].given.source) if parts else None


@transaction.atomic
def enter_audited_balance(
    division: Division, *, month: date, balance: Decimal, citation: str, by: User, account: str = ""
) -> None:
    """Enter a balance, as of the end of `month`, from an audit conducted outside this site."""
    utility, as_of = division.utility, last_day(month)
    require(by, utility.commission, *AUDIT_STAFF)
    defined = (each.name for definition in definitions_of(utility) for each in definition.accounts)
    if account and account not in (*defined, *class_accounts(utility)):
        raise Refused(f"{utility} has no sub-account “{account}”.", field="account")
    AuditedBalance.objects.create(
        division=division,
        account=account,
        as_of=as_of,
        value=balance,
        citation=citation,
        entered_by=by,
    )
    summary = (
        f"Entered {written(balance)} as the audited balance of {utility}, "
        f"{DivisionAccount(division, account)}, on {long_date(as_of)}"
    )
    record(utility.commission, by, "balance.entered", summary, citation=citation)


def fix_balances(
    report: Report, *, citation: str, by: User, run: Recalculation | None = None
) -> None:
    """Record the audited balances that an order adopts, within the order's transaction.

    If the order rejects findings, `run` is the variation that it adopts, which becomes public.
    """
    upload, run = report.audit.filing.upload, run or report.run
    if run != report.run and not (run.is_variation and run.audit_id == report.audit_id):
        raise ValueError("The run is neither the report's nor a variation of it.")
    for each in run.result.divisions:
        ending = run.result.figure(each.key, "audited.ending")
        AuditedBalance.objects.create(
            division=upload.utility.divisions.get(name=each.name),
            account=each.account,
            as_of=upload.ends_on,
            since=upload.starts_on,
            value=ending.value,
            citation=citation,
            link=f"{run.figures_url}{ending.key}/",
            run=run,
            entered_by=by,
        )
