"""Notices to the utilities of a quarter's interest rate."""

from datetime import date

from django.db import transaction

from accounts.definitions import find_definition
from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import AUDIT_STAFF, require
from audits.models import RateNotice
from common.mail.sending import queue_mail
from common.months import quarter_name
from common.refusals import Refused
from common.wording import long_date
from filings.aca.quarterly import quarter_end
from ratemaking.aca.definitions import Words
from ratemaking.notation import shown
from tariffs.interest.rates import known_quarters


@transaction.atomic
def notify_rate(commission: Commission, *, quarter: date, by: User) -> RateNotice:
    """Send the affected filers notice of a quarter's rate, or of a correction to it."""
    require(by, commission, *AUDIT_STAFF)
    Commission.objects.select_for_update().filter(pk=commission.pk).values_list("pk").get()
    name = quarter_name(quarter)
    found = next((each for each in known_quarters(commission) if each.first_month == quarter), None)
    if not found:
        raise Refused(f"The rate for {name} cannot be set yet. Load its prime rates.")
    earlier = commission.rate_notices.filter(quarter=quarter).last()
    if earlier and earlier.rate == found.rate.value:
        raise Refused(f"The utilities were notified of this rate on {long_date(earlier.sent_on)}.")
    if not (concerned := _at_the_quarterly_rate(commission, quarter)):
        raise Refused(f"No utility's account bears interest at the rate for {name}.")
    filers = commission.appointments.filter(
        role=Role.FILER, user__is_active=True, utility__in=concerned
    )
    if not (addresses := dict(filers.values_list("user__email", "utility"))):
        raise Refused(
            "None of the affected utilities has a registered filer, so the notice cannot be sent."
        )

    unreached = commission.utilities.filter(pk__in=concerned).exclude(
        pk__in=filers.values("utility")
    )
    notice = commission.rate_notices.create(
        quarter=quarter,
        rate=found.rate.value,
        sent_by=by,
        sent_on=commission.today(),
        recipients=len(addresses),
        unreached="; ".join(utility.name for utility in unreached),
    )
    context = {"commission": commission, "quarter": found, "ends_on": quarter_end(quarter)}
    for address, utility in sorted(addresses.items()):
        own = {"earlier": earlier, "words": concerned[utility]}
        queue_mail(address, "audits/rate_notice.txt", context | own)
    summary = f"Notified the utilities that the interest rate for {name} is {shown(found.rate)}"
    record(commission, by, "interest_rate.announced", summary)
    return notice


def _at_the_quarterly_rate(commission: Commission, quarter: date) -> dict[int, Words]:
    """By utility, the words of each account whose interest follows the quarter's rate."""
    found = {u.pk: find_definition(commission, u, quarter) for u in commission.utilities.all()}
    return {
        pk: each.words
        for pk, each in found.items()
        if each and each.interest.accrues and each.interest.basis == "quarterly_prime"
    }
