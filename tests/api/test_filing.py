from datetime import timedelta

import pikepdf
import pytest

from common.api.models import Replay
from dockets.filing.sending import send_comment
from dockets.models import Submission
from tests.api.calls import Program, at, file, problems
from tests.dockets.papers import citizen, enter, new_docket, pdf
from tests.world import all_at_once

pytestmark = pytest.mark.usefixtures("unprinted")
OPENING = "commissions/tn/filings/"
PETITION = {"kind": "petition", "title": "For a waiver", "on_behalf_of": "navitas"}


def test_a_filing_goes_from_a_draft_through_rejection_into_the_record(world):
    filer, clerk, rival = Program(world.filer), Program(world.clerk), Program(world.other_filer)
    draft = filer.post(OPENING, 201, **PETITION)
    url = draft["url"]
    assert filer.last["Location"] == url
    assert "at least one file" in filer.post(f"{url}send/", 409)["message"]
    filer.post(url, **PETITION | {"title": "For a short waiver"})
    added = filer.post(f"{url}files/", documents=[file("One", "1.txt"), file("Two", "2.txt")])
    filer.delete(added["files"][1]["content"])
    draft = filer.post(f"{url}confidential/", sealed=file("Price: 4"), redacted=file("Price: -"))
    for other in (clerk, rival):
        other.get(url, 404)
        other.get(draft["files"][1]["content"], 404)
        assert other.all("filings/") == []

    assert filer.post(f"{url}send/")["receipt"] == 1
    assert [task["title"] for task in clerk.all("work/")] == [
        "Review a petition from Navitas Gas, LLC"
    ]
    assert clerk.get(draft["files"][1]["content"]) == b"Price: 4"
    filer.post(f"{url}accept/", 403)
    assert clerk.post(f"{url}reject/", reason="Unsigned")["state"] == "rejected"
    again = filer.post(f"{url}correct/", 201)["url"]
    filer.post(f"{again}send/")
    entry = clerk.post(f"{again}accept/", 201, caption="Navitas: waiver")

    public = Program().get(entry["url"])
    assert (public["title"], public["withheld"]) == ("For a short waiver", [2])
    assert [each["is_redacted"] for each in public["documents"]] == [False, True]
    assert filer.get(again)["entry"] == entry["url"]


def test_only_the_clerk_files_on_paper_or_for_another_utility(world):
    paper = {**PETITION, "documents": [file("Words")], "send": True}
    Program(world.other_filer).post(OPENING, 403, **paper)
    paper |= {"received_on": world.commission.today() - timedelta(days=7)}
    Program(world.filer).post(OPENING, 403, **paper | {"documents": [file("Words")]})
    filed = Program(world.clerk).post(OPENING, 201, **paper | {"documents": [file("Words")]})
    assert filed["state"] == "accepted"


def test_bad_input_names_each_place_and_leaves_nothing(world):
    filer = Program(world.filer)
    assert problems(filer.post(OPENING, 400, kind=7, titel="x", send="yes")).keys() == {
        *("kind", "titel", "title", "send")
    }
    locked = file(
        pdf("Words", encryption=pikepdf.Encryption(user="secret", owner="other")), "locked.pdf"
    )
    assert (
        "locked.pdf"
        in problems(filer.post(OPENING, 422, **PETITION, documents=[locked]))["documents"]
    )
    empty = filer.post(OPENING, 422, **PETITION, documents=[file(b"", "none.pdf")])
    assert "empty" in problems(empty)["documents"]
    assert "multipart" in filer.post(OPENING, 400, **PETITION, documents=["x"])["message"]
    unknown = filer.post(OPENING, 422, **PETITION | {"on_behalf_of": "nobody"})
    assert "navitas (Navitas Gas, LLC)" in problems(unknown)["on_behalf_of"]
    in_docket = at(new_docket(world), "filings/")
    assert "utility" in problems(filer.post(in_docket, 422, **PETITION, utility="rival"))
    filer.post(OPENING, 409, **PETITION, send=True)
    assert not Submission.objects.exists()


