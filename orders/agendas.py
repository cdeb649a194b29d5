"""A conference's agenda and its minutes, both read from the record."""

from collections.abc import Iterator

from common.wording import listed, long_date
from orders.models import Conference, Draft, Order, Panel, Vote
from orders.models.conferences import Item, Listing
from orders.tally import Outcome, Tally


def panels_at(conference: Conference) -> list[Panel]:
    """List the panels that are to hear a matter at a conference, and those that voted there."""
    panels = conference.panels.select_related(
        "matter__docket__commission",
        "matter__docket__utility",
        "matter__latest_draft",
        "matter__order__entry",
    ).prefetch_related("seats__votes__draft")
    return [panel for panel in panels if panel.matter.panel_id == panel.pk or _voted_on(panel)]


def agenda_of(conference: Conference, panels: list[Panel] | None = None) -> Listing:
    """Build a conference's agenda from its panels."""
    heard = {p.matter_id: p for p in (panels_at(conference) if panels is None else panels)}
    return Listing(conference.when_and_where, tuple(map(_item, heard.values())))


def minutes_of(conference: Conference) -> Listing:
    """Build a conference's minutes from its votes and its published agenda."""
    panels = panels_at(conference)
    items = [_item(panel, tuple(_events(panel, conference))) for panel in panels]
    heard = {panel.matter_id for panel in panels}
    for item in conference.agenda.listing.items if conference.agenda else ():
        if item.matter_id not in heard:
            dropped = ("The matter was removed from the agenda.",)
            items.append(Item(item.matter_id, item.docket, item.caption, item.asked, "", dropped))
    present = dict.fromkeys(
        str(seat)
        for panel in panels
        for seat in panel.seats.all()
        for vote in seat.votes.all()
        if vote.cast_on == conference.held_on
        and vote.choice not in (Vote.Choice.ABSENT, Vote.Choice.RECUSE)
    )
    return Listing(conference.when_and_where, tuple(items), listed(present))


def _item(panel: Panel, events: tuple[str, ...] = ()) -> Item:
    matter, docket = panel.matter, panel.matter.docket
    draft = next(iter(_voted_on(panel)), matter.draft)
    seats = listed(panel.seats.all())
    return Item(matter.pk, docket.number, docket.caption, draft.asked, seats, events)


def _voted_on(panel: Panel) -> list[Draft]:
    votes = (vote for seat in panel.seats.all() for vote in seat.votes.all())
    drafts = {vote.draft for vote in votes if vote.choice != Vote.Choice.RECUSE}
    return sorted(drafts, key=lambda draft: draft.version)


def _events(panel: Panel, conference: Conference) -> Iterator[str]:
    matter, drafts = panel.matter, _voted_on(panel)
    if not drafts:
        tally = Tally(panel, None)
        reason = f"{tally.outcome.value}." if tally.complete else "No vote was taken."
        yield f"{reason} {tally.roll}".strip()
    for round_, draft in enumerate(drafts):
        tally = Tally(panel, draft.pk)
        day = tally.completed_on
        later = f", by a vote completed on {long_date(day)}" if day > conference.held_on else ""
        changed = "The draft was revised and resubmitted to the panel. " if round_ else ""
        if round_ and draft.asked != drafts[round_ - 1].asked:
            changed += f"The question became: {draft.asked} "
        outcome = "The vote was not completed" if tally.outcome is Outcome.OPEN else None
        yield f"{changed}{outcome or tally.outcome.value + later}. {tally.roll}"
    order: Order | None = getattr(matter, "order", None)
    if order and matter.panel_id == panel.pk:
        yield f"{order} issued on {long_date(order.entry.filed_on)}."
    elif drafts and matter.panel_id == panel.pk and drafts[-1].pk != matter.latest_draft_id:
        yield "The draft has since been revised and is again before the panel."
