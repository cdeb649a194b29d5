import re
from datetime import UTC, datetime, timedelta
from functools import partial

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.commissions import revise_profile
from accounts.models import Role, User
from accounts.people import appoint
from common import clock
from common.jobs.queue import run_due
from common.record.models import Counter, StoredFile
from common.refusals import Refused
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.models import Docket, Entry, Submission
from tests.dockets.papers import citizen, enter, new_docket, pdf, received, sent, zipped
from tests.world import all_at_once, day, pdf_text, post, read, text_of, visitor


def test_twenty_filings_at_once_get_twenty_consecutive_numbers(committed_world):
    world, author = committed_world, citizen()
    drafts = [
        start_draft(world.commission, None, Details("petition", f"No. {n}", "Pat"), by=author)
        for n in range(20)
    ]
    for draft in drafts:
        add_files(draft, [received("Words")], by=author)

    def file(pk):
        send_filing(submission := Submission.objects.get(pk=pk), by=author)
        return accept_filing(submission, by=world.clerk)

    # The first two forms are also submitted twice.
    entries = all_at_once([partial(file, draft.pk) for draft in drafts + drafts[:2]])
    serials = sorted(int(number[3:]) for number in Docket.objects.values_list("number", flat=True))
    assert serials == sorted(Submission.objects.values_list("receipt", flat=True))
    assert serials == list(range(1, 21))

    docket = entries[0].docket
    motions = [sent(world, author, docket, kind="motion") for _ in range(20)]
    entries = all_at_once([partial(accept_filing, each, by=world.clerk) for each in motions])
    assert sorted(entry.number for entry in entries) == list(range(2, 22))


def test_entry_1001_is_numbered_so_and_costs_the_page_no_more_queries(world):
    docket = new_docket(world)
    enter(world, docket, "Words")
    with CaptureQueriesContext(connection) as few:
        visitor().get(docket.get_absolute_url())
    few = len(few)
    common = {"docket": docket, "received_at": clock.now(), "filed_on": docket.opened_on}
    Entry.objects.bulk_create(Entry(number=n, title="Old", **common) for n in range(2, 1001))
    Counter.objects.filter(name=f"entries:{docket.pk}").update(value=1000)

    assert enter(world, docket, "Words", title="The latest").number == 1001
    with CaptureQueriesContext(connection) as many:
        page = text_of(visitor().get(docket.get_absolute_url()))
    assert len(many) == few
    assert "1001" in page and "Page 1 Next" in page


@pytest.mark.parametrize(
    ("instant", "local", "filed", "due"),
    [
        ("2026-03-08T01:30", "March 7, 2026 at 7:30 p.m. CST", "March 7, 2026", "2026-03-17"),
        ("2026-03-09T04:30", "March 8, 2026 at 11:30 p.m. CDT", "March 8, 2026", "2026-03-18"),
        (
            "2026-11-02T05:30",
            "November 1, 2026 at 11:30 p.m. CST",
            "November 1, 2026",
            "2026-11-11",
        ),
    ],
)
def test_receipt_stamp_and_deadline_agree_on_the_local_day(world, instant, local, filed, due):
    rule = '\n[[deadlines]]\nafter = "testimony"\ntitle = "Rebuttal"\nperiod = { days = 10 }\n'
    revise_profile(world.commission, world.commission.profile_text + rule, by=world.administrator)
    author, at = citizen(), datetime.fromisoformat(instant).replace(tzinfo=UTC)
    with clock.as_of(at):
        submission = sent(world, author, new_docket(world), kind="testimony")
    with clock.as_of(at + timedelta(days=3)):
        entry = accept_filing(submission, by=world.clerk)
    run_due()

    receipt = read(author, submission.get_absolute_url())
    assert f"Received {local} Filing date {filed}" in receipt
    assert f"FILED {filed}" in pdf_text(entry.documents.get().stamped.read())
    assert entry.docket.deadlines.get().due == day(due)


def test_what_arrives_after_the_cut_off_counts_on_the_next_business_day(world):
    text = world.commission.profile_text.replace("[days]", "[days]\ncut_off = 17:00:00")
    revise_profile(world.commission, text, by=world.administrator)
    friday_evening = datetime(2026, 9, 4, 22, 1, tzinfo=UTC)
    assert world.commission.profile.filing_day(friday_evening) == day("2026-09-08")


