"""The clerk's review screen, and corrections of what is already in the record."""

import re

import pytest

from common.jobs.queue import run_due
from common.record.models import Event
from common.record.verification import broken_chains
from common.refusals import Refused
from dockets.corrections.details import correct_entry
from dockets.corrections.moving import move_entry
from dockets.filing.drafts import Details, add_confidential, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.models import Contact, Submission
from dockets.service_lists import add_contact
from dockets.verification import disagreements
from dockets.withholding.acts import withhold_words
from tests.api.calls import Program
from tests.dockets.papers import citizen, enter, new_docket, pdf, received, sent
from tests.world import post, read, text_of, visitor

pytestmark = pytest.mark.usefixtures("blank_papers")


def confidential(world, author, docket, kind="motion"):
    details = Details(kind, "Moton of Quillon", filed_by=author.name)
    draft = start_draft(world.commission, docket, details, by=author)
    public = received(pdf("Pipeline costs"), "public.pdf")
    add_confidential(draft, received("The secret price", "secret.txt"), public, by=author)
    send_filing(draft, by=author)
    return draft


def admitted(world, docket, name):
    reader = citizen(name)
    docket.admissions.create(user=reader, order=enter(world, docket, kind="order"))
    return reader


def test_the_clerk_reads_corrects_and_goes_on_to_the_next(world, mailoutbox):
    wrong, right, author = new_docket(world), new_docket(world), citizen()
    admitted(world, right, "Rae Reader")
    first, second = confidential(world, author, wrong), sent(world, author, file=received("Waive"))
    url, clerk = first.url("accept-submission"), visitor(world.clerk)
    assert wrong.tasks.get().url == url
    picture = re.search(r'src="(\S+\.webp)"', clerk.get(url).content.decode())[1]
    assert clerk.get(picture)["Content-Type"] == "image/webp"
    assert visitor(author).get(picture).status_code == 403
    assert not Event.objects.filter(action="sealed.read").exists()
    assert "The secret price" in read(world.clerk, f"{url}?file={first.files.first().pk}")
    assert Event.objects.filter(action="sealed.read").exists()

    said = {"title": "Testimony", "kind": "testimony", "filed_by": "Pat's Farm", "next": ""}
    assert "There is no docket 99" in text_of(post(world.clerk, url, said | {"docket": "99"}))
    said["docket"] = right.number
    assert "which Rae Reader could read" in text_of(post(world.clerk, url, said))
    following = text_of(post(world.clerk, url, said | {"share_sealed": "on"}))
    assert f"Review filing {second.receipt}" in following and "Waive" in following
    entry = Submission.objects.get(pk=first.pk).entry
    assert (entry.docket, entry.kind, entry.filed_by) == (right, "testimony", "Pat's Farm")
    assert not wrong.tasks.exists() and not wrong.entries.exists()
    told = next(mail.body for mail in mailoutbox if mail.subject == "Accepted: Testimony")
    assert f"its docket from “{wrong.number}” to “{right.number}”" in told
    history = read(world.clerk, right.url("docket-history"))
    assert "Corrected the docket, type, description and filer of filing 1" in history

    opened = accept_filing(second, case_type="rulemaking", caption="Rules", by=world.clerk).docket
    assert (opened.case_type, opened.caption) == ("rulemaking", "Rules")
    apart = sent(world, author, wrong, kind="motion")
    said = {"title": "A petition", "kind": "petition", "docket": wrong.number, "new_docket": "on"}
    post(world.clerk, apart.url("accept-submission"), said)
    assert Submission.objects.get(pk=apart.pk).entry.docket.case_type == "petition"
    assert not wrong.tasks.exists()


