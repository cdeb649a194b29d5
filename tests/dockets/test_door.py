"""Every filing enters by one door, which checks the docket and examines each public file."""

import shutil
from datetime import timedelta
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from audits.data_requests import request_data
from common.documents.comparing import compare_texts
from common.documents.concerns import Concern, ConcernKind
from common.jobs.queue import run_due
from common.record.models import Event, StoredFile
from common.refusals import Refused
from dockets.filing.drafts import Details, add_confidential, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.models import Document, Examination
from dockets.sealing import seal, unseal
from dockets.upkeep import close_docket
from dockets.verification import disagreements
from filings.advice.drafting import attach_workpaper
from filings.advice.filing import file_letter
from filings.advice.protests import file_protest
from orders.directives import file_compliance
from tests.api.calls import Program, at
from tests.dockets.papers import citizen, enter, new_docket, pdf, received, scan, sent
from tests.documents import pages
from tests.documents.pages import case, titled
from tests.orders.test_directives import directed
from tests.tariffs.desk import ca  # noqa: F401
from tests.world import post, read, text_of, visitor

COVERED = "Text is covered on page 1"
REASON = "The supplier is named in our tariff."


def upload(name):
    return SimpleUploadedFile(name, case(name))


def paper(name):
    return received(case(name), name)


def draft_of(world, author):
    details = Details("motion", "A motion", filed_by=author.name)
    return start_draft(world.commission, new_docket(world), details, by=author)


def is_found(word):
    return "1 result" in read(None, f"/search/?q={word}")


def test_covered_text_is_refused_with_its_place_until_the_filer_declares_it_public(world):
    draft = draft_of(world, pat := citizen())

    def send(**more):
        files = {"sealed": upload("confidential.pdf"), "redacted": upload("black-box.pdf")}
        return post(pat, draft.url("submission-confidential"), files | more)

    assert "Declaration that" not in read(pat, draft.url("submission-confidential"))
    refusal = send()
    assert COVERED in text_of(refusal) and "Declaration that" in text_of(refusal)
    assert b'src="data:image/png;base64,' in refusal.content
    assert not draft.files.exists() and not StoredFile.objects.exists()

    send(declaration=REASON)
    post(pat, draft.get_absolute_url())
    for address in (draft.get_absolute_url(), draft.url("accept-submission")):
        assert all(words in read(world.clerk, address) for words in (COVERED, REASON, pat.name))
    entry = accept_filing(draft, by=world.clerk)
    run_due()
    assert [each.sealed for each in entry.documents.all()] == [True, False]
    assert is_found("dekatherm") and not is_found("quillfeather")
    assert REASON in read(pat, entry.get_absolute_url())
    for outsider in (None, world.other_filer):
        assert COVERED not in read(outsider, entry.get_absolute_url())
    assert visitor(world.other_filer).get(entry.url("entry-examination")).status_code == 404
    assert list(disagreements(entry.docket)) == []


def test_the_acts_refuse_covered_text_but_not_under_seal(world):
    draft = draft_of(world, pat := citizen())
    with pytest.raises(Refused, match=COVERED):
        add_files(draft, [paper("black-box.pdf")], by=pat)
    with pytest.raises(Refused, match="blacked out"):
        add_confidential(draft, paper("confidential.pdf"), paper("tracked.docx"), by=pat)
    add_confidential(draft, paper("black-box.pdf"), received("Nothing"), by=pat)
    document = enter(world, draft.docket, "Words").documents.get()
    with pytest.raises(Refused, match=COVERED):
        seal(document, reason="A price.", redacted=paper("black-box.pdf"), by=world.clerk)


