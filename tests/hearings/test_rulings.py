"""A hearing officer's powers, and a case's path to its order and a rehearing."""

import pytest
from django.core.exceptions import PermissionDenied

from accounts.hooks import holdings
from common.pdf import rendering
from common.refusals import Refused
from dockets.discovery.asking import send_requests
from dockets.hearings.business import advance_cases
from dockets.hearings.officers import assign_officer, officer_of
from dockets.models import Docket, Party
from dockets.motions import awaiting_ruling, void_disposition
from dockets.queues import tasks_for
from dockets.upkeep import strike_entry
from orders import order_text
from orders.case_stages import stages_of
from orders.drafts import propose_order
from orders.issuing import issue_order
from orders.kinds import free_form, procedural
from orders.kinds.review import Review, Terms
from tests.dockets.papers import enter
from tests.hearings.conftest import on
from tests.orders.acts import GRANTED, adopt, drafted, issued, reword, set_down
from tests.world import pdf_text, post, read, text_of, visitor


def queue(user):
    return [task.title for task in tasks_for(user)]


def stages(docket):
    return [(each.name, each.is_done) for each in stages_of(Docket.objects.get(pk=docket.pk))]


def test_a_ruling_decides_requests_without_a_vote(world, case, monkeypatch):
    docket, officer = case.docket, case.officer
    request = case.file(case.advocate, "intervention")
    motion = case.file(world.filer, "motion", "Motion to <b>strike {docket}")
    assert queue(officer) == [
        "Set the procedural schedule",
        "Rule on the request to intervene in entry 3",
        "Rule on the motion in entry 4",
    ]
    assert queue(case.colleague) == []

    monkeypatch.setattr(order_text, "render_pdf", rendering.render_pdf)
    choices = {f"entry{request.number}": "granted", f"entry{motion.number}": "denied"}
    ruling = case.rule("ruling", choices | {"reasons": "No party objects."})
    text = pdf_text(ruling.entry.pdf)
    assert f"Docket No. {docket.number}".lower() in text.lower()
    assert "Motion to <b>strike {docket}” (entry 4, filed on January 4, 2027) is denied" in text
    assert "/s/ Hollis Vane Hollis Vane, Hearing Officer" in text
    assert "panel" not in text and "ATTEST" not in text
    assert (str(ruling), ruling.entry.kind) == ("Ruling No. 1/27", "ruling")
    assert docket.parties.get(name="Ada Advocate").standing == Party.Standing.INTERVENOR
    assert case.advocate.email in ruling.entry.deliveries.values_list("email", flat=True)
    assert not awaiting_ruling(docket) and queue(officer) == ["Set the procedural schedule"]
    assert "issued without a vote by Hollis Vane" in read(None, ruling.get_absolute_url())

    enter(world, docket, kind="order", title="An order signed on paper")
    register = read(None, "/tn/decisions/orders/")
    assert "Ruling No. 1/27" in register and "An order signed on paper" in register


def test_a_new_case_awaits_a_schedule_and_not_a_decision(world, case):
    assert stages(case.docket) == [("Filed", True), ("Scheduling", False), ("Decision", False)]
    assert queue(world.clerk) == []
    assign_officer(case.docket, officer=None, by=world.clerk)
    assert queue(world.clerk) == ["Assign a hearing officer or set the schedule"]


def test_the_time_to_respond_to_a_motion_runs_until_it_passes_or_there_is_a_ruling(world, case):
    docket, task = case.docket, "File any response to the motion in entry {}".format
    answered, ruled, ignored = (case.file(case.advocate, "motion", "Motion to stay") for _ in "abc")
    case.file(world.filer, "response", responds_to=answered)
    assert queue(world.filer) == [task(ruled.number), task(ignored.number)]
    form = read(case.officer, docket.url("propose-order", "ruling"))
    assert "responded in entry 6. The time to respond runs until January 11, 2027." in form
    page = visitor(case.officer).get(docket.url("propose-order", "ruling")).text
    for entry in (answered, docket.entries.get(responds_to=answered)):
        assert f'<a href="{entry.get_absolute_url()}">entry {entry.number}</a>' in page

    ruling = case.rule("ruling", {f"entry{ruled.number}": "denied"})
    assert ruling.title == "Ruling on the motion of Ada Advocate to stay"
    assert [each.withdrawn for each in docket.deadlines.all()] == [False, True, False]
    assert queue(world.filer) == [task(ignored.number)]
    void_disposition(ruled, reason="It was recorded in error.", by=world.clerk)
    assert not docket.deadlines.filter(withdrawn=True) and len(queue(world.filer)) == 2
    with on("2027-01-12"):
        advance_cases(world.commission)
        assert queue(world.filer) == []


