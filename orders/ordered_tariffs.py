"""The tariff filing that an order calls for: drafted for the utility, and checked when filed."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.profile.tariffs import Effect
from accounts.roles import AUDIT_STAFF
from common.record.packing import pack, unpack
from common.refusals import Refused
from common.wording import long_date
from dockets.business import Work
from dockets.entries import lock
from dockets.queues import clear_task
from dockets.state import refresh_docket
from filings.advice.drafting import discard_letter, draft_letter, draft_task
from filings.advice.models import Letter
from filings.advice.sheets import put_rates
from filings.advice.states import latest_in
from orders.directives import lift_directive, take_step
from orders.models import Compliance, Directive, Matter, Order, OrderedTariff
from orders.ordered_rates import OrderedRate as OrderedRate
from orders.tally import Tally
from tariffs.dated_rates import rates_with_sheets
from tariffs.models import Revision, VolumeUnit
from tariffs.sources import keep_source

EFFECT = "compliance tariff"


def order_tariff(
    matter: Matter, rates: Sequence[OrderedRate], *, effective_on: date, subject: str, day: date
) -> None:
    """Record the rates that a vote orders, and draft the utility's compliance tariff.

    A tariff that was filed after an earlier vote for the same rates remains valid.
    """
    docket, earlier = matter.docket, matter.tariffs.last()
    before = earlier and (earlier.effective_on, _values(_rates(earlier)))
    if earlier and _as_filed(earlier) and before == (effective_on, _values(rates)):
        return
    ordered = matter.tariffs.create(
        packed_rates=pack(rates),
        effective_on=effective_on,
        subject=subject,
        citation=f"Decision of {long_date(day)} in docket {docket.number}",
    )
    if docket.commission.profile.tariffs:
        _draft(ordered)


def recall_tariff(matter: Matter) -> None:
    """Discard a drafted compliance tariff that is no longer required. A filed one is kept."""
    for ordered in matter.tariffs.filter(letter__state=Letter.State.DRAFT):
        draft, ordered.letter = ordered.letter, None
        ordered.save()
        assert draft
        discard_letter(draft, by=None)


def follow_vote(matter: Matter) -> None:
    """Recall the drafted filing if the vote that required it is no longer in effect."""
    if not (ordered := matter.tariffs.last()):
        return
    if not _stands(matter):
        recall_tariff(matter)
    elif ordered.letter:
        # Release 0.1.0 gave the draft a task of its own, beside the order's.
        clear_task(draft_task(ordered.letter))


def waiting(matter: Matter, key: str) -> Iterator[Work]:
    """List the filing's task. Once the order sets a deadline, its directive has that task."""
    if not (ordered := matter.tariffs.last()) or not (letter := ordered.letter):
        return
    if letter.is_draft:
        if not ((directive := _directive(matter)) and directive.deadline_id):
            title = f"Finish and file “{letter.subject}” for {letter.utility.short_name}"
            yield Work(key, title, letter.get_absolute_url(), [Role.FILER])
    elif not _stands(matter) and (filed := _as_filed(ordered)):
        title = f"Review {filed}: the vote that required it is no longer in effect"
        if filed.is_open or not matter.withdrawn:
            yield Work(key, title, filed.get_absolute_url(), AUDIT_STAFF)


def drafted_for(directive: Directive) -> Letter | None:
    """Return the unfiled compliance tariff that was drafted for a directive, if any."""
    ordered = directive.order.matter.tariffs.last() if directive.effect == EFFECT else None
    return ordered.letter if ordered and ordered.letter and ordered.letter.is_draft else None


def recall_when_closed(directive: Directive) -> None:
    """Recall the drafted compliance tariff when its directive closes."""
    if directive.effect == EFFECT:
        recall_tariff(directive.order.matter)


def lift_overtaken(earlier: Order, order: Order, *, by: User) -> None:
    """Lift a superseded order's directive to file rates that would now never take effect."""
    old, new = earlier.matter.tariffs.last(), order.matter.tariffs.last()
    if old and new and new.effective_on <= old.effective_on:
        is_replaced = {r.division for r in _rates(old)} <= {r.division for r in _rates(new)}
        if is_replaced and (directive := _directive(earlier.matter)):
            lift_directive(directive, order, by=by)


def check_filing(letter: Letter) -> None:
    """Refuse a compliance tariff that departs from its order, and accept any that matches."""
    for ordered in _awaited(letter):
        differences = list(_differences(ordered, letter))
        if _belongs(letter, ordered) and differences:
            raise Refused(
                f"This filing departs from the decision in docket {ordered.matter.docket.number}. "
                + " ".join(differences)
            )
        if not differences and (_belongs(letter, ordered) or not _as_filed(ordered)):
            lock(ordered.matter.docket)
            recall_tariff(ordered.matter)
            ordered.letter = letter
            ordered.save()
            close_if_filed(ordered.matter)
            refresh_docket(ordered.matter.docket)


