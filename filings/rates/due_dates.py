"""The due dates of recurring filings. Each deadline is kept in the last filing's docket."""

from datetime import date, timedelta

from django.db import transaction

from accounts.history import record
from accounts.models import Division, Role, User, Utility
from accounts.profile.mechanisms import Mechanism
from accounts.roles import AUDIT_STAFF, require_filer
from common import clock
from common.wording import counted, long_date
from dockets.deadlines import meet_deadline, withdraw_deadline
from dockets.queues import clear_task, set_task
from filings.rates.mechanisms import first_allowed_day, months_later
from filings.rates.models import RateFiling
from filings.rates.proposals import day_in, typed_inputs
from tariffs.books import tariff_rules


def next_effective_day(last: RateFiling) -> date:
    """Calculate when the next rates should take effect, from any posting date of the last."""
    day, posting = last.effective_on, last.mechanism.posting
    if posting:
        day = day_in(typed_inputs(last), posting.before) - timedelta(days=posting.days)
    return months_later(last.mechanism, day)


def earliest_day(utility: Utility, mechanism: Mechanism) -> date:
    """Calculate the earliest effective date that the notice period allows for a filing made now."""
    profile, tier = (
        utility.commission.profile,
        tariff_rules(utility.commission).tier(mechanism.tier),
    )
    filed_on = profile.filing_day(clock.now())
    return profile.calendar.count(tier.notice, filed_on).due if tier else filed_on


def suggested_day(utility: Utility, mechanism: Mechanism, division: Division | None) -> date:
    """Suggest an effective date: the next one due or, if that is too soon, the first permitted."""
    earliest = earliest_day(utility, mechanism)
    filings = utility.rate_filings.standing().filter(mechanism_key=mechanism.key)
    last = (filings.filter(division=division) if division else filings).first()
    if last and mechanism.every:
        earliest = max(earliest, next_effective_day(last))
    return first_allowed_day(mechanism, earliest)


def expect_next(filing: RateFiling) -> None:
    """Meet the deadline that the previous filing set, and set the deadline for the next."""
    assert filing.letter
    mechanism, others = filing.mechanism, filing.in_series().exclude(pk=filing.pk)
    if others.standing().filter(effective_on__gt=filing.effective_on).exists():
        return
    for earlier in others.filter(next_deadline__met_on=None, next_deadline__withdrawn=False):
        assert earlier.next_deadline
        end = meet_deadline if earlier.effective_on < filing.effective_on else withdraw_deadline
        end(earlier.next_deadline)
    clear_task(_task(filing))
    if not mechanism.every:
        return
    effective_on = next_effective_day(filing)
    due = effective_on - timedelta(days=mechanism.lead_days)
    calendar = filing.utility.commission.profile.calendar
    while not calendar.is_business_day(due):
        due -= timedelta(days=1)
    words = f"The next rates are expected to take effect on {long_date(effective_on)}."
    if mechanism.lead_days:
        words += f" The filing is due {counted(mechanism.lead_days, 'day')} before that."
    if due != effective_on - timedelta(days=mechanism.lead_days):
        words += " That is not a business day, so it is due on the preceding business day."
    filing.next_deadline = filing.letter.docket.deadlines.create(
        title=f"Next filing: {filing.title}", original_due=due, due=due, counted=words, public=False
    )
    filing.save(update_fields=["next_deadline"])
    _remind(filing, f"File the next {_name(filing)}")


def expect_again(filing: RateFiling) -> None:
    """Ask the utility to replace a filing that was rejected or withdrawn."""
    if (deadline := filing.next_deadline) and not (deadline.met_on or deadline.withdrawn):
        withdraw_deadline(deadline)
        filing.next_deadline = None
        filing.save(update_fields=["next_deadline"])
        _remind(filing, f"Replace {filing.letter}, the {_name(filing)}")


@transaction.atomic
def expect_no_more(filing: RateFiling, *, by: User) -> None:
    """Record that no further filing is expected. Another filing starts the due dates again."""
    require_filer(by, filing.utility, *AUDIT_STAFF)
    stop_expecting(filing)
    summary = f"Recorded that no further {_name(filing)} is expected"
    record(filing.utility.commission, by, "rate_filings.ended", summary)


def stop_expecting(filing: RateFiling) -> None:
    """Withdraw the due date that a filing set, unless it was met, and the reminder with it."""
    if (deadline := filing.next_deadline) and not (deadline.met_on or deadline.withdrawn):
        withdraw_deadline(deadline)
    clear_task(_task(filing))


def _remind(filing: RateFiling, title: str) -> None:
    url = filing.utility.url("start-rate-filing", filing.mechanism_key)
    url += f"?division={filing.division_id}" if filing.division_id else ""
    set_task(_task(filing), filing.utility, title, url, [Role.FILER], deadline=filing.next_deadline)


def _name(filing: RateFiling) -> str:
    where = f" ({filing.division})" if filing.division else ""
    return f"“{filing.title}” of {filing.utility.short_name}{where}"


def _task(filing: RateFiling) -> str:
    return f"rate-filing:{filing.utility_id}:{filing.mechanism_key}:{filing.division_id}:next"