@pytest.mark.parametrize(
    ("body", "media_type", "status"),
    [
        (b"{", "application/json", 400),
        (b"[]", "application/json", 400),
        (b"\xff", "application/json", 400),
        (b'{"kind": "petition", "title": "\\ud800"}', "application/json", 400),
        (b"[" * 100_000, "application/json", 400),
        (b'{"title": "%s"}' % (b"x" * 3_000_000), "application/json", 413),
        (b"<a/>", "text/xml", 415),
        (b'{"kind": "petition"}', "application/x-www-form-urlencoded", 415),
        (b"--", "multipart/form-data", 400),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_body_that_cannot_be_read_is_refused(world, body, media_type, status):
    client = Program(world.filer).client
    response = client.generic("POST", f"/api/v1/{OPENING}", body, media_type)
    assert (response.status_code, "message" in response.json()) == (status, True)


def test_the_same_key_files_once(world):
    filer = Program(world.filer)

    def send(program, status, words="Words"):
        return program.post(OPENING, status, "k-1", **PETITION, documents=[file(words)], send=True)

    filer.post(OPENING, 409, "k-1", **PETITION, send=True)  # A refusal does not use the key up.
    first = send(filer, 201)
    assert send(filer, 201) == first
    assert (filer.last["Idempotent-Replay"], filer.last["Location"]) == ("true", first["url"])
    assert "different request" in send(filer, 409, "Other words")["message"]
    send(Program(world.other_filer), 403)  # Nor does someone else get the first answer.
    assert filer.get(first["files"][0]["content"]) == b"Words"
    assert Submission.objects.count() == 1

    Replay.objects.update(created_at=Replay.objects.get().created_at - timedelta(days=8))
    assert send(filer, 201)["receipt"] == 2


def test_requests_that_race_under_one_key_file_once(committed_world):
    def send(program):
        return lambda: program.post(OPENING, 201, "k", **PETITION, documents=[file("x")], send=True)

    answers = all_at_once([send(Program(committed_world.filer)) for _ in range(3)])
    assert {each["id"] for each in answers} == {str(Submission.objects.get().pk)}


def test_a_commenters_address_is_never_sent(world):
    docket, clerk = new_docket(world), Program(world.clerk)
    send_comment.act("pat@private.example", docket.pk, "Pat", "Too dear")
    typed = {"kind": "comment", "title": "A comment", "filed_by": "Sam", "text": "Agreed"}
    Program(citizen("Sam Smith")).post(at(docket, "filings/"), 201, **typed, send=True)
    for filing in clerk.all("filings/", state="sent"):
        clerk.post(f"{filing['url']}accept/", 201)
    tails = ("entries/", "service-list/", "parties/", "entries/1/copies/", "entries/2/copies/")
    seen = [clerk.all("filings/"), *(Program().all(at(docket, tail)) for tail in tails)]
    assert len(seen[1]) == 2 and "@" not in str(seen)


def test_the_clerk_keeps_the_record(world):
    docket, other, clerk = new_docket(world), new_docket(world), Program(world.clerk)
    enter(world, docket, "Account 1234")
    enter(world, docket, kind="order")
    entry, today = at(docket, "entries/1/"), world.commission.today()

    assert clerk.post(f"{entry}correct/", title="A motion", reason="Slip")["title"] == "A motion"
    assert clerk.post(f"{entry}strike/", reason="Wrong docket")["struck"]
    assert "already been stricken" in clerk.post(f"{entry}strike/", 409, reason="Again")["message"]
    clerk.post(f"{entry}documents/1/seal/", reason="Private", redacted=file("Account -"))
    reader = Program(citizen())
    admitted = clerk.post(at(docket, "readers/"), 201, email="pat@public.example", order=2)
    assert reader.get(f"{entry}documents/1/content/") == b"Account 1234"
    assert reader.all(at(docket, "readers/")) == []
    clerk.delete(at(docket, f"readers/{admitted['id']}/"))
    reader.get(f"{entry}documents/1/content/", 404)
    assert not clerk.post(f"{entry}documents/1/unseal/", reason="By order")["sealed"]

    assert clerk.post(at(docket, "relate/"), other=other.number)["related"] == [other.number]
    assert clerk.post(at(docket, "unrelate/"), other=other.number)["related"] == []
    assert clerk.post(at(docket, "close/"), reason="Done")["status"] == "closed"
    assert clerk.post(at(docket, "reopen/"), reason="Not done")["status"] == "open"

    due = clerk.post(at(docket, "deadlines/"), 201, title="Briefs", start="2026-01-01", days=2)
    assert due["due"] == "2026-01-05"  # By default, it moves off a weekend.
    assert "consent" in problems(
        clerk.post(f"{due['url']}extend/", 422, due=today, reason="Asked", consent=False)
    )
    assert clerk.post(f"{due['url']}met/")["met_on"] == str(today)
    clerk.post("commissions/tn/docket-numbering/", 204, year=today.year, serial=70)
    assert new_docket(world).number.endswith("70")


def test_the_clerk_keeps_parties_and_serves(world):
    docket, clerk = new_docket(world, utility=world.utility), Program(world.clerk)
    enter(world, docket)
    assert clerk.post(at(docket, "parties/"), 201, name="Advocate")["standing"] == "party"
    posted = {"name": "Lee", "method": "post", "address": "1 Main Street"}
    contact = clerk.post(at(docket, "service-list/"), 201, **posted)
    standing = "utilities/tn/navitas/service-list/"
    Program(world.other_filer).post(standing, 403, name="Kim", email="kim@example.com")
    Program(world.filer).post(standing, 201, name="Kim", email="kim@example.com")
    assert [each["name"] for each in Program().all(standing)] == ["Kim"]

    clerk.post(at(docket, "entries/1/serve/"))
    clerk.post(at(docket, "entries/1/copies/posted/"))
    copies = Program().all(at(docket, "entries/1/copies/"))
    assert {each["name"]: each["state"] for each in copies} == {"Lee": "posted", "Kim": "sending"}
    Program(world.filer).delete(f"contacts/{contact['id']}/", 403)
    clerk.delete(f"contacts/{contact['id']}/")
