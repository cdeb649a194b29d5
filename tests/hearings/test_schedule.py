"""The procedural schedule, hearings and the exhibit list."""

from datetime import UTC, date, datetime

import icalendar
from django.core import mail

from common.jobs.queue import run_due
from dockets.entries import add_entry
from dockets.hearings.calendar import upcoming_hearings
from dockets.hearings.comment_periods import open_for_comment
from dockets.reminders import send_reminders
from dockets.state import refresh_docket
from dockets.upkeep import strike_entry
from orders.issuing import issue_order
from tests.api.calls import Program, at, problems
from tests.dockets.papers import enter, new_docket
from tests.hearings.conftest import on
from tests.world import post, read, text_of, visitor


def hearings_in(url):
    events = icalendar.Calendar.from_ical(visitor().get(url).content).walk("VEVENT")
    return [each for each in events if each["uid"].startswith("hearing-")]


def test_a_schedule_is_set_from_the_standard_one_and_revised_by_a_ruling(world, case):
    docket, officer = case.docket, case.officer
    url = docket.url("propose-order", "schedule")
    refused = text_of(case.submit(officer, url, {"new5-link": "javascript:alert(1)"}))
    assert "Enter the time at which the evidentiary hearing begins." in refused
    assert "Enter a link that begins with https:// or http://." in refused
    case.set_schedule()
    assert docket.deadlines.count() == 7
    (period,) = open_for_comment(world.commission)
    assert (period.docket, period.closes_on) == (docket, date(2027, 5, 24))
    (event,) = hearings_in("/tn/decisions/conferences.ics")
    assert event["dtstart"].dt == datetime(2027, 6, 3, 14, tzinfo=UTC)
    assert "June 3, 2027 at 9:00 a.m. CDT Hearing Room A" in read(None, "/tn/decisions/")
    page = read(None, docket.get_absolute_url())
    assert "Hearing Room A" in page and "Submit a comment" in page
    assert "Public comment Open Until May 24, 2027" in page

    rebuttal = docket.deadlines.get(title="Rebuttal testimony")
    comments = docket.deadlines.get(title="Public comments")
    motion = case.file(world.filer, "motion")
    changes = {
        f"deadline{rebuttal.pk}-on": "2027-07-05",
        f"deadline{comments.pk}-on": "",
        f"entry{motion.number}": "granted",
    }
    warned = text_of(case.submit(officer, url, changes))
    assert "Monday, July 5, 2027, when the office is closed" in warned
    assert "(June 3, 2027) would come before “Rebuttal testimony” (July 5, 2027)" in warned
    assert "changed while you were editing" in text_of(case.submit(officer, url, {"seen": "old"}))
    draft = case.submit(officer, url, changes | {"keep": "on"}).context["matter"]
    case.submit(officer, draft.url("order-terms"), {"reasons": "Counsel is ill.", "keep": "on"})
    assert "Counsel is ill." in read(officer, draft.url("draft-versions"))
    ruling = issue_order(draft, by=officer)
    assert "Submit a comment" not in read(None, docket.get_absolute_url())
    page = read(None, docket.url("schedule"))
    assert f"{ruling}: Ruling revising the procedural schedule" in page
    assert "Rebuttal testimony: moved from May 10, 2027 to July 5, 2027." in page
    assert "Public comments of May 24, 2027: removed from the schedule." in page
    assert open_for_comment(world.commission) == [] and motion.dispositions.exists()

    with on("2027-07-02"):
        run_due()
        mail.outbox.clear()
        send_reminders(world.commission)
        run_due()
        reminded = {each.to[0] for each in mail.outbox if "Rebuttal testimony" in each.body}
        assert {officer.email, world.filer.email} <= reminded


def test_a_filing_meets_a_date_only_where_that_is_clear(world, case):
    request = case.file(case.advocate, "intervention")
    case.rule("ruling", {f"entry{request.number}": "granted"})
    case.set_schedule()

    def met():
        return list(case.docket.deadlines.exclude(met_on=None).values_list("title", flat=True))

    case.file(world.filer, "testimony")  # It is too early to be rebuttal.
    staff = world.commission.names.staff
    add_entry(case.docket, kind="testimony", title="Testimony", filed_by=staff, by=world.clerk)
    refresh_docket(case.docket)
    assert met() == []  # The intervenor's is still due.
    testimony = case.file(case.advocate, "testimony")
    assert met() == ["Staff and intervenor testimony"]
    strike_entry(testimony, reason="It is the wrong file.", by=world.clerk)
    assert met() == []
    with on("2027-07-01"):
        case.file(world.filer, "brief")
        assert met() == []  # The intervenor's is still due.
    with on("2027-07-12"):
        case.file(case.advocate, "brief")  # It is either a late initial brief or a reply.
        assert met() == []
        initial = case.docket.deadlines.get(title="Initial briefs")
        post(case.officer, case.docket.url("deadline-met", initial.pk))
        case.file(world.filer, "testimony")
        assert met() == ["Rebuttal testimony", "Initial briefs"]


