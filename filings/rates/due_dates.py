"""When a recurring filing is next due. The deadline sits in the docket of the last one."""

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
    """Where rates must be posted by a day, the next are expected by that day of their month."""
    day, posting = last.effective_on, last.mechanism.posting
    if posting:
        day = day_in(typed_inputs(last), posting.before) - timedelta(days=posting.days)
    return months_later(last.mechanism, day)


def earliest_day(utility: Utility, mechanism: Mechanism) -> date:
    """The first day that the notice period allows, for a filing made now."""
    profile, tier = (
        utility.commission.profile,
        tariff_rules(utility.commission).tier(mechanism.tier),
    )
    filed_on = profile.filing_day(clock.now())
    return profile.calendar.count(tier.notice, filed_on).due if tier else filed_on


def suggested_day(utility: Utility, mechanism: Mechanism, division: Division | None) -> date:
    """The day that follows the last filing or, if it is too late for that, the first still open."""
    earliest = earliest_day(utility, mechanism)
    filings = utility.rate_filings.standing().filter(mechanism_key=mechanism.key)
    last = (filings.filter(division=division) if division else filings).first()
    if last and mechanism.every:
        earliest = max(earliest, next_effective_day(last))
    return first_allowed_day(mechanism, earliest)


def expect_next(filing: RateFiling) -> None:
    """It meets the deadline that the one before it set, and sets the next."""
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
        words += f" They are filed {counted(mechanism.lead_days, 'day')} before that."
    if due != effective_on - timedelta(days=mechanism.lead_days):
        words += " That is no business day, so they are due on the last one before it."
    filing.next_deadline = filing.letter.docket.deadlines.create(
        title=f"Next filing: {filing.title}", original_due=due, due=due, counted=words, public=False
    )
    filing.save(update_fields=["next_deadline"])
    _remind(filing, f"File the next {_name(filing)}")


def expect_again(filing: RateFiling) -> None:
    """A filing that was rejected or withdrawn is still owed."""
    if (deadline := filing.next_deadline) and not (deadline.met_on or deadline.withdrawn):
        withdraw_deadline(deadline)
        filing.next_deadline = None
        filing.save(update_fields=["next_deadline"])
        _remind(filing, f"Replace {filing.letter}, the {_name(filing)}")


@transaction.atomic
def expect_no_more(filing: RateFiling, *, by: User) -> None:
    """For a mechanism that has run its course. Another filing under it starts the dates again."""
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