def test_only_the_assigned_officer_acts_and_reads(world, case):
    docket, officer, colleague = case.docket, case.officer, case.colleague
    secret = enter(world, docket, "A secret price", sealed=True).documents.get().get_absolute_url()
    terms = procedural.Terms(subject="the order of witnesses", direction="Staff goes last.")
    draft = propose_order(docket, procedural.ProceduralRuling, terms, by=officer)

    def statuses(url):
        people = (officer, colleague, world.auditor, case.advocate)
        return [visitor(each).get(url).status_code for each in people]

    assert statuses(secret) == [200, 404, 200, 404]
    assert statuses(draft.get_absolute_url()) == [200, 404, 404, 404]
    assert statuses(draft.url("edit-draft")) == [200, 404, 404, 403]
    assert statuses(docket.url("choose-order")) == [200, 403, 200, 403]
    assert statuses(docket.url("schedule-hearing")) == [200, 403, 403, 403]
    assert statuses(docket.url("propose-order", "protective")) == [200, 403, 200, 403]
    panels_draft = drafted(world, docket=docket)
    assert statuses(panels_draft.get_absolute_url()) == [404, 404, 200, 404]
    for matter, user in ((draft, colleague), (draft, world.clerk), (panels_draft, officer)):
        with pytest.raises(PermissionDenied):
            issue_order(matter, by=user)
    with pytest.raises(Refused, match="does not go before a panel"):
        set_down(world, draft)

    case.rule("protective", {"material": "supply prices", "readers": case.advocate.email})
    assert statuses(secret) == [200, 404, 200, 200]

    held = [each for found in holdings(officer.appointments.get()) for each in found]
    (holding,) = (each for each in held if each.kind == "Cases as hearing officer")
    holding.hand_on(colleague, world.administrator)
    assert officer_of(docket) == colleague and statuses(secret)[:2] == [404, 200]
    assert "Finish and sign the draft ruling" in queue(colleague) and queue(officer) == []
    assign_officer(docket, officer=None, by=world.clerk)
    assert queue(colleague) == [] and "hearing officer" not in case.summary


