from datetime import timedelta
from zoneinfo import ZoneInfo

import icalendar
import pytest

from common.refusals import Refused
from dockets.deadlines import extend_deadline
from orders.conferences import cancel_conference, schedule_conference
from tests.orders.acts import drafted, reword, set_down, vote
from tests.orders.pdfs import bookmarks, require_sound_tags, title_of
from tests.world import pdf_text, post, read, text_of, visitor


def fetched(user, url):
    return b"".join(visitor(user).get(url).streaming_content)


def publish(world, conference, kind):
    post(world.clerk, conference.url("publish-conference-paper", kind))
    return pdf_text(fetched(None, conference.latest(kind).get_absolute_url()))


def test_the_public_sees_the_agenda_as_published_on_a_page_in_a_pdf_and_in_a_feed(world):
    day = world.commission.today() + timedelta(days=9)
    details = {"held_on": day, "starts_at": "13:30", "place": "Room <G>, 1; Main St"}
    post(world.clerk, "/tn/decisions/conferences/new/", details)
    assert "already" in text_of(post(world.clerk, "/tn/decisions/conferences/new/", details))
    first, second = drafted(world), drafted(world)
    conference = set_down(world, first, days=9).conference
    set_down(world, second, days=9)
    url = conference.get_absolute_url()
    assert first.docket.number not in read(None, url)

    post(world.clerk, conference.url("move-up", second.pk))
    pdf, page = publish(world, conference, "agenda"), read(None, url)
    (event,) = icalendar.Calendar.from_ical(
        visitor().get("/tn/decisions/conferences.ics").content
    ).events
    local = event.start.astimezone(ZoneInfo("America/Chicago"))
    assert (local.date(), f"{local:%H:%M}", event["location"]) == (day, "13:30", details["place"])
    for text in (pdf, page, event["description"]):
        assert "1:30 p.m., Room <G>, 1; Main St" in text
        assert text.index(second.docket.number) < text.index(first.docket.number)

    post(world.clerk, second.url("take-off-agenda"))
    assert second.docket.number in read(None, url)
    assert "changed since it was published" in read(world.clerk, url)
    assert "REVISED AGENDA" in publish(world, conference, "agenda")
    assert second.docket.number not in read(None, url)
    assert visitor(world.filer).get(conference.url("packet")).status_code == 403


def test_moving_a_conference_moves_its_votes_and_cancelling_frees_its_matters(world):
    matter, today = drafted(world), world.commission.today()
    conference = set_down(world, matter, days=9).conference
    post(world.clerk, conference.url("reschedule-conference"), {"held_on": today + timedelta(20)})
    assert f"{today + timedelta(20):%B %-d}" in read(world.commissioners[0], "/work/")
    post(world.clerk, conference.url("cancel-conference"))
    assert "Assign a panel" in read(world.clerk, "/work/")
    assert b"Canceled: TPUC" in visitor().get("/tn/decisions/conferences.ics").content

    held = set_down(world, matter).conference
    vote(world, matter, "concur")
    with pytest.raises(Refused, match="has already been held"):
        cancel_conference(held, by=world.clerk)


def test_the_minutes_give_each_vote_that_was_taken(world):
    changed, deferred, dropped = drafted(world), drafted(world), drafted(world)
    for matter in (changed, deferred, dropped):
        conference = set_down(world, matter).conference
    publish(world, conference, "agenda")
    post(world.clerk, dropped.url("take-off-agenda"))
    vote(world, deferred, "defer", "abstain", "defer")
    vote(world, changed, "concur", "concur", "concur")
    reword(world, changed, body="New reasons.")
    vote(world, changed, "concur", "dissent", "concur")

    for text in (publish(world, conference, "minutes"), read(None, conference.get_absolute_url())):
        assert text.count("The panel adopted the draft.") == 2
        assert "The draft was revised and resubmitted to the panel. The panel" in text
        assert "Against: Vice Chair Tobias Wrenfield." in text
        assert "The panel deferred the matter. To defer: Chair Imogen Valcourt and" in text
        assert "The matter was removed from the agenda." in text


def test_a_deadline_before_the_conference_is_warned_of_until_it_is_extended(world):
    case = world.case()
    deadline, warning = case.audit.filing.deadline, "falls before the conference"
    day = deadline.due + timedelta(days=9)
    schedule_conference(world.commission, held_on=day, by=world.clerk)
    assert warning in read(world.manager, "/work/")
    assert warning in read(world.clerk, "/tn/decisions/")
    assert warning not in read(None, "/tn/decisions/")
    extend_deadline(deadline, due=day, reason="To reach the conference.", by=world.manager)
    assert warning not in read(world.manager, "/work/")


def test_the_packet_holds_each_matter_under_a_bookmark_and_a_late_hearing_is_flagged(world):
    audit, other = world.case("reported").matter, drafted(world)
    for matter in (audit, other):
        conference = set_down(world, matter, days=200).conference
    page = read(world.commissioners[0], audit.get_absolute_url())
    for words in ("falls before the conference", "Company agrees", "will be $12.54 higher"):
        assert words in page

    pdf = fetched(world.commissioners[0], conference.url("packet"))
    tops = [title for title, _ in bookmarks(pdf)]
    assert tops[1:] == [f"1. Docket {audit.docket.number}", f"2. Docket {other.docket.number}"]
    for words in ("Company agrees", "EXHIBIT 1", "The petition is granted."):
        assert words in pdf_text(pdf)
    assert "Published on" not in pdf_text(pdf)
    assert title_of(pdf) == f"Packet: {conference}"
    require_sound_tags(pdf)
