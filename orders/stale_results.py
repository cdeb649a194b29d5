"""The effect of an outdated result on a vote and on the tariff that the vote required."""

from audits.reopening import require_current
from common.refusals import Refused
from filings.advice.models import Letter
from orders.drafts import send_back
from orders.kinds import resolution
from orders.models import Order, OrderedTariff
from orders.tally import Tally


def take_changed_checks(letter: Letter) -> None:
    """Set aside the votes that were cast on a letter before its checks changed."""
    for matter in letter.docket.matters.pending().filter(kind__in=resolution.DECIDING):
        if (tally := Tally.of(matter)) and tally.begun:
            send_back(matter, f"The checks of {letter} changed after voting began")


def require_current_decision(letter: Letter) -> None:
    """Refuse a compliance tariff that carries the factors of a stale or withdrawn report."""
    carried = OrderedTariff.objects.filter(letter__amendment__docket=letter.docket)
    if not (ordered := carried.last()) or not (report := ordered.matter.report):
        return
    if not Order.objects.filter(matter=ordered.matter).exists():
        try:
            require_current(report)
        except Refused as refusal:
            number = ordered.matter.docket.number
            raise Refused(
                f"This filing contains the factors from docket {number}. {refusal}"
            ) from None
