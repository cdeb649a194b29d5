from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from accounts.commissions import revise_profile
from common.refusals import Refused
from orders.issuing import issue_order
from orders.models import Vote
from orders.tally import Outcome, Tally
from orders.voting import cast_vote, record_votes
from tests.orders.acts import adopt, days_later, drafted, form_data, reword, set_down, vote
from tests.world import pdf_text, post, read, text_of, visitor

Choice = Vote.Choice


def call_roll(world, matter, *choices, on=None):
    seats = [seat.pk for seat in matter.panel.seats.all()]
    aloud = dict(zip(seats, map(Choice, choices), strict=False))
    record_votes(matter, aloud, taken_on=on or world.commission.today(), by=world.clerk)
    return Tally.of(matter)


@pytest.mark.parametrize(
    ("choices", "outcome", "margin"),
    [
        ("concur concur", Outcome.OPEN, None),
        ("concur concur abstain", Outcome.ADOPTED, "2 to 0, with one member abstaining,"),
        ("concur defer concur", Outcome.ADOPTED, "2 to 0, with one member voting to defer,"),
        ("absent concur concur", Outcome.ADOPTED, "2 to 0, with one member absent,"),
        ("concur abstain abstain", Outcome.FAILED, None),
        ("concur dissent recuse", Outcome.FAILED, None),
        ("defer defer", Outcome.DEFERRED, None),
        ("concur recuse absent", Outcome.NO_QUORUM, None),
    ],
)
def test_the_outcome_follows_the_votes(world, choices, outcome, margin):
    matter = drafted(world)
    set_down(world, matter)
    tally = call_roll(world, matter, *choices.split())
    assert tally.outcome is outcome
    if margin:
        assert tally.margin == margin
    else:
        with pytest.raises(Refused, match="whole panel"):
            issue_order(matter, by=world.clerk)


def test_the_quorum_comes_from_the_profile(world):
    text = world.commission.profile_text.replace("majority = 2", "majority = 2\nquorum = 3")
    revise_profile(world.commission, text, by=world.administrator)
    world.commission.refresh_from_db()
    matter = drafted(world)
    set_down(world, matter)
    assert call_roll(world, matter, "concur", "concur", "absent").outcome is Outcome.NO_QUORUM


def test_a_recusal_may_come_early_and_outlasts_the_draft_and_the_panel(world):
    matter = drafted(world)
    set_down(world, matter, days=7)
    vote(world, matter, "recuse")
    reword(world, matter, body="New reasons.")
    set_down(world, matter)
    assert "Vote on" not in read(world.commissioners[0], "/work/")
    for commissioner in world.commissioners[1:]:
        cast_vote(matter, choice=Choice.CONCUR, by=commissioner)

    text = pdf_text(issue_order(matter, by=world.clerk).entry.pdf)
    assert "before Vice Chair Tobias Wrenfield and Commissioner Nadia Okonkwo-Reyes, the" in text
    assert "voted 2 to 0, with one member recused, to" in text
    assert "Chair Imogen Valcourt is recused and took no part." in text


def test_a_draft_changed_after_the_vote_goes_back_to_the_panel(world):
    matter, chair = drafted(world), world.commissioners[0]
    adopt(world, matter)
    seen = matter.draft.version
    reword(world, matter, body="The petition is opposed.")
    with pytest.raises(Refused, match="current version"):
        issue_order(matter, by=world.clerk)
    assert "Issue the order" not in read(world.clerk, "/work/")
    assert "Vote on the revised draft" in read(chair, "/work/")
    assert "Removed: unopposed. Added: opposed." in read(chair, matter.url("draft-versions"))

    stale = post(chair, matter.url("vote"), {"choice": "concur", "version": seen})
    assert "changed since you opened it" in text_of(stale)
    vote(world, matter, "concur", "concur", "concur")
    assert "is opposed" in pdf_text(issue_order(matter, by=world.clerk).entry.pdf)
    with pytest.raises(Refused, match="erratum"):
        reword(world, matter, body="Too late.")


def test_the_clerk_records_and_corrects_votes_taken_aloud_but_no_one_s_own(world):
    matter, (chair, vice_chair, _) = drafted(world), world.commissioners
    first, second, third = (f"seat_{seat.pk}" for seat in set_down(world, matter).seats.all())
    cast_vote(matter, choice=Choice.CONCUR, by=chair)
    with pytest.raises(Refused, match="cannot change the vote"):
        call_roll(world, matter, "dissent")
    with pytest.raises(PermissionDenied):
        record_votes(matter, {}, taken_on=world.commission.today(), by=chair)

    url = matter.url("roll-call")
    blank = form_data(page := visitor(world.clerk).get(url))
    assert first not in page.context["form"].fields
    post(world.clerk, url, blank | {second: "abstain", third: "concur"})
    post(world.clerk, url, blank | {second: "dissent"})
    post(vice_chair, matter.url("opinion"), {"opinion": "I would hold a <hearing>."})
    text = pdf_text(issue_order(matter, by=world.clerk).entry.pdf)
    assert "voted 2 to 1" in text
    assert "DISSENT OF VICE CHAIR TOBIAS WRENFIELD I would hold a <hearing>." in text
    assert "<hearing>. /s/ Tobias Wrenfield" in text


def test_a_vote_written_down_later_meets_the_deadline_on_its_own_day(world):
    matter, today = world.case("set down").matter, world.commission.today()
    with days_later(world, 3):
        with pytest.raises(Refused, match="must be between"):
            call_roll(world, matter, "concur", on=today - timedelta(days=1))
        call_roll(world, matter, "concur", "concur", "concur", on=today)
    matter.deadline.refresh_from_db()
    assert matter.deadline.met_on == today


def test_a_deferred_matter_waits_for_another_conference_though_its_draft_changes(world):
    matter = drafted(world)
    set_down(world, matter)
    vote(world, matter, "defer", "defer")
    assert "vote is closed" in text_of(
        post(world.commissioners[2], matter.url("vote"), {"choice": "concur"})
    )
    reword(world, matter, body="New reasons.")
    assert "Vote on" not in read(world.commissioners[0], "/work/")
    assert "Assign a panel" in read(world.clerk, "/work/")