@pytest.mark.parametrize(
    ("content", "name", "reason"),
    [
        (
            pdf("x", encryption=pikepdf.Encryption(user="u", owner="o")),
            "a.pdf",
            "requires a password",
        ),
        (b"%PDF-1.7 cut off", "b.pdf", "is a damaged PDF"),
        (b"<html></html>", "c.pdf", "has a PDF file name but is not a PDF"),
        (b"", "d.txt", "is empty"),
        (b"MZ\0\1\2\3" * 99, "e.exe", "is a type of file that cannot be filed"),
        (zipped({"a.txt": "a"}), "f.zip", "is an archive"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_by_name_with_nothing_half_made(world, content, name, reason):
    author = citizen()
    draft = start_draft(world.commission, None, Details("petition", "T", "Pat"), by=author)
    files = [SimpleUploadedFile("good.pdf", pdf("Words")), SimpleUploadedFile(name, content)]
    page = text_of(post(author, draft.url("submission-files"), {"documents": files}))
    assert f"{name} {reason}" in page
    assert not StoredFile.objects.exists()


def test_a_file_or_a_request_past_the_limit_is_refused(world):
    with pytest.raises(Refused, match="larger than the limit of 100 MB"):
        received(b"a" * (100 * 2**20 + 1))
    response = visitor(world.filer).post("/tn/file/", CONTENT_LENGTH=str(2**30))
    assert response.status_code == 413


def test_a_rejected_filing_stays_private_and_can_be_corrected(world, mailoutbox):
    author = citizen()
    submission = sent(world, author, title="A title\r\nBcc: someone@else.example")
    assert "Review a petition from Pat Citizen" in read(world.clerk, "/work/")
    for other in (world.filer, world.auditor):
        assert visitor(other).get(submission.files.get().get_absolute_url()).status_code == 404

    post(world.clerk, submission.url("reject-submission"), {"reason": "It is not signed."})
    assert not Docket.objects.exists()
    assert mailoutbox[-1].subject == "Rejected: A title Bcc: someone@else.example"
    assert "It is not signed." in mailoutbox[-1].body
    assert "Review a" not in read(world.clerk, "/work/")

    again = text_of(post(author, submission.url("correct-submission")))
    assert "Check your filing" in again and "paper.pdf" in again
    assert (
        visitor(world.clerk)
        .get(Submission.objects.get(state="draft").get_absolute_url())
        .status_code
        == 404
    )


def test_no_one_files_for_a_utility_that_is_not_theirs(world):
    form = {"kind": "petition", "title": "T", "on_behalf_of": world.utility.pk}
    assert "Select a valid choice" in text_of(post(world.other_filer, "/tn/file/", form))
    assert visitor(world.filer).get("/tn/file/on-paper/").status_code == 403


def test_the_clerk_enters_a_paper_filing_on_the_day_that_it_came(world):
    docket = new_docket(world)
    form = {
        "kind": "letter",
        "title": "A letter",
        "filed_by": "A mayor",
        "received_on": "2026-01-05",
    }
    post(world.clerk, docket.url("paper-in-docket"), form)
    draft = Submission.objects.get()
    post(
        world.clerk,
        draft.url("submission-files"),
        {"documents": SimpleUploadedFile("a.pdf", pdf("x"))},
    )
    post(world.clerk, draft.get_absolute_url())
    page = read(None, docket.entries.get().get_absolute_url())
    assert "Filed by A mayor Filed on January 5, 2026 Documents" in page


def test_a_comment_needs_only_a_confirmed_address(world, mailoutbox):
    docket = new_docket(world)
    form = {"name": "Lee <b>", "email": "lee@public.example", "text": "My bill has doubled."}
    for _ in range(3):
        assert "Check your e-mail" in text_of(post(None, docket.url("comment"), form))
    (asking,) = [mail for mail in mailoutbox if mail.to == [form["email"]]]
    link = re.search(r"/tn/confirm/\S+", asking.body)[0]
    read(None, link)
    assert not Submission.objects.exists()

    post(None, link)
    assert "receipt number is 1" in text_of(post(None, link))
    entry = accept_filing(Submission.objects.get(), by=world.clerk)
    run_due()
    assert "Comment of Lee <b>" in read(None, "/search/?q=doubled")
    assert form["email"] not in pdf_text(entry.pdf) + read(None, entry.get_absolute_url())


def test_a_person_registers_and_confirms_before_filing(world, mailoutbox):
    client, secret = visitor(), "a long and unusual phrase"
    form = {"name": "Sam", "email": "sam@public.example", "password1": secret, "password2": secret}
    client.post("/accounts/signup/", form)
    run_due()
    assert client.get("/tn/file/").status_code == 302
    client.post(re.search(r"/accounts/confirm-email/\S+", mailoutbox[-1].body)[0])
    assert "Describe the filing" in text_of(client.get("/tn/file/"))


def test_registering_under_anothers_address_does_not_win_their_role(world):
    secret, email = "a long and unusual phrase", "new.clerk@tn.example"
    form = {"name": "Impostor", "email": email, "password1": secret, "password2": secret}
    visitor().post("/accounts/signup/", form)
    assert User.objects.get(email=email).check_password(secret)
    clerk = appoint(
        world.commission, name="Real", email=email, role=Role.CLERK, by=world.administrator
    )
    assert not clerk.user.check_password(secret)
