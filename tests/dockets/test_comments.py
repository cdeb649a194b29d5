"""Comments are grouped, decided together, and kept apart from a docket's other entries."""

import csv
import io

import pytest

from common.jobs.queue import run_due
from common.refusals import Refused
from dockets.comments import queue
from dockets.comments.batches import accept_comments
from dockets.comments.differences import CommonText
from dockets.comments.grouping import group_earlier_comments
from dockets.comments.likeness import Letter
from dockets.comments.models import Comment
from dockets.comments.published import tally_of
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_comment
from dockets.models import Submission
from dockets.sealing import seal
from dockets.verification import disagreements
from dockets.withholding.acts import withhold_words
from tests.api.calls import Program
from tests.dockets.papers import citizen, enter, new_docket, received, sent
from tests.world import post, read, text_of, visitor

LETTER = (
    "I live in {town} and I oppose the proposed increase. The company earned record profits last "
    "year. Families in our county cannot afford a larger monthly bill. The charge is unfair to "
    "those who use little gas. Please hold a hearing here in the evening."
)


def letter(town="Jellico", more="", name="Pat"):
    return f"Dear Commissioners,\n\n{LETTER.format(town=town)} {more}\n\nSincerely,\n{name}"


def comment(docket, name, text):
    send_comment.act(f"{name.split()[0].lower()}@public.example", docket.pk, name, text)
    return Submission.objects.order_by("receipt").last()


@pytest.mark.parametrize(
    ("old", "new", "is_copy"),
    [
        ("Dear Commissioners,", "To whom it may concern:", True),
        ("Jellico", "East Byrdstown", True),
        ("I oppose", "I STRONGLY oppose", True),
        ("cannot", "can't", True),
        ("evening.", "evening. I support my mother, who does not drive.", True),
        ("oppose", "support", False),
        ("I oppose", "I do not oppose", False),
        ("cannot", "can", False),
        ("unfair", "fair", False),
        (". Families in our county cannot", ", families in our county can", False),
        ("Please hold", "Please don't hold", False),
        ("evening.", "evening. I was told to send this, but I support the increase.", False),
        ("\nPat", "\nPat. I support it.", False),
    ],
)
def test_a_variation_is_a_copy_and_a_negation_is_not(old, new, is_copy):
    first, second = Letter.of(letter()), Letter.of(letter().replace(old, new))
    assert second.is_copy_of(first) is first.is_copy_of(second) is is_copy
    assert set(first.keys) & set(second.keys)


def test_every_departure_from_the_common_text_is_shown():
    texts = [letter("Alcoa"), letter("Bell"), letter("Cowan", "Call me.").replace("record ", "")]
    common = CommonText(texts)
    assert "I live in … and I oppose" in str(common)
    changes = [(each.removed, each.added) for each in common.differences_of(texts[2])]
    assert changes == [("", "Cowan"), ("record", ""), ("", "Call me.")]
    assert str(CommonText(["No.", "no."])) == "No."


