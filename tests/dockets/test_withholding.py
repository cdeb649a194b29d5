import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from common.jobs.queue import run_due
from common.record.masking import Mask
from common.record.verification import broken_chains
from common.refusals import Refused
from dockets import hooks
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_comment, send_filing
from dockets.models import Confirmation, Entry, Submission
from dockets.search.models import Passage
from dockets.service import serve
from dockets.upkeep import correct_entry, strike_entry
from dockets.verification import disagreements
from dockets.withholding.acts import withhold_words
from tests.api.calls import Program
from tests.dockets.papers import citizen, enter, new_docket, pdf, received, sent
from tests.documents.pages import case, titled
from tests.outlets import public_texts, showing
from tests.world import pdf_text, post, read, text_of

SSN = "219-09-9999"
WHY = "Personal information."


def comment(world, docket, text, name="Pat Quillon"):
    send_comment.act("pat@public.example", docket.pk, name, text)
    return Submission.objects.get(text=text)


def accepted(world, submission):
    entry = accept_filing(submission, by=world.clerk)
    run_due()
    return entry


def logs(world, docket):
    history = read(world.clerk, docket.url("docket-history"))
    assert "The hash chain is intact" in history
    return history + read(world.administrator, "/tn/administration/log/")


@pytest.mark.parametrize(
    ("passage", "text", "masked"),
    [
        ("Pat Doe", "PAT\nDOE, pat_doe.pdf, Pat Doerr", "[withheld], [withheld].pdf, Pat Doerr"),
        ("441722", "acct4417-22, 4417 22, 14417-22", "acct[withheld], [withheld], 14417-22"),
        ("José (Jr.)", "JOSÉ, Jr is", "[withheld] is"),
        ("withheld", "[withheld] and withheld", "[withheld] and [withheld]"),
        (".*", "Nothing", "Nothing"),
    ],
)
def test_a_passage_is_found_as_whole_words_however_it_is_punctuated(passage, text, masked):
    assert Mask([passage]).apply(text) == masked


def test_a_writer_is_warned_of_a_personal_number_and_may_send_it_anyway(world):
    url = new_docket(world).url("comment")
    said = {"name": "Pat", "email": "pat@public.example", "text": f"My number is {SSN}."}
    page = text_of(post(None, url, said))
    assert f"“{SSN}” looks like a Social Security number" in page
    assert "Send it as written" in page and not Confirmation.objects.exists()
    post(None, url, said | {"send_numbers": "on"})
    post(None, url, said | {"text": "Docket 18-00024 raised my bill by $1,234.56."})
    assert Confirmation.objects.count() == 2


def test_one_who_types_a_filing_is_warned_before_sending_it(world):
    author, details = citizen(), Details("comment", "A comment", "Pat", text=f"SSN {SSN}")
    draft = start_draft(world.commission, new_docket(world), details, by=author)
    assert f"or account number: {SSN}" in read(author, draft.get_absolute_url())
    assert Program(author).get(f"filings/{draft.pk}/")["personal_numbers"] == [SSN]


def test_the_clerk_redacts_a_comment_before_accepting_it(world):
    docket = new_docket(world)
    waiting = comment(world, docket, f"My number is {SSN}, and my bill is too high.")
    url = waiting.url("accept-submission")
    assert f"{SSN} Reason for the redaction" in read(world.clerk, url)
    said = {"title": waiting.title, "passages": SSN}
    assert "Enter the reason" in text_of(post(world.clerk, url, said))
    post(world.clerk, url, said | {"reason": WHY})

    entry = docket.entries.get()
    assert "My number is [withheld], and my bill" in pdf_text(entry.documents.get())
    assert f"redacted text from the text. Reason: {WHY}" in read(None, entry.get_absolute_url())
    assert showing(public_texts(world.commission, ["bill"]), SSN) == []
    assert SSN in read(world.clerk, entry.url("withhold-words"))
    assert list(disagreements(docket)) == []


def test_a_filer_whose_name_is_redacted_is_served_but_not_listed_by_name(world):
    author, docket = citizen("Quillon Vex"), new_docket(world)
    motion = sent(world, author, docket, kind="motion")
    accept_filing(motion, passages=[author.name], reason=WHY, by=world.clerk)
    assert docket.contacts.get().email == author.email
    assert "quillon" not in read(None, docket.url("service-list")).lower()


