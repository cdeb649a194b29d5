"""Attachments to protests and replies, and what a supplement says that it changes."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from common.jobs.queue import run_due
from dockets.filing.review import accept_filing
from dockets.models import Confirmation
from dockets.sealing import seal
from dockets.withholding.acts import withhold_words
from filings.advice.drafting import revise_letter
from filings.advice.filing import file_letter
from filings.advice.models import Letter
from filings.advice.sheets import drop_sheet
from tests.api.calls import Program, file
from tests.dockets.papers import citizen
from tests.documents.pages import case
from tests.tariffs.desk import send
from tests.world import day, pdf_text, read, text_of

pytestmark = pytest.mark.once_on_postgres


def covered():
    return SimpleUploadedFile("black-box.pdf", case("black-box.pdf"))


def test_protests_and_replies_take_files_and_keep_the_words_that_are_not_withheld(ca):
    letter = ca.file("2007-06-01", "2007-07-01", "2")
    page, api = letter.get_absolute_url(), f"letters/{letter.pk}/"
    said = {"name": "Pat", "email": "pat@example.org", "text": "The Quillon farm pays too much."}
    said["grounds"] = letter.rules.protest_grounds[:1]
    for user, name in ((None, "protest"), (ca.filer, "reply-to-protests")):
        refusal = text_of(send(user, letter.url(name), said | {"attachments": covered()}))
        assert "Text is covered on page 1" in refusal
        assert ("Declaration that" in refusal) == bool(user)

    send(None, letter.url("protest"), said | {"attachments": [file("My bill", "bill.txt")]})
    send(None, Confirmation.objects.get().get_absolute_url())
    assert "bill.txt" not in read(None, page)
    protest = accept_filing(letter.docket.submissions.get(), by=ca.clerk)
    said = {"name": "Lee", "grounds": said["grounds"], "text": "So do I."}
    sent = Program(citizen()).post(f"{api}protests/", 201, **said, attachments=file("A", "a.txt"))
    Program(ca.clerk).post(f"{sent['url']}accept/", 201)
    reply = {"text": "The Quillon farm is billed correctly."}
    Program(ca.filer).post(f"{api}replies/", 201, **reply, attachments=file("Costs", "study.txt"))
    declared = {"text": "See this.", "attachments": covered(), "declaration": "It is public."}
    send(ca.filer, letter.url("reply-to-protests"), declared)
    run_due()
    papers = [*Program().all(f"{api}protests/"), *Program().all(f"{api}replies/")]
    names = [each["filename"] for paper in papers for each in paper["attachments"]]
    assert names == ["bill.txt", "a.txt", "study.txt", "black-box.pdf"]
    assert all(name in read(None, page) for name in names)

    seal(protest.documents.get(filename="bill.txt"), reason="Private.", by=ca.clerk)
    withhold_words(protest, passages=["Quillon"], reason="Privacy.", by=ca.clerk)
    run_due()
    shown = read(None, page)
    assert "The [withheld] farm pays too much." in shown and "bill.txt" not in shown
    assert "The [withheld] farm is billed correctly." in shown and "Quillon" not in shown
    public = letter.replies.first().entry.documents.get(redacts__isnull=False)
    assert "The [withheld] farm is billed" in pdf_text(public)
    seal(public, reason="On motion.", by=ca.clerk)
    assert "billed correctly" not in read(None, page)


def test_a_supplement_says_what_it_changes(ca):
    with ca.on("2007-06-01"):
        letter = ca.draft("2007-07-01", "2")
        ca.price(letter, "0.4")
        ca.write(letter, "Bills may be e-mailed.", "Rule 12")
        file_letter(letter, by=ca.filer)
    with ca.on("2007-06-05"):
        start = letter.url("supplement-letter")
        assert "required" in text_of(send(ca.filer, start, {"replaces_whole": "yes"}))
        send(ca.filer, start, {"replaces_whole": "yes", "changes_stated": "It lowers the <rate>."})
        supplement = Letter.objects.get(supplements=letter)
        assert "are the same as" in read(ca.filer, supplement.get_absolute_url())
        Program().get(f"letters/{supplement.pk}/differences/", 404)
        ca.price(supplement, "0.35")
        drop_sheet(supplement.amendment.revisions.get(sheet__schedule__code="Rule 12"), by=ca.filer)
        ca.write(supplement, "Notices are posted daily.", "G-IMB")
        revise_letter(supplement, {"requested_on": day("2007-08-01")}, by=ca.filer)
        file_letter(supplement, by=ca.filer)
    run_due()
    for text in (read(None, supplement.get_absolute_url()), pdf_text(supplement.entry.pdf)):
        text = " ".join(text.split())
        for words in (
            "It lowers the <rate>.",
            "date changes from July 1, 2007 to August 1, 2007",
            "Transmission charge, per therm 40¢ 35¢",
            "is added to the filing",
            "is removed from the filing",
            "Bills may be e-mailed.",
        ):
            assert words in text
    api = Program().get(f"letters/{supplement.pk}/differences/")
    assert sorted(each["how"] for each in api["sheets"]) == ["added", "changed", "dropped"]
    (rate,) = (rate for each in api["sheets"] for rate in each["rates"])
    assert (rate["before"]["written"], rate["after"]["written"]) == ("40¢", "35¢")
    assert Program().get(f"letters/{supplement.pk}/")["changes_stated"] == "It lowers the <rate>."


def test_commissioners_see_the_purpose_and_the_redline_where_only_words_change(ca):
    letter = ca.file(
        "2007-06-01", "2007-07-01", "3", "Meters are read monthly.", text="To be <fair>."
    )
    page = read(ca.stage.commissioners[0], letter.docket.matters.get().get_absolute_url())
    assert "Purpose To be <fair>." in page
    assert "Redline" in page and "[added: Meters are read monthly." in page