def test_the_clerk_decides_only_the_copies_that_were_shown(world, blank_papers, mailoutbox):
    docket, clerk = new_docket(world), world.clerk
    enter(world, docket, title="Direct testimony")
    world.commission.subscriptions.create(email="news@public.example", docket=docket, subject="It")
    ann = comment(docket, "Ann Able", letter("Alcoa", "My furnace is old.", "Ann"))
    bo = comment(docket, "Bo Baker", letter("Bell", name="Bo"))
    risky = comment(docket, "Cy Cole", letter("Cowan", "My SSN is 219-09-9999."))
    comment(docket, "Di Dunn", letter().replace("oppose", "support"))
    filed = sent(world, citizen("Ed Eng"), docket, kind="comment", file=received(letter("Erin")))
    hidden = received(letter("Fall", "SSN 219-09-9999"), "private.txt")
    suspect = sent(world, citizen("Flo Fox"), docket, kind="comment", file=hidden)
    Comment.objects.filter(submission=bo).delete()  # As if it had been sent before an upgrade.
    group_earlier_comments(world.commission)
    run_due()

    assert [task.title for task in docket.tasks.all()] == ["Review six public comments"]
    assert list(queue.set_aside(docket)) == [risky, suspect]
    assert "Review 3 copies together" in read(clerk, docket.url("comment-queue"))
    assert "I support the proposed" in read(clerk, docket.url("original-comments"))
    url = docket.url("comment-group", ann.comment.group_id)
    page = visitor(clerk).get(url)
    assert "Adds: My furnace is old." in text_of(page) and "Cy Cole" not in text_of(page)
    assert visitor(world.auditor).get(url).status_code == 403
    for other in (risky, suspect):
        with pytest.raises(Refused, match="by itself"):
            accept_comments(docket, receipts=[ann.receipt, other.receipt], by=clerk)
    with pytest.raises(Refused, match="is not a comment in"):
        accept_comments(new_docket(world), receipts=[ann.receipt], by=clerk)

    late = comment(docket, "Gil Gray", letter("Gates"))
    shown = {"receipts": sorted(page.context["checked"])}
    assert "You accepted three comments" in text_of(post(clerk, url, shown))
    assert "already been decided" in text_of(post(clerk, url, shown))
    assert {each.submission for each in docket.comments} == {ann, bo, filed}
    refusal = {"receipts": [late.receipt], "reject": ""}
    assert "This field is required" in text_of(post(clerk, url, refusal))
    post(clerk, url, refusal | {"reason": "It was sent twice."})
    assert "It was sent twice." in mailoutbox[-1].body
    assert [task.title for task in docket.tasks.all()] == ["Review three public comments"]

    assert not [mail for mail in mailoutbox if mail.to == ["news@public.example"]]
    assert "Public comments 3" in read(None, docket.get_absolute_url())
    for address in (docket.get_absolute_url(), docket.url("docket-feed"), "/tn/recent/"):
        assert "Direct testimony" in read(None, address) and "Ann Able" not in read(None, address)
    assert list(disagreements(docket)) == []


def test_the_public_counts_searches_and_downloads_only_what_is_public(world):
    docket, clerk, anyone = new_docket(world), Program(world.clerk), Program()
    api = f"dockets/tn/{docket.number}/comments/"
    for name in ("Ann Able", "Bo Baker", "Cy Cole"):
        comment(docket, name, letter(more=f"Ask {name[:2]}quillon."))
    own = accept_filing(comment(docket, "=Di", "=1+1 The pipeline leaks."), by=world.clerk)
    (waiting,) = clerk.get(f"{api}queue/")["form_letters"]
    shown = clerk.get(f"{api}waiting/?group={waiting['group']}")["comments"]
    assert "Boquillon" in shown[1]["differences"][0]["added"]
    clerk.post(f"{api}accept/", 204, receipts=[each["receipt"] for each in shown])
    run_due()

    page = read(None, docket.url("docket-comments"))
    assert "All comments 4 Original comments 1 Copies of one form letter 3" in page
    found = read(None, docket.url("docket-comments") + "?q=leak")
    assert "One comment with “leak”" in found and "Comment of Ann" not in found
    assert [each["number"] for each in anyone.get(f"{api}?letter=original")["results"]] == [1]
    assert "record profits" in anyone.get(f"{api}counts/")["form_letters"][0]["text"]

    withhold_words(own, passages=["Anquillon"], reason="It is private.", by=world.clerk)
    seal(docket.entries.get(number=3).pdf, reason="By order.", by=world.clerk)
    run_due()
    table = visitor().get(docket.url("docket-comments-csv")).getvalue().decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(table)))
    assert (rows[0]["Filed by"], rows[0]["Text"]) == ("'=Di", "'=1+1 The pipeline leaks.")
    assert [row["Form letter"] for row in rows] == ["", "2", "", "2"]
    assert "Ask [withheld]." in table and "Cyquillon" in table
    assert not any(words in table for words in ("Anquillon", "Boquillon", "@"))
    assert tally_of(docket).not_compared == 1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("I do not support the proposed plan.", "I don’t support the proposed plan."),
        ("Don't approve the proposed plan.", "Do not approve the proposed plan."),
        ("We really can't afford the plan.", "We cannot afford the plan."),
    ],
)
def test_the_common_text_never_drops_a_negation(one, other):
    rest = " Please hold a hearing here in the evening."
    quoted = str(CommonText([f"{one}{rest} I am not rich.", other + rest]))
    assert quoted in (one + rest, other + rest)


def test_a_form_letter_is_not_quoted_from_a_copy_in_capitals():
    assert str(CommonText([letter().upper(), letter()])).startswith("Dear Commissioners")