def test_a_withheld_title_and_name_reach_no_outlet_and_the_record_verifies(world, mailoutbox):
    world.commission.subscriptions.create(email="a@b.example", search="q=meter", daily=True)
    author, words = citizen("Quillon Vex"), ("Quillon", "4417-2290")
    details = Details("petition", "Complaint on meter 4417-2290", author.name, text="My meter.")
    draft = start_draft(world.commission, None, details, by=author)
    files = [
        received(pdf("A meter reading"), "quillon_vex_44172290.pdf"),
        received(pdf("The meter of Quillon Vex"), "bill.pdf"),
    ]
    add_files(draft, files, by=author)
    send_filing(draft, by=author)
    entry = accepted(world, draft)
    docket = entry.docket
    serve(entry)
    correct_entry(entry, title="Complaint", reason="It gave 4417-2290.", by=world.clerk)
    later = enter(world, docket, "An answer on the meter", title="Answer to Quillon Vex")
    assert len(showing(public_texts(world.commission, ["meter"]), *words)) > 25

    said, url = {"passages": "Quillon Vex\n4417 2290", "reason": WHY}, entry.url("withhold-words")
    review = text_of(post(world.clerk, url, said))
    assert "Entry 2: the description Answer to [withheld]" in review and "Entry 1: bill" in review
    assert Entry.objects.get(pk=entry.pk).filed_by == "Quillon Vex"
    page = text_of(post(world.clerk, url, said | {"confirm": ""}))
    assert "which read “Complaint on meter [withheld]”" in page and f"Reason: {WHY}" in page

    assert showing(public_texts(world.commission, ["meter"]), *words, "44172290") == []
    assert "No results" in read(None, "/search/?q=quillon")
    assert "1 result" in read(None, "/search/?q=reading")
    assert "Quillon Vex" not in logs(world, docket) and "4417" not in logs(world, docket)
    assert WHY in read(None, later.get_absolute_url())
    mailoutbox.clear()
    hooks.day_began(world.commission)
    serve(enter(world, docket))
    run_due()
    alert, service = sorted(mailoutbox, key=lambda mail: mail.to)
    assert "Quillon" not in alert.body and service.to == [author.email]
    assert [*broken_chains(), *disagreements(docket)] == []
    QuerySet.update(docket.entries.all(), filed_by="Another")
    assert len(list(disagreements(docket))) == 3


def test_all_of_a_comment_is_withheld_and_its_paper_is_printed_again(world):
    entry = accepted(world, comment(world, new_docket(world), "My neighbor Zanzibar is ill."))
    url = f"dockets/tn/{entry.docket.number}/entries/1/withhold/"
    shown = Program(world.clerk).post(url, whole_text=True, reason=WHY)
    run_due()
    assert shown["withholdings"][0]["reason"] == WHY
    original, reprinted = entry.documents.all()
    assert original.sealed and reprinted.redacts == original
    assert "Pat Quillon" in pdf_text(reprinted)
    assert showing(public_texts(world.commission, ["neighbor", "pat"]), "zanzibar") == []


def test_stricken_text_is_not_searchable_and_can_still_be_withheld(world):
    docket = new_docket(world)
    entry = enter(world, docket, f"My number is {SSN}", title=f"Letter on {SSN}")
    unread = accept_filing(sent(world, citizen(), docket, kind="motion"), by=world.clerk)
    for each in (entry, unread):
        strike_entry(each, reason="Filed in error.", by=world.clerk)
    correct_entry(entry, title="Letter", reason="Too long.", by=world.clerk)
    run_due()
    assert not Passage.objects.filter(entry__isnull=False).exists()

    withhold_words(entry, passages=[SSN], reason=WHY, by=world.clerk)
    run_due()
    assert entry.documents.get().sealed and not unread.documents.get().sealed
    assert SSN not in read(None, entry.get_absolute_url())
    assert list(disagreements(docket)) == []


def test_withholding_needs_the_clerk_words_that_are_there_and_a_reason_without_them(world):
    entry = enter(world, new_docket(world), title="Motion of Quillon")
    with pytest.raises(PermissionDenied):
        withhold_words(entry, passages=["Quillon"], reason=WHY, by=world.auditor)
    for asked, refusal in (
        ({"passages": ["Quillon", "Quilon"]}, "“Quilon” does not appear"),
        ({"passages": ["Quillon"], "reason": "QUILLON asked."}, "must not repeat"),
        ({"whole_text": True}, "no typed text"),
        ({}, "Enter the words"),
    ):
        with pytest.raises(Refused, match=refusal):
            withhold_words(entry, **{"reason": WHY} | asked, by=world.clerk)
    assert "Motion of Quillon" in read(None, entry.get_absolute_url())


@pytest.mark.parametrize(
    ("name", "passage"),
    [("tracked.docx", "brackenwood"), ("hidden.xlsx", "rowsecret"), ("number.pdf", SSN)],
)
def test_words_that_search_leaves_out_are_still_found_and_sealed(world, name, passage):
    data = pdf(f"Her number is {SSN} today.") if name == "number.pdf" else case(name)
    entry = accepted(world, sent(world, citizen(), file=received(data, name)))
    assert not Passage.objects.filter(text__icontains=passage).exists()
    withhold_words(entry, passages=[passage], reason=WHY, by=world.clerk)
    assert entry.documents.get(filename=name).sealed


def test_a_document_whose_properties_hold_the_words_is_sealed(world):
    file = received(titled(pdf("An affidavit."), "Affidavit of Isolde Quennell"), "paper.pdf")
    entry = accepted(world, sent(world, citizen(), title="Petition of Isolde Quennell", file=file))
    withhold_words(entry, passages=["Isolde Quennell"], reason=WHY, by=world.clerk)
    run_due()
    assert entry.documents.get(filename="paper.pdf").sealed