def test_a_case_goes_to_its_order_and_a_rehearing(world, case, blank_papers):
    docket, officer = case.docket, case.officer
    assert "Hollis Vane is the hearing officer. No procedural schedule has been" in case.summary
    case.set_schedule()
    assert "Next on the schedule is “Requests to intervene,” on February 3, 2027." in case.summary
    assert "The evidentiary hearing is set for June 3, 2027 at 9:00 a.m. CDT." in case.summary

    with on("2027-07-20"):
        advance_cases(world.commission)
        assert "was held on June 3, 2027. The procedural schedule is complete" in case.summary
        assert queue(officer) == ["Draft a proposed order"]
        terms = {"title": "Order setting rates", "subject": "the application"}
        page = case.submit(officer, docket.url("propose-order", "free-form"), terms)
        matter = page.context["matter"]
        assert "no ordering paragraph" in text_of(post(officer, matter.url("enter-proposed-order")))
        field = next(iter(page.context["form"].rows()))["text"].name
        case.submit(officer, matter.url("edit-draft"), {field: "The application is granted."})
        with pytest.raises(Refused, match="Only a panel can adopt"):
            issue_order(matter, by=officer)
        post(officer, matter.url("enter-proposed-order"))
        assert "has no effect unless" in blank_papers[-1] and "/s/ Hollis Vane" in blank_papers[-1]
        heard = "this docket on January 4, 2027. An evidentiary hearing was held on June 3, 2027."
        proposed = "A proposed order was entered on July 20, 2027 by Hollis Vane, Hearing Officer"
        assert heard in blank_papers[-1] and proposed not in blank_papers[-1]
        assert "entered a proposed order on July 20, 2027. A panel has not yet" in case.summary
        assert "Assign a panel and a conference" in queue(world.clerk) and queue(officer) == []
        matter.refresh_from_db()
        adopt(world, matter)
        assert "The panel voted on this case on July 20, 2027." in case.summary
        order = issue_order(matter, by=world.clerk)
        assert f"was decided on July 20, 2027 by {order}" in case.summary
        printed = next(each for each in reversed(blank_papers) if "therefore ordered" in each)
        assert f"{heard} {proposed}" in printed and "This matter came before Chair" in printed

    with on("2027-07-26"):
        mistaken = case.file(case.advocate, "rehearing")
        strike_entry(mistaken, reason="It was filed in error.", by=world.clerk)
        assert "rehearing" not in case.summary and tasks_for(world.auditor) == []
        case.file(world.filer, "rehearing")
        assert "for rehearing on July 26, 2027. A ruling is due by August 25, 2027." in case.summary
        (task,) = tasks_for(world.auditor)
        assert str(task.deadline.due) == "2027-08-25" and queue(officer) == []
        assert [each.deadline for each in tasks_for(world.filer, awaited=True)] == [task.deadline]
        assert stages(docket)[-2:] == [("Decision", True), ("Ruling on rehearing", False)]
        review = case.submit(world.auditor, task.url, {"outcome": "deny"}).context["matter"]
        assert tasks_for(world.auditor) == [] and review.deadline == task.deadline
        issued(world, review)
        task.deadline.refresh_from_db()
        assert task.deadline.met_on and not awaiting_ruling(docket)
        assert "for rehearing was denied on July 26, 2027." in case.summary
        assert docket.status == "decided" and stages(docket)[-1] == ("Rehearing denied", True)
        assert not Review.offered_in(docket)
        petition = docket.entries.filter(kind="rehearing").last()
        void_disposition(petition, reason="It was recorded in error.", by=world.clerk)
        assert "A ruling is due by August 25" in case.summary and Review.offered_in(docket)
        case.file(world.filer, "withdrawal", responds_to=petition)

        second = case.file(case.advocate, "rehearing")
        terms = Terms(order.pk, second.pk, "rehear")
        issued(world, propose_order(docket, Review, terms, by=world.clerk))
        assert "The matter will be heard again." in case.summary
        assert docket.status == "open" and stages(docket)[-1] == ("New decision", False)
        assert queue(officer) == ["Set the procedural schedule"]


def test_a_petition_for_rehearing_needs_an_order(world, case):
    def is_offered():
        return "Petition for rehearing" in read(world.filer, case.docket.url("file-in-docket"))

    case.set_schedule()
    assert not is_offered()
    with pytest.raises(Refused, match="No order has issued"):
        case.file(world.filer, "rehearing")
    enter(world, case.docket, kind="order", title="An order signed on paper")
    assert is_offered() and case.file(world.filer, "rehearing")


def test_data_requests_leave_the_queues_while_the_final_order_stands(world, case):
    docket = case.docket

    def owed():
        awaited = [each for each in tasks_for(world.auditor, awaited=True) if "data" in each.title]
        titles = [each[:21] for each in queue(world.filer) if "data request" in each]
        assert len(awaited) == len(titles)
        return [int(each[-1]) for each in sorted(titles)]

    def decide():
        terms = free_form.Terms("Order setting rates", "the application", final=True)
        matter = propose_order(docket, free_form.FreeForm, terms, by=world.auditor)
        reword(world, matter, paragraphs=(GRANTED,))
        return issued(world, matter)

    send_requests(docket, to="utility", questions=["Give the payroll."], by=world.auditor)
    with on("2027-01-05"):
        assert owed() == [1]
        mistaken = decide()
        assert owed() == []
        strike_entry(mistaken.entry, reason="It issued in error.", by=world.clerk)
        assert owed() == [1]
        order = decide()
        send_requests(docket, to="utility", questions=["Have you complied?"], by=world.auditor)
        assert owed() == [2]
        terms = Terms(order.pk, case.file(case.advocate, "rehearing").pk, "rehear")
        issued(world, propose_order(docket, Review, terms, by=world.clerk))
        assert owed() == [1, 2]
