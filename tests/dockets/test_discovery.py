"""Data requests among the parties to a case, and who may read them."""

from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.hooks import holdings
from accounts.models import Role
from common.record.models import Event
from common.refusals import Refused
from dockets.discovery.answering import respond_to
from dockets.discovery.asking import send_requests
from dockets.discovery.numbering import split_set
from dockets.discovery.procedure import Response
from dockets.filing.review import accept_filing
from dockets.hearings.lines import Line
from dockets.hearings.schedules import enter_schedule
from dockets.models import Submission
from dockets.motions import record_disposition
from dockets.parties import rule_on_intervention
from dockets.queues import tasks_for
from dockets.reminders import send_reminders
from dockets.sealing import admit
from tests.api.calls import Program, at, file
from tests.dockets.papers import citizen, enter, new_docket, received, sent
from tests.outlets import public_texts, showing
from tests.world import pdf_text, post, read, text_of, visitor

SET = "1. Give the payroll by month.\n2. Produce the Zanzibar contract:\n  1. as signed\n3) Why?"


def intervene(world, docket, name, granted):
    person = citizen(name)
    filing = sent(world, person, docket, kind="intervention", file=received("We ask to join."))
    party = docket.parties.get(entry=accept_filing(filing, by=world.clerk))
    if granted is not None:
        rule_on_intervention(party, granted=granted, ruling="As ruled.", by=world.clerk)
    return person, party


@pytest.fixture
def case(world):
    docket = new_docket(world, utility=world.utility)
    attorney, party = intervene(world, docket, "Ada Advocate", True)
    return SimpleNamespace(docket=docket, attorney=attorney, party=party)


def ask(case, *questions, by=None, to="utility"):
    return send_requests(case.docket, to=to, questions=questions, by=by or case.attorney)


def queue(user, awaited=False):
    return [task.title for task in tasks_for(user, awaited=awaited)]


def status(user, url):
    return visitor(user).get(url).status_code


def test_a_set_is_sent_extended_answered_objected_to_and_withdrawn(
    world, case, mailoutbox, blank_papers
):
    docket, attorney, today = case.docket, case.attorney, world.commission.today()
    assert docket.url("discovery") in visitor(attorney).get(docket.get_absolute_url()).text
    page, typed = docket.url("discovery-ask-set"), {"to": "utility", "questions": SET}
    hurried = post(attorney, page, typed | {"due": today + timedelta(days=2)})
    assert "A party has until" in text_of(hurried) and "Zanzibar" in hurried.text
    for _ in range(2):
        assert "You have sent data requests 1 to 3" in text_of(post(attorney, page, typed))
    first, second, third = docket.data_requests.all()
    assert second.question == "Produce the Zanzibar contract:\n  1. as signed"
    assert queue(world.filer) == ["Answer data requests 1 to 3 from Ada Advocate"]
    assert (queue(attorney), len(queue(attorney, awaited=True))) == ([], 1)
    assert "Answers to data requests 1 to 3" in read(attorney, "/work/calendar/")

    more_time = {"due": (due := today + timedelta(days=40)), "reason": "By agreement."}
    assert post(world.filer, first.url("discovery-extend"), more_time).status_code == 403
    by_manager = docket.url("extend-deadline", first.deadline_id)
    assert post(world.manager, by_manager, more_time | {"consent": "on"}).status_code == 404
    post(attorney, first.url("discovery-extend"), more_time)
    assert [each.to for each in mailoutbox if "now due" in each.subject] == [[world.filer.email]]
    with world.stage.on(due):
        send_reminders(world.commission)
    assert [each.to for each in mailoutbox if "due today" in each.subject] == [[world.filer.email]]

    assert post(attorney, first.get_absolute_url(), {"text": "For them."}).status_code == 403
    for text in ("It is flat.", "It is flat.", "It rose in May."):
        post(world.filer, first.get_absolute_url(), {"text": text})
    assert [each.heading for each in first.answers.all()] == ["Answer", "Supplement"]
    post(world.filer, second.get_absolute_url(), {"objection": "It is privileged."})
    assert queue(world.filer) == ["Answer data request 3 from Ada Advocate"]
    assert queue(attorney) == ["Review the objection of Navitas Gas, LLC to data request 2"]
    for each in (second, third):
        post(attorney, each.url("discovery-withdraw"))
    assert queue(world.filer) == queue(attorney) == queue(attorney, awaited=True) == []
    assert docket.deadlines.get(pk=first.deadline_id).met_on == today
    assert "has withdrawn" in text_of(post(world.filer, third.get_absolute_url(), {"text": "So."}))


