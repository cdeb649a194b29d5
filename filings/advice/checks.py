"""Checks on a draft before it is filed, and on conflicts between letters."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from accounts.profile.tariffs import Tier
from common import clock
from common.refusals import Refused
from common.wording import long_date
from filings.advice.models import Letter
from filings.advice.sheets import drafting_day, earlier_sheets
from ratemaking.days import Count
from ratemaking.methods.inputs import Figure
from ratemaking.methods.measures import PRICE
from ratemaking.methods.slips import out_of_scale
from tariffs.amending import as_it_would_be_filed
from tariffs.components import every_factor_component
from tariffs.conforming import rates_before
from tariffs.drafts import is_unchanged
from tariffs.models import Revision
from tariffs.models.rates import ACA, RA
from tariffs.overlaps import Loss, losses
from tariffs.rate_sets import faults_on_sheets
from tariffs.redlines import RateChange, changed_rates


def tier_of(letter: Letter) -> Tier:
    """Find the letter's tier, or the first tier if its own has been removed from the profile."""
    return letter.rules.tier(letter.tier) or letter.rules.tiers[0]


def notice_for(letter: Letter) -> Count:
    """Count the earliest date on which a draft, if filed now, may take effect."""
    profile = letter.utility.commission.profile
    first = letter
    while first.supplements:
        first = first.supplements
    start = first.amendment.filed_on or profile.filing_day(clock.now())
    return profile.calendar.count(tier_of(letter).notice, start)


def obstacles(letter: Letter) -> list[str]:
    """List the reasons why a draft cannot be filed yet."""
    found = []
    drafts = letter.amendment.revisions.whole().in_order()
    if not drafts and not (letter.supplements and not letter.replaces_whole):
        found.append("The letter has no sheets. Select the sheets to revise, or add a new sheet.")
    for draft in drafts:
        if not (draft.text or draft.rates or draft.discontinues):
            found.append(
                f"{draft.sheet} is blank. Enter its text or rates, or remove it from the letter."
            )
        elif is_unchanged(draft):
            found.append(
                f"{draft.sheet} has not been changed. Edit it, or remove it from the letter."
            )
    found += faults_on_sheets(letter.book, drafts, drafting_day(letter))
    if letter.supplements and not letter.supplements.is_open:
        found.append(
            f"{letter.supplements} is {letter.supplements.state} and cannot be supplemented."
        )
    if not letter.rules.tier(letter.tier):
        found.append(
            "This kind of filing is no longer accepted. Edit the letter to choose another."
        )
    if letter.prior_letter_id and not letter.differences:
        found.append(
            f"Explain in the summary form how this letter differs from {letter.prior_letter}."
        )
    notice = notice_for(letter)
    if letter.requested_on < notice.due and not (letter.waiver or letter.ordered_by):
        counted = f" {notice.explanation}" if tier_of(letter).notice.days else ""
        found.append(
            f"An effective date of {long_date(letter.requested_on)} does not give the required "
            f"notice. The earliest date allowed is {long_date(notice.due)}.{counted} Change the "
            "date, request a waiver, or cite the order that sets it."
        )
    return found


def sheets_of(letter: Letter) -> list[Revision]:
    """List the letter's sheets in numerical order, or a draft's as they would be filed now."""
    if not letter.is_draft:
        return letter.amendment.revisions.whole().in_filing_order()
    earlier = earlier_sheets(letter)
    return as_it_would_be_filed(
        letter.amendment,
        drafting_day(letter),
        replacing={each.pk for each in earlier},
        beside=[] if letter.replaces_whole else earlier,
    )


def overlapping(letter: Letter, sheet_ids: Collection[int]) -> list[Letter]:
    """List the other pending or suspended letters that revise any of these sheets."""
    dockets = Revision.objects.filter(sheet__in=sheet_ids).undecided().values("amendment__docket")
    others = Letter.objects.open().filter(amendment__docket__in=dockets)
    others = others.exclude(pk__in={letter.pk, letter.supplements_id or letter.pk})
    return list(others.select_related("amendment", "utility__commission").reverse())


def losses_of(letter: Letter, day: date | None = None) -> list[Loss]:
    """List the changes that would be undone if the letter took effect on `day`."""
    if letter.is_draft:
        docket_id = letter.supplements.docket.pk if letter.supplements else None
        return losses(list(letter.amendment.revisions.whole()), drafting_day(letter), docket_id)
    day = day or letter.effective_on or drafting_day(letter)
    return losses(list(letter.at_stake().whole()), day, letter.docket.pk)


def typed_changes(letter: Letter, sheets: Sequence[Revision]) -> list[RateChange]:
    """List the rates that the sheets change, unless a rate calculation sets them out."""
    if hasattr(letter, "calculation"):
        return []
    eve = letter.requested_on - timedelta(days=1)
    return changed_rates(sheets, rates_before(letter.book, sheets, eve))


def likely_slips(changes: Sequence[RateChange]) -> list[str]:
    """Warn of each rate whose change is large enough to suggest a wrong unit.

    True-up factors and riders are exempt, because they can legitimately change that much.
    """
    figure, rates = Figure("", "", PRICE), [each.new for each in changes if each.new and each.old]
    true_ups = {ACA, RA, *(every_factor_component(rates[0].utility) if rates else ())}
    return [
        f"{new} {words}"
        for change in changes
        if (new := change.new) and (old := change.old) and new.unit == old.unit
        if not new.rider and new.component not in true_ups
        if (words := out_of_scale(figure, new.dollars, old.dollars, "the tariff's"))
    ]


def refuse_losses(found: list[Loss]) -> None:
    """Ask the user to confirm, by raising `Refused`, if any change would be undone."""
    if found:
        words = " ".join(map(str, found))
        raise Refused(f"{words} Confirm that you intend this result.", field="accept_losses")
