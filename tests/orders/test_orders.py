from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from accounts.models import Role
from accounts.people import appoint
from accounts.utilities import revise_utility
from audits.balances import opening_balances
from common.record.log import first_broken
from common.refusals import Refused
from orders.issuing import issue_order
from orders.models import Vote
from orders.panels import assign_panel
from orders.voting import cast_vote
from tests.orders.acts import vote
from tests.world import day, pdf_text, post, read, text_of, visitor


def test_the_order_follows_the_vote_and_keeps_the_report_as_filed(world):
    case = world.case("set down")
    matter = case.matter
    revise_utility(world.utility, {"parent": "A Later Owner"}, by=world.filer)
    assert visitor().get(matter.get_absolute_url()).status_code == 404

    vote(world, matter, "concur", "dissent")
    with pytest.raises(Refused, match="whole panel"):
        issue_order(matter, by=world.clerk)
    cast_vote(matter, choice=Vote.Choice.CONCUR, by=world.commissioners[2])
    with pytest.raises(PermissionDenied):
        issue_order(matter, by=world.commissioners[0])
    order = issue_order(matter, by=world.clerk)
    assert issue_order(matter, by=world.clerk) == order

    text = pdf_text(order.entry.pdf)
    assert "voted 2 to 1" in text
    assert "concur. Vice Chair Tobias Wrenfield dissents." in text
    assert "The rates were never notified." in text
    assert "ATTEST: /s/ Corwin Ashby" in text
    assert "A Later Owner" not in text
    assert case.audit.filing.deadline.met_on == world.commission.today()
    assert opening_balances(world.utility, day("2018-01-01"))["Jellico"].value == Decimal(
        "-3295.22"
    )
    assert "shall file a tariff" in read(None, matter.get_absolute_url())
    assert first_broken(matter.docket.log_stream) is None


def test_a_report_that_is_not_adopted_goes_back_to_the_clerk(world):
    matter, today = world.case("set down").matter, world.commission.today()
    vote(world, matter, "dissent", "abstain", "concur")
    assert "did not adopt the draft" in read(None, matter.docket.get_absolute_url())
    assert "Assign a panel" in read(world.clerk, "/work/")
    with pytest.raises(Refused):
        issue_order(matter, by=world.clerk)

    later = today + timedelta(days=7)
    assign_panel(matter, commissioners=world.commissioners, conference_on=later, by=world.clerk)
    with pytest.raises(Refused, match="Voting opens"):
        cast_vote(matter, choice=Vote.Choice.CONCUR, by=world.commissioners[0])


def test_only_the_panel_votes_and_each_member_once(world):
    matter, chair = world.case("set down").matter, world.commissioners[0]
    fourth = appoint(
        world.commission,
        name="F",
        email="f@a.example",
        role=Role.COMMISSIONER,
        by=world.administrator,
    ).user
    assert post(fourth, matter.url("vote"), {"choice": "concur"}).status_code == 403
    assert "Vote on" not in read(fourth, "/work/")
    assert "State the reason" in text_of(post(chair, matter.url("vote"), {"choice": "dissent"}))
    vote(world, matter, "concur")
    assert "already been recorded" in text_of(
        post(chair, matter.url("vote"), {"choice": "abstain"})
    )

    two = {"commissioners": [chair.pk, fourth.pk], "conference_on": world.commission.today()}
    assert "Choose three commissioners" in text_of(
        post(world.clerk, matter.url("assign-panel"), two)
    )
