import pytest

from common.jobs.queue import run_due
from common.refusals import Refused
from dockets.filing.review import accept_filing, reject_filing
from dockets.upkeep import close_docket
from dockets.withholding.acts import withhold_words
from filings.advice.deciding import approve_letter, reject_letter
from filings.advice.protests import file_protest, send_protest
from tests.dockets.papers import citizen
from tests.outlets import public_texts, showing
from tests.tariffs.desk import send
from tests.world import day, pdf_text, read, text_of

pytestmark = pytest.mark.once_on_postgres

SAID = {"name": "Pat Quillon", "email": "pat@public.example", "text": "Zanzibar is too dear."}


def protest(letter, act=send_protest):
    return act(letter, **SAID, grounds=["Unjust"])


def test_a_protest_is_private_until_accepted_and_is_timely_from_its_receipt(ca):
    letter, pat = ca.file("2007-05-22", "2007-05-22", "1"), citizen()
    said = SAID | {"grounds": letter.rules.protest_grounds[0]}
    with ca.on("2007-06-11", hour=16):
        form = read(None, letter.url("protest"))
        assert "name, organization, e-mail address, grounds and protest are public" in form
        warned = send(pat, letter.url("protest"), said | {"text": "My account is 4417-2290-55."})
        assert "looks like a customer account number" in text_of(warned)
        for _ in range(2):
            receipt = text_of(send(pat, letter.url("protest"), said))
        assert "deemed filed on June 11, 2007" in receipt and "late" not in receipt.split()
    assert showing(public_texts(ca.commission), "zanzibar", "quillon", "pat@") == []

    with ca.on("2007-06-14"):
        assert "Review a protest from Pat Quillon" in read(ca.clerk, "/work/")
        entry = accept_filing(letter.docket.submissions.get(), by=ca.clerk)
    letter.refresh_from_db()
    assert (entry.filed_on, letter.protests.get().late) == (day("2007-06-11"), False)
    assert letter.reply_deadline.due == day("2007-06-21")
    assert "Zanzibar" in read(None, letter.get_absolute_url())
    assert pat.email in read(None, letter.docket.url("service-list"))
    run_due()
    assert said["grounds"] in pdf_text(entry.documents.get())


def test_a_timely_protest_with_the_clerk_holds_off_approval(ca):
    letter = ca.file("2019-09-19", "2019-10-19", "2")
    with ca.on("2019-09-20"):
        waiting = protest(letter)
        with pytest.raises(Refused, match="timely protest is awaiting review"):
            approve_letter(letter, by=ca.staff)
    ca.begin("2019-10-25")
    letter.refresh_from_db()
    assert letter.state == "pending"

    reject_filing(waiting, reason="It concerns another company.", by=ca.clerk)
    ca.begin("2019-10-26")
    letter.refresh_from_db()
    assert (letter.state, letter.protests.count()) == ("approved", 0)
    assert letter.effective_on == day("2019-10-26")


def test_a_protest_accepted_after_the_disposition_calls_for_no_reply(ca):
    letter = ca.file("2019-09-19", "2019-10-19", "2")
    with ca.on("2019-09-20"):
        waiting = protest(letter)
        reject_letter(letter, reason="Incomplete.", by=ca.staff)
        accept_filing(waiting, passages=["Quillon"], reason="On request.", by=ca.clerk)
    letter.refresh_from_db()
    assert (letter.protests.get().entry.filed_by, letter.reply_deadline) == ("Pat [withheld]", None)
    assert "pat@" not in read(None, letter.docket.url("service-list"))


def test_a_closed_docket_takes_no_protest(ca):
    letter = ca.file("2019-09-19", "2019-10-19", "2")
    close_docket(letter.docket, reason="Opened in error.", by=ca.clerk)
    for act in (send_protest, file_protest):
        with pytest.raises(Refused, match="is closed"):
            protest(letter, act)


def test_words_are_withheld_from_a_letter_and_from_a_protest_that_was_never_reviewed(ca):
    letter = ca.file("2019-09-19", "2019-10-19", "2", text="It concerns the Quillon farm.")
    entry = protest(letter, file_protest).entry
    run_due()
    withhold_words(entry, passages=["Quillon"], whole_text=True, reason="Privacy.", by=ca.clerk)
    run_due()
    texts = public_texts(ca.commission, ["farm", "dear"])
    assert showing(texts, "zanzibar", "quillon", "pat@") == []