def test_a_moved_entry_takes_its_effects_and_its_seal_with_it(world, mailoutbox):
    wrong, right, author, clerk = new_docket(world), new_docket(world), citizen(), world.clerk
    old_reader, new_reader = admitted(world, wrong, "Ola Old"), admitted(world, right, "Ned New")
    add_contact(right, Contact(name="Counsel", email="counsel@law.example"), by=clerk)
    entry = accept_filing(confidential(world, author, wrong), by=clerk)
    run_due()
    secret, public = (each.get_absolute_url() for each in entry.documents.all())

    said = {"docket": right.number, "reason": "It names the other case."}
    assert "Check the docket" in text_of(post(clerk, entry.url("move-entry"), said))
    said["checked"] = right.number
    assert "Ned New could read" in text_of(post(clerk, entry.url("move-entry"), said))
    post(clerk, entry.url("move-entry"), said | {"share_sealed": "on"})
    moved = right.entries.get(number=2)

    assert (moved.filed_on, moved.received_at) == (entry.filed_on, entry.received_at)
    assert f"documents to entry 2 of {right}" in read(None, entry.get_absolute_url())
    assert "Moton of Quillon Moved" in read(None, wrong.get_absolute_url())
    assert enter(world, wrong).number == 3
    assert visitor().get(public, follow=True).getvalue().startswith(b"%PDF")
    readers = (None, old_reader, new_reader, author)
    codes = [visitor(each).get(secret, follow=True).status_code for each in readers]
    assert codes == [404, 404, 200, 200]
    (hit,) = Program().get("search/?q=pipeline")["results"]
    assert hit["entry"].endswith(f"{right.number}/entries/2/") and moved.pdf.stamped
    assert wrong.deadlines.get().withdrawn and right.deadlines.get().title.endswith("(entry 2)")
    assert not wrong.contacts.exists() and right.contacts.filter(email=author.email).exists()
    assert moved.deliveries.get().state == "sent"
    assert any(m.to == [author.email] and m.subject.startswith("Moved") for m in mailoutbox)
    with pytest.raises(Refused, match="already been moved"):
        move_entry(entry, docket=right, reason="Again.", by=clerk)

    withhold_words(moved, passages=["Quillon"], reason="A minor's name.", by=clerk)
    assert "Quillon" not in read(None, wrong.get_absolute_url())
    assert [*disagreements(wrong), *disagreements(right), *broken_chains()] == []


def test_type_filer_and_caption_are_corrected_on_the_record(world, mailoutbox):
    docket, other, clerk = new_docket(world, "Raets"), new_docket(world), Program(world.clerk)
    entry = accept_filing(sent(world, citizen(), docket, kind="comment"), by=world.clerk)
    api = f"dockets/tn/{docket.number}/"
    clerk.post(f"{api}entries/1/correct/", 200, kind="intervention", reason="It asks to join.")
    clerk.post(f"{api}entries/1/correct/", 200, filed_by="Hill Farm", reason="As signed.")
    clerk.post(f"{api}caption/", 200, caption="Storage rates", reason="An error.")
    run_due()

    page = read(None, entry.get_absolute_url())
    assert "Its type was “Comment”" in page and "filer was listed as “Pat Citizen”" in page
    assert "request of Hill Farm to intervene" in docket.tasks.get(role="clerk").title
    assert "from “Pat Citizen” to “Hill Farm”" in mailoutbox[-1].body
    assert "the caption, which read “Raets”" in read(None, docket.get_absolute_url())
    for query in ("storage", "hill+farm&kind=intervention"):
        assert docket.number in read(None, f"/search/?q={query}")

    moved = clerk.post(f"{api}entries/1/move/", 201, docket=other.number, reason="Misfiled.")
    assert clerk.get(f"{api}entries/1/")["moved_to"] == moved["url"]
    assert not docket.parties.exists() and not docket.tasks.exists()
    assert other.parties.get().name == "Hill Farm"
    assert [*disagreements(docket), *disagreements(other), *broken_chains()] == []


@pytest.mark.once_on_sqlite
def test_no_step_of_an_audit_or_its_order_can_be_moved_or_retyped(world):
    other, docket = new_docket(world), world.case("ordered").audit.docket
    for entry in docket.entries.all():
        with pytest.raises(Refused, match=r"cannot be moved\. It "):
            move_entry(entry, docket=other, reason="No.", by=world.clerk)
        with pytest.raises(Refused, match="cannot be changed"):
            correct_entry(entry, kind="brief", reason="No.", by=world.clerk)
    assert "an order that the commission issued" in read(world.clerk, entry.url("move-entry"))