def close_if_filed(matter: Matter) -> None:
    """Close the compliance directive if its tariff is on file, even from before the order."""
    ordered, directive = matter.tariffs.last(), _directive(matter)
    if ordered and directive and not directive.closed and (letter := _as_filed(ordered)):
        rates = "; ".join(f"{rate.name}, {rate.figure}" for rate in _rates(ordered))
        note = f"{letter} has the ordered date and the ordered rates: {rates}."
        take_step(directive, Compliance.Step.MET, note, entry=letter.entry, by=None)


def follow_disposition(letter: Letter) -> None:
    """Reopen the directive and draft again if a compliance tariff is rejected or withdrawn."""
    ordered = OrderedTariff.objects.filter(letter__amendment__docket=letter.docket).last()
    if not ordered or letter.state == Letter.State.APPROVED:
        return
    matter = ordered.matter
    lock(matter.docket)
    if ordered != matter.tariffs.last():
        return
    if directive := _directive(matter):
        if (last := directive.last_step) and last.step == Compliance.Step.LIFTED:
            return
        take_step(directive, Compliance.Step.RETURNED, f"{letter} was {letter.state}.", by=None)
    if _stands(matter):
        _draft(ordered)
    refresh_docket(matter.docket)


def _draft(ordered: OrderedTariff) -> None:
    docket = ordered.matter.docket
    utility, rules = docket.utility, docket.commission.profile.tariffs
    assert utility and rules
    tier = next((tier for tier in rules.tiers if tier.effect != Effect.BY_ORDER), rules.tiers[0])
    is_electric = any(rate.unit == VolumeUnit.KILOWATT_HOUR for rate in _rates(ordered))
    details = {"utility_type": Letter.UtilityType.ELECTRIC} if is_electric else {}
    try:
        with transaction.atomic():
            letter = draft_letter(
                utility,
                subject=ordered.subject,
                text=f"This filing implements the rates approved in docket {docket.number}.",
                requested_on=ordered.effective_on,
                tier=tier.key,
                ordered_by=ordered.citation,
                by=None,
                **details,
            )
            for rate in _rates(ordered):
                source = keep_source(docket.commission, ordered.citation, None, link=rate.link)
                put_rates(
                    letter, rate.stated(utility, ordered.effective_on), source=source, by=None
                )
    except Refused as refusal:
        # The vote remains valid. The utility drafts the filing, which gets the same checks.
        record(docket, None, "tariff.not_drafted", f"Could not draft the tariff: {refusal}")
        return
    ordered.letter = letter
    ordered.save()
    record(docket, None, "tariff.drafted", f"Drafted the compliance tariff for {utility}")


def _differences(ordered: OrderedTariff, letter: Letter) -> Iterator[str]:
    if letter.requested_on != ordered.effective_on:
        yield f"It must take effect on {long_date(ordered.effective_on)}."
    sheets = Revision.objects.filter(amendment__docket=letter.docket, void_on=None).public()
    filed = [rate for sheet in sheets.whole() for rate in sheet.rates]
    rates, unit = _rates(ordered), letter.utility.commission.profile.volume_unit
    for rate in rates:
        yield from rate.departures(filed, unit)
    if any(rate.replaces for rate in rates):
        after = rates_with_sheets(letter.book, list(sheets.whole()), ordered.effective_on)
        for each in after:
            if each.value and any(rate.ends(each) for rate in rates):
                yield f"It leaves {each} in effect. Remove that rate, or state it as zero."


def _awaited(letter: Letter) -> list[OrderedTariff]:
    """For each of the utility's matters, the tariff last ordered, until one is approved."""
    ordered = OrderedTariff.objects.filter(matter__docket__utility=letter.utility)
    latest = {each.matter_id: each for each in ordered.select_related("letter", "matter__docket")}
    return [
        each
        for each in latest.values()
        if not (each.letter and each.letter.state == Letter.State.APPROVED) and _stands(each.matter)
    ]


def _stands(matter: Matter) -> bool:
    """Say whether the panel has adopted the current version of the draft."""
    return bool((tally := Tally.of(matter)) and tally.adopted)


def _belongs(letter: Letter, ordered: OrderedTariff) -> bool:
    """Say whether a letter is the drafted filing or a supplement to it."""
    return bool(ordered.letter and ordered.letter.amendment.docket_id == letter.docket.pk)


def _as_filed(ordered: OrderedTariff) -> Letter | None:
    if not ordered.letter or ordered.letter.is_draft:
        return None
    letter = latest_in(ordered.letter.docket)
    return letter if letter and (letter.is_open or letter.state == letter.State.APPROVED) else None


def _directive(matter: Matter) -> Directive | None:
    return Directive.objects.filter(order__matter=matter, effect=EFFECT).first()


def _rates(ordered: OrderedTariff) -> list[OrderedRate]:
    return unpack(ordered.packed_rates, list[OrderedRate])


def _values(rates: Sequence[OrderedRate]) -> dict[str, Decimal]:
    return {rate.name: rate.value for rate in rates}
