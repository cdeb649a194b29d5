"""A docket's summary, tasks and deadlines follow from its record, whatever the order of acts."""

from datetime import timedelta

import pytest

from audits.time_limit import give_notice
from dockets.hooks import day_began
from dockets.models import Deadline, Docket
from dockets.queues import tasks_for
from dockets.state import refresh_docket
from dockets.upkeep import close_docket, reopen_docket
from filings.advice.deciding import reject_letter
from filings.advice.filing import file_letter
from orders.issuing import issue_order
from tests.api.conftest import unprinted  # noqa: F401
from tests.orders.acts import days_later, form_data, reword, vote
from tests.orders.test_votes import call_roll
from tests.world import post, read, visitor

pytestmark = [pytest.mark.usefixtures("unprinted"), pytest.mark.once_on_postgres]


def state_of(docket):
    docket = Docket.objects.get(pk=docket.pk)
    return {
        "summary": (docket.standing, docket.status),
        "tasks": sorted(docket.tasks.values_list("title", "role")),
        "deadlines": list(docket.deadlines.values_list("title", "met_on", "withdrawn")),
        "letters": docket.utility.letters.count(),
    }


def work_of(user):
    return [task.title for task in tasks_for(user)]


def test_correcting_a_vote_undoes_all_that_the_vote_did(world):
    case = world.case("set down")
    matter, docket = case.matter, case.matter.docket
    call_roll(world, matter, "concur", "dissent", "dissent")
    failed = state_of(docket)

    call_roll(world, matter, "concur", "concur", "dissent")
    adopted = state_of(docket)
    assert case.audit.filing.deadline.met_on == world.commission.today()
    assert "adopted staff's audit" in adopted["summary"][0]
    assert adopted["letters"] == len(work_of(world.filer)) == 1

    call_roll(world, matter, "concur", "dissent", "dissent")
    assert state_of(docket) == failed
    assert case.audit.filing.deadline.met_on is None
    assert work_of(world.filer) == []

    give_notice(case.audit, reason="The panel did not adopt the report.", by=world.manager)
    noticed_on = world.commission.today()
    with days_later(world, 2):
        call_roll(world, matter, "concur", "concur", "dissent")
        call_roll(world, matter, "concur", "dissent", "dissent")
    assert case.audit.filing.deadline.met_on == noticed_on


def test_a_correction_after_the_time_has_run_leaves_the_account_in_compliance(world):
    matter = world.case("set down").matter
    today, url = world.commission.today(), matter.url("roll-call")
    first, second, _ = (f"seat_{seat.pk}" for seat in matter.panel.seats.all())
    call_roll(world, matter, "concur", "concur", "concur")
    with days_later(world, (matter.deadline.due - today).days + 1):
        post(world.clerk, url, form_data(visitor(world.clerk).get(url)) | {first: "dissent"})
        assert Deadline.objects.get(pk=matter.deadline_id).met_on == today
        post(world.clerk, url, form_data(visitor(world.clerk).get(url)) | {second: "dissent"})
        assert "deemed in compliance" in read(None, matter.docket.get_absolute_url())


def test_a_timely_vote_still_counts_when_the_draft_goes_back_to_the_panel(world):
    matter, today = world.case("adopted").matter, world.commission.today()
    reword(world, matter, paragraphs=matter.draft.words.paragraphs[:-1])
    vote(world, matter, "recuse")
    assert Deadline.objects.get(pk=matter.deadline_id).met_on == today


def test_staff_are_told_of_a_tariff_that_was_filed_on_a_vote_since_corrected(world):
    matter = world.case("set down").matter
    call_roll(world, matter, "concur", "concur", "dissent")
    letter = file_letter(world.utility.letters.get(), by=world.filer)
    call_roll(world, matter, "concur", "dissent", "dissent")
    warning = f"Review {letter}: the vote that required it is no longer in effect"
    assert warning in work_of(world.auditor)
    reject_letter(letter, reason="No decision calls for it.", by=world.auditor)
    assert warning not in work_of(world.auditor)
    assert not world.utility.letters.filter(state="draft")


def test_the_compliance_tariff_is_queued_once(world):
    matter = world.case("adopted").matter
    assert [title[:15] for title in work_of(world.filer)] == ["Finish and file"]
    order = issue_order(matter, by=world.clerk)
    assert work_of(world.filer) == [f"Comply with paragraph 2 of {order}"]


@pytest.mark.parametrize("step", ["sent", "answered", "set down", "ordered"])
def test_the_state_can_be_rebuilt_from_the_record_alone(world, step):
    docket = world.case(step).audit.docket
    before = state_of(docket)
    docket.tasks.all().delete()
    docket.deadlines.update(met_on=world.commission.today() - timedelta(days=9))
    Docket.objects.filter(pk=docket.pk).update(standing="", status=Docket.Status.OPEN)
    refresh_docket(docket)
    assert state_of(docket) == before

    unchanged = Docket.objects.filter(pk=docket.pk).values_list("updated_at", "tasks")
    was = set(unchanged.all())
    refresh_docket(docket)
    assert set(unchanged.all()) == was


def test_a_docket_that_the_clerk_reopens_stays_open(world):
    docket = world.case("ordered").audit.docket
    close_docket(docket, reason="The audit is complete.", by=world.clerk)
    reopen_docket(docket, reason="A party asks for review.", by=world.clerk)
    day_began(world.commission)
    assert state_of(docket)["summary"][1] == Docket.Status.OPEN