def test_filer_clerk_and_api_are_warned_and_only_the_final_text_is_indexed(world):
    docket, program = new_docket(world), Program(pat := citizen())
    details = {"kind": "motion", "title": "A motion", "filed_by": "Pat", "send": True}
    refusal = program.post(
        at(docket, "filings/"), 409, **details, documents=[upload("black-box.pdf")]
    )
    assert COVERED in str(refusal)
    files = [upload(name) for name in ("tracked.docx", "hidden.xlsx", "black-box.pdf")]
    filing = program.post(
        at(docket, "filings/"), 201, **details, documents=files, declaration=REASON
    )
    assert [[each["kind"] for each in file["warnings"]] for file in filing["files"]] == [
        ["blacked_out_text", "tracked_changes", "comments", "hidden_text"],
        ["comments", "hidden_sheet", "hidden_rows_or_columns"],
        ["covered_text"],
    ]
    submission = docket.submissions.get()
    for person in (pat, world.clerk):
        page = read(person, submission.get_absolute_url())
        assert "tracked changes" in page and "sheets “Prices” and “Deep”" in page
    accept_filing(submission, by=world.clerk)
    run_due()
    assert is_found("450,000") and is_found("harborlight")
    for word in ("912,000", "brackenwood", "cinderpath", "pennywhistle", "rowsecret", "verysecret"):
        assert not is_found(word)
    reports = program.all(at(docket, "entries/1/examination/"))
    assert [each["declaration"] for each in reports] == [None, None, REASON]
    Program(world.other_filer).get(at(docket, "entries/1/examination/"), 404)


def test_the_clerk_sees_what_the_public_version_removes(world):
    draft = draft_of(world, pat := citizen())
    public = received(pdf("The supplier is [REDACTED] and the price is [REDACTED] a dekatherm."))
    add_confidential(draft, paper("confidential.pdf"), public, by=pat)
    send_filing(draft, by=pat)
    address = draft.url("removed-from-file", draft.files.last().pk)
    assert address.encode() in visitor(world.clerk).get(draft.get_absolute_url()).content
    shown = visitor(world.clerk).get(address).content
    assert b"<mark>Quillfeather</mark>" in shown and b"<mark>4.8317</mark>" in shown
    assert b"still holds" not in shown
    assert Event.objects.filter(action="sealed.read").count() == 1
    assert visitor(world.filer).get(address).status_code == 403


@pytest.mark.parametrize("how", ["white", "title"])
def test_the_clerk_is_told_of_removed_words_that_the_public_version_still_holds(world, how):
    first, last = pages.words("The supplier is"), pages.words("and no other.", y=660)
    whole = pages.page(first + pages.words("Velmorix Supply", y=680) + last)
    if how == "white":
        public = pages.page(first + pages.words("Velmorix Supply", y=680, before="1 g") + last)
    else:
        public = titled(pages.page(first + last), "Contract with Velmorix Supply")
    draft = draft_of(world, pat := citizen())
    add_confidential(draft, received(whole, "whole.pdf"), received(public, "public.pdf"), by=pat)
    send_filing(draft, by=pat)
    said = read(world.clerk, draft.url("removed-from-file", draft.files.last().pk))
    assert "still contains words from 1 of these passages" in said
    assert "Hidden, but still in the public file" in said


def test_a_long_comparison_finds_each_removal_and_says_which_was_left_elsewhere():
    whole = [f"w{n}" for n in range(30_000)]
    whole[20_000] = whole[100] = "4.8317"
    public = [word for n, word in enumerate(whole) if n not in (100, 9_000, 9_001)]
    removals = compare_texts(" ".join(whole), " ".join(public)).removals
    assert [(r.words, r.remains) for r in removals] == [("4.8317", True), ("w9000 w9001", False)]


def test_covered_text_that_is_found_only_later_is_held_at_acceptance(world):
    file = paper("black-box.pdf")
    unfinished = Examination(sha256=file.sha256)
    unfinished.concerns = [Concern(ConcernKind.UNEXAMINED)]
    unfinished.save()
    submission = sent(world, citizen(), file=file)
    run_due()
    assert COVERED in read(world.clerk, submission.get_absolute_url())
    entry = accept_filing(submission, by=world.clerk)
    assert entry.documents.get().sealed
    assert "Review the files held in entry 1" in read(world.clerk, "/work/")


@pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed.")
def test_a_number_that_only_ocr_finds_goes_to_the_clerk(world):
    file = received(scan("My Social Security number is 219-09-9999"), "scan.pdf")
    entry = accept_filing(sent(world, citizen(), file=file), by=world.clerk)
    run_due()
    assert "file warnings for entry 1" in read(world.clerk, "/work/")
    assert "like a Social Security number" in read(world.clerk, entry.url("entry-examination"))