def test_the_clerk_sets_dates_and_hearings_without_an_officer(world, blank_papers):
    docket, clerk = new_docket(world), Program(world.clerk)
    with on("2027-01-04"):
        page = post(world.clerk, docket.url("add-deadline"), {"title": "A", "due": "2027-03-09"})
        assert "A March 9, 2027" in text_of(page) and "days from" not in text_of(page)

        lines = [{"title": "Briefs", "on": "2027-03-01", "filing_kind": "brief"}]
        clerk.post(at(docket, "schedule/"), lines=lines)
        assert "March 1, 2027" in blank_papers[-1]
        assert "revised by a ruling" in problems(clerk.post(at(docket, "schedule/"), 409))["under"]

        sitting = {"kind": "public_comment", "on": "2027-03-13", "hour": "18:30"}
        clerk.post(at(docket, "hearings/"), 409, **sitting, link="ftp://example.org/hearing")
        sitting["link"] = "https://example.org/hearing"
        url = docket.url("schedule-hearing")
        assert "which is not a business day" in text_of(post(world.clerk, url, sitting))
        post(world.clerk, url, sitting | {"keep": "on"})
        (listed,) = Program().all("hearings/", commission="tn")
        assert (listed["starts_at"], listed["held_on"]) == ("2027-03-14T00:30:00Z", "2027-03-13")
        moved = clerk.post(listed["url"], on="2027-03-15", hour="18:30", place="City Hall")
        assert moved["starts_at"] == "2027-03-15T23:30:00Z"  # Daylight time has begun.
        (hearing,) = upcoming_hearings(world.commission)
        post(world.clerk, docket.url("cancel-hearing", hearing.pk), {"reason": "It settled."})
        assert not upcoming_hearings(world.commission)
        assert hearings_in(docket.url("docket-calendar"))[0]["status"] == "CANCELLED"
        assert len(Program().get(at(docket, "schedule/"))["history"]) == 4


def test_an_officer_rules_through_the_api(world, case):
    officer, motion = Program(case.officer), case.file(world.filer, "motion")
    lines = [{"kind": "evidentiary", "on": "2027-03-01", "hour": "09:00", "place": "Room A"}]
    decisions = [{"entry": motion.number, "outcome": "in_part"}]
    address = at(case.docket, "matters/schedule/")
    Program(case.colleague).post(address, 403, lines=lines)
    matter = officer.post(address, 201, lines=lines, decisions=decisions)
    assert officer.post(matter["url"] + "issue/", 201)["vote"] is None
    assert case.docket.hearings.get().place == "Room A"


def test_the_exhibit_list_never_names_what_is_sealed(world, case):
    docket, officer = case.docket, case.officer
    entry = enter(world, docket, "Prices", name="Zebulon contract.txt", sealed=True)
    url = docket.url("offer-exhibit")
    post(officer, url, {"entry": "1"})
    post(officer, url, {"entry": f"{entry.number}.1", "number": "Staff-1", "sponsor": "=Staff"})
    assert "already listed as Exhibit 1" in text_of(post(officer, url, {"entry": "1"}))
    assert "Rule on two exhibits" in read(officer, "/work/")
    first, second = docket.exhibits.all()
    post(officer, docket.url("rule-on-exhibit", first.pk), {"state": "admitted"})
    Program(world.clerk).post(at(docket, f"exhibits/{second.pk}/ruling/"), state="refused")

    page = read(None, docket.url("exhibits"))
    table = visitor().get(docket.url("exhibit-table")).getvalue().decode()
    listed = Program().all(at(docket, "exhibits/"))
    assert [each["state"] for each in listed] == ["admitted", "refused"]
    assert f"Staff-1 Sealed document 1 of entry {entry.number}" in page and "'=Staff" in table
    assert "Zebulon" not in f"{page}{table}{listed}"