def test_who_reads_requests_and_confidential_answers(world, case, mailoutbox, blank_papers):
    docket, attorney = case.docket, case.attorney
    (request,) = ask(case, "What does Zanzibar charge?")
    url, contract = request.get_absolute_url(), SimpleUploadedFile("xanadu.txt", b"Yggdrasil")
    post(world.filer, url, {"text": "Quillon.", "confidential": "on", "attachments": contract})
    produced = request.url("discovery-file", 1, 1)

    asking, _ = intervene(world, docket, "Hope Waiting", None)
    denied, _ = intervene(world, docket, "Dee Nied", False)
    for outsider in (asking, denied, world.other_filer, world.clerk, world.commissioners[0]):
        for page in (url, produced, docket.url("discovery"), docket.url("discovery-ask")):
            assert status(outsider, page) == 404
        assert Program(outsider).all(at(docket, "data-requests/")) == []
    assert "Zanzibar" in (seen := read(attorney, url))
    assert "Quillon" not in seen and "xanadu" not in seen and status(attorney, produced) == 404
    program, response = Program(attorney), at(docket, "data-requests/1/responses/1/")
    assert "Quillon" not in str(program.all(at(docket, "data-requests/")))
    program.get(response, 404)
    program.get(f"{response}files/1/", 404)
    refused = post(attorney, request.url("discovery-record"), {"under_seal": "on"})
    assert "Only someone who may read" in text_of(refused)
    assert not Event.objects.filter(action="sealed.read", actor__contains=attorney.email)

    admit(docket, email=attorney.email, order=enter(world, docket, kind="order"), by=world.clerk)
    for reader in (attorney, world.filer, world.auditor):
        assert "Quillon" in read(reader, url)
    assert program.get(program.get(response)["files"][0]["content"]) == b"Yggdrasil"
    assert Event.objects.filter(action="sealed.read", actor__contains=attorney.email).count() == 3

    words = ("zanzibar", "quillon", "xanadu", "yggdrasil")
    assert showing(public_texts(world.commission, ["charge"]), *words, "data request 1") == []
    mail = " ".join(each.subject + each.body for each in mailoutbox).lower()
    assert "has answered" in mail and not any(word in mail for word in words)


def test_a_response_is_filed_in_the_record_and_an_objection_is_followed_by_a_motion(world, case):
    answered, objected = ask(case, "What is the price?", "Produce the minutes.")
    secret = Response("Quillon.", confidential=True, files=[received("Yggdrasil", "xanadu.txt")])
    respond_to(answered, secret, by=world.filer)
    respond_to(answered, Response("It is indexed.", files=[received("An index")]), by=world.filer)
    for _ in range(2):
        post(world.filer, answered.url("discovery-record"), {"under_seal": "on"})
    entry = accept_filing(Submission.objects.get(state="sent"), by=world.clerk)
    whole, public, index, contract = entry.documents.all()
    assert [each.sealed for each in (whole, public, index, contract)] == [True, False, False, True]
    assert "Quillon" in pdf_text(whole) and "It is indexed." in (words := pdf_text(public))
    assert "Quillon" not in words and "xanadu" not in words + contract.title + contract.filename

    motion, argument = objected.url("discovery-compel"), {"argument": "They are relevant."}
    assert "only after an objection" in text_of(post(case.attorney, motion, argument))
    respond_to(objected, Response(objection="They are privileged."), by=world.filer)
    assert post(world.filer, motion, argument).status_code == 403
    post(case.attorney, motion, argument)
    assert queue(case.attorney) == []
    entry = accept_filing(Submission.objects.get(state="sent"), by=world.clerk)
    assert (entry.kind, entry.filed_by) == ("motion", "Ada Advocate")
    assert queue(case.attorney, awaited=True) == [f"Ruling on your motion (entry {entry.number})"]
    for part in ("Produce the minutes.", "They are privileged.", "They are relevant."):
        assert part in pdf_text(entry.pdf)
    assert f"Entry {entry.number}" in read(world.auditor, objected.get_absolute_url())

    ruling = enter(world, case.docket, kind="ruling")
    record_disposition(entry, entry=ruling, outcome="granted", by=world.clerk)
    assert f"Granted by entry {ruling.number}" in read(case.attorney, objected.get_absolute_url())
    assert queue(world.filer) == [f"Answer data request 2 as ordered in entry {ruling.number}"]
    assert len(queue(case.attorney, awaited=True)) == 1
    respond_to(objected, Response("They are attached."), by=world.filer)
    assert queue(world.filer) == queue(case.attorney, awaited=True) == []


