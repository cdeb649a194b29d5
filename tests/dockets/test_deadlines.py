import re
from datetime import timedelta

import icalendar

from dockets.days import begin_days
from dockets.deadlines import set_deadline
from dockets.models import Contact
from dockets.service_lists import add_contact
from ratemaking.days import Period
from tests.dockets.papers import new_docket
from tests.world import day, pdf_text, post, read, text_of, visitor


def test_a_deadline_shows_its_count_reminds_once_and_is_extended_on_the_record(world, mailoutbox):
    docket = new_docket(world)
    add_contact(docket, Contact(name="Al", email="al@list.example"), by=world.clerk)
    form = {"title": "Briefs", "start": "2031-06-04", "days": 30, "moves": "on"}
    page = text_of(post(world.clerk, docket.url("add-deadline"), form))
    assert (
        "is Friday, July 4, 2031. That is not a business day, so the date moves to Monday, July 7"
        in page
    )

    def reminders_on(*days):
        for each in days:
            with world.stage.on(day(each)):
                begin_days()
                begin_days()
        return [m.subject for m in mailoutbox if m.to == ["al@list.example"] and "due" in m.subject]

    sent = reminders_on("2031-06-20", "2031-06-25", "2031-06-26", "2031-07-04")
    assert [subject.split(", ")[1] for subject in sent] == ["due in 12 days", "due in three days"]

    form = {"due": "2031-07-09", "reason": "Counsel is ill.", "consent": "on"}
    post(world.clerk, docket.url("extend-deadline", docket.deadlines.get().pk), form)
    assert "Counsel is ill." in pdf_text(docket.entries.get().pdf)
    assert len(reminders_on("2031-07-07")) == 3
    post(world.clerk, docket.url("deadline-met", docket.deadlines.get().pk))
    assert len(reminders_on("2031-07-09")) == 3


def test_a_calendar_feed_holds_what_its_owner_may_see(world):
    docket, today = new_docket(world, utility=world.utility), world.commission.today()
    set_deadline(docket, "Decision;\nsoon", Period(10), today)
    set_deadline(docket, "Response", Period(20), today, public=False)

    def events(url):
        calendar = icalendar.Calendar.from_ical(visitor().get(url).content)
        return {str(e["summary"]).split(": ")[1]: e["dtstart"].dt - today for e in calendar.events}

    def feed(user):
        return re.search(r"/work/calendar/\S+\.ics", read(user, "/work/calendar/"))[0]

    public = {"Decision;\nsoon": timedelta(10)}
    assert (
        events(feed(world.filer))
        == events(feed(world.auditor))
        == public | {"Response": timedelta(20)}
    )
    assert events(feed(world.commissioners[0])) == events(docket.url("docket-calendar")) == public
    assert events(feed(world.other_filer)) == {}

    old = feed(world.filer)
    post(world.filer, "/work/calendar/")
    assert visitor().get(old).status_code == 404
