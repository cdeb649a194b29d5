import re
from datetime import timedelta

import pytest
from django.test import Client

from common import clock
from common.jobs.queue import run_due
from dockets import hooks
from dockets.models import Subscription
from tests.dockets.papers import enter, new_docket
from tests.world import post, text_of

READER = "reader@public.example"


def follow(smtp, url, daily="no", confirm=True):
    post(None, url, {"email": READER, "daily": daily})
    link = re.search(r"/tn/confirm/\S+", smtp.to(READER)[-1].get_content())[0]
    if confirm:
        assert "You follow" in text_of(post(None, link))
    smtp.messages.clear()
    return link


@pytest.mark.parametrize("target", ["docket", "utility", "search"])
def test_a_follower_hears_once_of_what_concerns_them_and_stops_in_one_click(world, smtp, target):
    docket = new_docket(world, utility=world.utility)
    urls = {
        "docket": docket.url("follow-docket"),
        "utility": world.utility.url("follow-utility"),
        "search": "/tn/follow/search/?q=easement",
    }
    follow(smtp, urls[target])
    enter(world, new_docket(world), "Something else")
    entry = enter(world, docket, "An easement", title="Easement\nmotion")
    (message,) = smtp.to(READER)
    assert entry.get_absolute_url() in message.get_content()

    assert message["List-Unsubscribe-Post"] == "List-Unsubscribe=One-Click"
    address = re.fullmatch(r"\s*<http://[^/]+(/\S+)>", message["List-Unsubscribe"])[1]
    Client(enforce_csrf_checks=True).post(address, {"List-Unsubscribe": "One-Click"})
    enter(world, docket, "Another easement")
    assert len(smtp.to(READER)) == 1


def test_a_daily_follower_gets_one_message_a_day_with_news(world, smtp):
    docket = new_docket(world)
    follow(smtp, docket.url("follow-docket"), daily="yes")
    enter(world, docket, title="First")
    enter(world, docket, title="Second")
    assert smtp.to(READER) == []
    for _ in range(2):
        hooks.day_began(world.commission)
        run_due()
    (digest,) = smtp.to(READER)
    assert digest["Subject"] == f"Two new filings: docket {docket.number}"


def test_an_unconfirmed_address_follows_nothing_and_cannot_be_flooded(world, smtp):
    link = follow(smtp, new_docket(world).url("follow-docket"), confirm=False)
    with clock.as_of(clock.now() + timedelta(days=4)):
        assert "expired" in text_of(post(None, link))
    assert not Subscription.objects.exists()
    for n in range(8):
        post(None, f"/tn/follow/search/?q=word{n}", {"email": READER, "daily": "no"})
    assert len(smtp.to(READER)) == 4