def test_a_colleague_shares_the_partys_work_until_removed(world, case):
    docket, colleague = case.docket, citizen("Cy Colleague")
    (request,) = ask(case, "Name your witnesses.", by=world.filer, to=f"party-{case.party.pk}")
    page = docket.url("representatives", case.party.pk)
    assert post(world.filer, page, {"email": world.filer.email}).status_code == 403
    official = post(case.attorney, page, {"email": world.commissioners[0].email})
    assert "cannot represent a party" in text_of(official)
    post(case.attorney, page, {"email": colleague.email})
    assert "Answer data request 1 from Navitas" in read(colleague, "/work/")
    assert docket.contacts.filter(email=colleague.email)

    program = Program(case.attorney)
    own, added = program.all(at(docket, f"parties/{case.party.pk}/representatives/"))
    program.delete(added["url"])
    program.delete(own["url"], 409)
    assert (queue(colleague), status(colleague, request.get_absolute_url())) == ([], 404)
    assert not docket.contacts.filter(email=colleague.email)


def test_the_api_under_the_cases_own_terms(world, case, blank_papers):
    docket, today = case.docket, world.commission.today()
    staff, attorney, to = Program(world.auditor), Program(case.attorney), f"party-{case.party.pk}"
    terms, sets = at(docket, "discovery-terms/"), at(docket, "data-request-sets/")
    attorney.post(terms, 403, days=1)
    Program(world.clerk).post(terms, 204, days=5, business_days=True)
    keys = [each["key"] for each in staff.all(at(docket, "participants/"))]
    assert keys == ["utility", to, "staff"]
    Program(world.other_filer).post(sets, 403, to=to, questions=["May I?"])
    first = staff.post(sets, 201, to=to, questions=["One?", "Two?"])
    assert "5 business days" in docket.data_requests.first().deadline.counted
    answered = attorney.post(f"{first['url']}responses/", objection="Vague.", attachments=file("A"))
    assert (answered["status"], answered["answers"][0]["objection"]) == ("answered", "Vague.")
    cut_off = Line(today, title="Last day for discovery", filing_kind="data_request")
    enter_schedule(docket, lines=[cut_off], by=world.clerk)
    with world.stage.on(today + timedelta(days=1)), pytest.raises(Refused, match="last day"):
        ask(case, "Too late?")

    appointment = world.auditor.appointments.get(role=Role.AUDITOR)
    held = [each for found in holdings(appointment) for each in found]
    (holding,) = (each for each in held if each.kind == "Data requests")
    assert queue(world.manager, awaited=True) == []
    holding.hand_on(world.manager, world.administrator)
    assert queue(world.manager, awaited=True) == ["Response of Ada Advocate to data request 2"]

    def queries():
        client = visitor(case.attorney)
        with CaptureQueriesContext(connection) as made:
            client.get(docket.url("discovery"))
            client.get("/work/")
        return len(made)

    few = queries()
    ask(case, "Three?", "Four?", by=world.filer, to=to)
    assert queries() == few


def test_an_intervenor_in_an_audits_docket_does_not_see_the_audits_requests(world):
    docket = world.case().audit.docket
    attorney, _ = intervene(world, docket, "Ada Advocate", True)
    (of_audit,) = send_requests(docket, to="utility", questions=["A finding?"], by=world.auditor)
    (own,) = send_requests(docket, to="utility", questions=["Our question."], by=attorney)
    assert list(docket.audit.data_requests) == [of_audit]
    assert list(docket.data_requests.visible_to(attorney)) == [own]
    assert status(world.auditor, of_audit.url("discovery-record")) == 404


@pytest.mark.parametrize(
    ("text", "refusal"),
    [("Why?", "Begin the first"), ("1. A\n3. B", "Line 2 begins with 3"), ("1. A\n1. B", "Line 2")],
)
def test_a_set_that_is_not_numbered_in_order_is_refused(text, refusal):
    with pytest.raises(Refused, match=refusal):
        split_set(text)
