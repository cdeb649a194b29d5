import pytest

from accounts.models import Appointment, Role
from accounts.people import appoint, end_appointment
from accounts.tokens.acts import make_token
from audits.work import assign
from common.record.models import Event
from common.refusals import Refused
from dockets.filing.drafts import Details, start_draft
from dockets.filing.review import accept_filing
from dockets.models import Contact, Submission
from dockets.queues import tasks_for
from dockets.sealing import admit
from dockets.service_lists import add_contact, recipients_of
from orders.drafts import propose_order
from orders.issuing import issue_order
from orders.kinds import free_form
from orders.tally import Outcome, Tally
from tests.dockets.papers import enter, new_docket, sent
from tests.orders.acts import adopt, drafted, general_docket, reword, set_down, vote
from tests.world import post, read, text_of, visitor

pytestmark = pytest.mark.usefixtures("blank_papers")


def newcomer(world, role, **more):
    person = {"name": "Sam Successor", "email": "sam@trueup.example", "role": role}
    return appoint(world.commission, **person, **more, by=world.administrator).user


def page_of(user):
    return f"/tn/administration/roles/{user.appointments.get().pk}/end/"


def remove(world, user, successor=None, by=None):
    answer = {"asked": "True", "successor": successor.pk if successor else "none"}
    return text_of(post(by or world.administrator, page_of(user), answer))


def titles(user):
    return " ".join(task.title for task in (*tasks_for(user), *tasks_for(user, awaited=True)))


def log_of(subject):
    return " ".join(each.summary for each in Event.objects.filter(stream=subject.log_stream))


def test_a_successor_takes_a_commissioners_seat_and_votes_already_cast_stand(world):
    chair, _, leaving = world.commissioners
    voting, decided = drafted(world), drafted(world)
    adopt(world, decided)
    set_down(world, voting)
    vote(world, voting, "concur", "dissent")
    successor = newcomer(world, Role.COMMISSIONER)

    assert (
        f'href="{page_of(leaving)}"' in visitor(world.administrator).get("/tn/administration/").text
    )
    page = read(world.administrator, page_of(leaving))
    recorded = page.partition("Panels on which")[2]
    assert voting.docket.number in page and decided.docket.number in recorded
    assert "Choose a successor, or" in text_of(
        post(world.administrator, page_of(leaving), {"asked": "True"})
    )
    with pytest.raises(Refused, match="who has the role"):
        end_appointment(leaving.appointments.get(), successor=world.clerk, by=world.administrator)
    assert "reassigned to Sam Successor" in remove(world, leaving, successor)

    voting.refresh_from_db()
    tally = Tally.of(voting)
    assert [seat.commissioner for seat in tally.waiting] == [successor]
    assert [each.opinion for each in tally.opinions] == ["The rates were never notified."]
    assert f"Sam Successor replaced Commissioner {leaving}" in log_of(voting.docket)
    assert "Vote on" in titles(successor)
    issue_order(decided, by=world.clerk)
    assert leaving in [seat.commissioner for seat in Tally.of(decided).who("concur")]

    # The chair's vote stands until the draft changes, and then the clerk must fill the seat.
    remove(world, chair)
    reword(world, voting, body="The petition is opposed.")
    assert f"Chair {chair} has left" in titles(world.clerk)


def test_with_no_successor_a_seat_is_vacant_and_the_quorum_still_counts(world):
    _, second, third = world.commissioners
    nearly, unheard = drafted(world), drafted(world)
    for matter in (nearly, unheard):
        set_down(world, matter)
    vote(world, nearly, "concur", "concur")
    post(world.administrator, page_of(third))  # As the released page posted it.
    end_appointment(second.appointments.get(), by=world.administrator)
    for matter, outcome in ((nearly, Outcome.ADOPTED), (unheard, Outcome.NO_QUORUM)):
        matter.refresh_from_db()
        assert Tally.of(matter).outcome is outcome
    assert "Assign a panel" in titles(world.clerk) and "Issue the order" in titles(world.clerk)


def test_an_auditors_audit_and_draft_pass_on_and_their_token_ends(world, mailoutbox):
    leaving, case = world.auditor, world.case("sent")
    assign(case.audit, assignee=leaving, by=world.manager)
    terms = free_form.Terms("Order granting a waiver", "the petition for a waiver")
    propose_order(general_docket(world), free_form.FreeForm, terms, by=leaving)
    make_token(name="Laptop", days=9, may_act=True, by=leaving)
    successor = newcomer(world, Role.AUDITOR)
    page = read(world.administrator, page_of(leaving))
    for words in ("Audits", "Unfinished draft orders", "Tasks", "API tokens", "Laptop"):
        assert words in page

    remove(world, leaving, successor)
    case.audit.refresh_from_db()
    assert case.audit.assignee == successor and not leaving.tokens.in_force()
    assert "Assigned the audit to Sam Successor" in log_of(case.audit.docket)
    assert "Finish the draft" in titles(successor) and "Await the company" in titles(successor)
    mailoutbox.clear()
    case.answer(world.commission.today())
    told = {address for mail in mailoutbox for address in mail.to}
    assert successor.email in told and leaving.email not in told


def test_a_filers_places_and_filings_pass_on_but_not_their_sealed_access(world):
    leaving, utility = world.filer, world.utility
    own, anothers = new_docket(world, utility=utility), new_docket(world, "Another case")
    for owner in (own, anothers, utility):
        add_contact(owner, Contact(name=leaving.name, email=leaving.email), by=world.clerk)
    admit(own, email=leaving.email, order=enter(world, own, kind="order"), by=world.clerk)
    details = Details("motion", "A private title", filed_by="", on_behalf_of=utility)
    draft = start_draft(world.commission, own, details, by=leaving)
    waiting = sent(world, leaving, own, kind="motion", on_behalf_of=utility)
    successor = newcomer(world, Role.FILER, utility=utility)

    page = read(world.administrator, page_of(leaving))
    assert "Access to sealed documents" in page and "Draft filings" in page
    assert "A private title" not in page and "Another case" not in page
    assert "Access to sealed documents" not in read(successor, page_of(leaving))
    assert visitor(world.other_filer).get(page_of(leaving)).status_code == 403

    remove(world, leaving, successor)
    assert Submission.objects.get(pk=draft.pk).author == successor
    waiting.refresh_from_db()
    assert (waiting.author, waiting.email) == (leaving, successor.email)
    accept_filing(waiting, by=world.clerk)
    assert [each.email for each in recipients_of(own)] == [successor.email]
    assert [each.email for each in recipients_of(anothers)] == [leaving.email]
    assert not own.admissions.exists() and f"Revoked the access of {leaving}" in log_of(own)


def test_the_last_administrator_is_told_to_appoint_another(world):
    admin = world.administrator
    page = read(admin, page_of(admin))
    assert "This is the only administrator" in page and "Remove this role" not in page
    assert "This is the only administrator" in remove(world, admin)
    newcomer(world, Role.ADMINISTRATOR)
    remove(world, admin)
    assert not Appointment.objects.filter(user=admin)


def test_the_page_says_which_roles_are_kept(world):
    person = newcomer(world, Role.FILER, utility=world.utility)
    url = page_of(person)
    assert "will have no other role at this commission" in read(world.administrator, url)
    newcomer(world, Role.CLERK)
    page = read(world.administrator, url)
    assert "must be removed separately: Clerk" in page and "Remove this role" in page
    page = read(world.filer, url)
    assert "Only this role is removed" in page and "separately" not in page
    post(world.administrator, url, {"asked": "True", "successor": "none"})
    assert person.appointments.get().role == Role.CLERK
