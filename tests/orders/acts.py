"""What the tests of orders do again and again."""

from dataclasses import replace
from datetime import time, timedelta

from django.db import transaction

from common import clock
from dockets.entries import open_docket
from orders.drafts import propose_order, revise_draft
from orders.issuing import issue_order
from orders.kinds import free_form
from orders.models import Vote
from orders.panels import assign_panel
from orders.voting import cast_vote
from orders.words import Paragraph
from tests.world import post

GRANTED = Paragraph("The petition is granted.")


@transaction.atomic
def general_docket(world):
    return open_docket(
        world.commission,
        kind="Petition",
        caption="Petition for a waiver",
        utility=world.utility,
        by=world.clerk,
    )


def drafted(world, *paragraphs, body="The petition is unopposed.", docket=None):
    """A free-form order, which needs no audit and so is quick to make."""
    terms = free_form.Terms("Order granting a waiver", "the petition for a waiver")
    matter = propose_order(
        docket or general_docket(world), free_form.FreeForm, terms, by=world.auditor
    )
    reword(world, matter, body=body, paragraphs=paragraphs or (GRANTED,))
    return matter


def reword(world, matter, **changes):
    matter.refresh_from_db()
    words, version = replace(matter.draft.words, **changes), matter.draft.version
    revise_draft(matter, words, version=version, vouched=True, by=world.auditor)


def set_down(world, matter, days=0):
    day = world.commission.today() + timedelta(days=days)
    return assign_panel(
        matter, commissioners=world.commissioners, conference_on=day, by=world.clerk
    )


def vote(world, matter, *choices):
    for commissioner, choice in zip(world.commissioners, choices, strict=False):
        opinion = "The rates were never notified." if choice == "dissent" else ""
        post(commissioner, matter.url("vote"), {"choice": choice, "opinion": opinion})
    matter.refresh_from_db()


def adopt(world, matter):
    set_down(world, matter)
    for commissioner in world.commissioners:
        cast_vote(matter, choice=Vote.Choice.CONCUR, by=commissioner)


def issued(world, matter):
    adopt(world, matter)
    return issue_order(matter, by=world.clerk)


def days_later(world, days):
    day, zone = world.commission.today(), world.commission.profile.days.time_zone
    return clock.as_of(clock.instant_at(day + timedelta(days=days), time(10), zone))


def form_data(response):
    """What a browser would send back, had the user changed nothing."""
    fields = ((field.name, field.value()) for field in response.context["form"])
    return {name: value for name, value in fields if value is not None and value is not False}