def test_a_compliance_statement_is_examined_and_needs_an_open_docket(world):
    directive = directed(world)
    docket, url = directive.order.entry.docket, directive.get_absolute_url()
    with pytest.raises(Refused, match=COVERED):
        file_compliance(
            directive, statement="Done", papers=[paper("black-box.pdf")], by=world.filer
        )
    assert b'name="warn_first"' in visitor(world.filer).get(url).content
    said = {"statement": "Done.", "warn_first": "yes", "papers": upload("tracked.docx")}
    warned = post(world.filer, url, said)
    assert "tracked changes" in text_of(warned) and b'name="warn_first"' not in warned.content
    assert not directive.steps.exists()

    post(world.filer, url, {"statement": "Done.", "papers": upload("tracked.docx")})
    entry = docket.entries.last()
    assert [each.title for each in entry.documents.all()] == ["Statement", "tracked.docx"]
    assert "the file warnings" in read(world.clerk, "/work/")
    assert post(world.filer, entry.url("entry-examination")).status_code == 403
    assert "the file warnings" not in text_of(post(world.clerk, entry.url("entry-examination")))

    post(world.auditor, url, {"complies": "no", "note": "It omits the costs."})
    close_docket(docket, reason="Done.", by=world.clerk)
    with pytest.raises(Refused, match="is closed"):
        file_compliance(directive, statement="Again.", by=world.filer)


def test_a_data_responses_public_files_are_examined(world):
    audit, due = world.case().audit, world.commission.today() + timedelta(days=9)
    url = request_data(audit, question="Who?", due=due, by=world.auditor).get_absolute_url()

    def answer(**more):
        return text_of(post(world.filer, url, {"attachments": upload("black-box.pdf"), **more}))

    assert COVERED in answer(public="on")
    assert "Your response has been sent" in answer(public="on", declaration=REASON)
    assert REASON in read(world.clerk, audit.docket.entries.last().url("entry-examination"))


def test_a_letters_workpapers_are_examined_and_a_closed_docket_takes_no_protest(ca):  # noqa: F811
    with ca.on("2007-05-22"):
        letter = ca.draft("2007-05-22", "1")
        ca.write(letter, "More words.")

        def attach(name):
            file, names = paper(name), {"title": "Costs", "filename": name}
            attach_workpaper(letter, file.file, **names, media_type=file.media_type, by=ca.filer)

        with pytest.raises(Refused, match=COVERED):
            attach("black-box.pdf")
        attach("hidden.xlsx")
        assert "hidden rows or columns" in read(ca.filer, letter.get_absolute_url())
        file_letter(letter, by=ca.filer)
        assert "hidden rows or columns" in read(ca.clerk, letter.entry.url("entry-examination"))
        close_docket(letter.docket, reason="Done.", by=ca.clerk)
        with pytest.raises(Refused, match="is closed"):
            file_protest(
                letter, name="Pat", email="p@public.example", grounds=["Unjust"], text="No"
            )


def test_a_suspect_imported_file_is_held_until_the_clerk_unseals_it(world, tmp_path):
    (tmp_path / "box.pdf").write_bytes(case("black-box.pdf"))
    (tmp_path / "sound.txt").write_text("Marigold")
    rows = (f"10-1,2010-11-18,Petition,{name}\n" for name in ("box.pdf", "sound.txt"))
    (table := tmp_path / "old.csv").write_text("Docket,Filed,Description,File\n" + "".join(rows))
    call_command("import_dockets", table, tmp_path, stdout=(out := StringIO()))
    run_due()
    assert "Held under seal for the clerk's review: box.pdf" in out.getvalue()
    held = Document.objects.get(sealed=True)
    assert visitor().get(held.get_absolute_url()).status_code == 404
    assert is_found("marigold") and not is_found("dekatherm")
    assert "Review the files held in entry 1" in read(world.clerk, "/work/")
    assert COVERED in read(world.clerk, held.entry.url("entry-examination"))
    unseal(held, reason="It was public before.", by=world.clerk)
    run_due()
    assert is_found("dekatherm") and not is_found("quillfeather")
