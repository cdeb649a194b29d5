"""A file's text is what its reader sees, and what was not read is named."""

import os
import shutil
from io import BytesIO

import pikepdf
import pytest
from pikepdf import Dictionary, Name
from PIL import Image

from common.documents import child, kinds, text
from common.documents.cleaning import cleaned, with_hyphens_settled
from common.documents.concerns import ConcernKind
from common.documents.examining import cautions_about, examine
from common.documents.pdf_pages import pdf_pages
from common.documents.pictures import picture_of
from common.documents.text import extract_text
from tests.dockets.papers import pdf, saved, scan, zipped
from tests.documents.pages import book, case, page, words

needs_ocr = pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed.")
FIELD = [200, 695, 400, 715]


def read(data, **options):
    return extract_text(data, kinds.media_type_of(BytesIO(data)), **options)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("o\ufb03cial Mun\u0303oz\u200b", "official Muñoz"),
        ("17\u201100555 and 1220-4-\r\n7-.03", "17-00555 and 1220-4-7-.03"),
        ("recon\ufffeciliation of a reconciliation", "reconciliation of a reconciliation"),
        ("true-\nup, a True-up", "true-up, a True-up"),
        ("weather-\nnormalized", "weather\xadnormalized"),
        ("non-\nTennessee over-\nand under", "non-Tennessee over- and under"),
        ("12.50-\n7.25 -\n3", "12.50-\n7.25 -\n3"),
    ],
)
def test_text_is_put_in_one_form(written, expected):
    assert with_hyphens_settled([cleaned(written)]) == [expected]


def form(*annotations, label="Name:"):
    document = pikepdf.open(BytesIO(page(words(label, 120), annotations=annotations)))
    for each in document.pages[0].Annots:
        if shown := each.get("/Shows"):
            each.AP = Dictionary(
                N=document.make_stream(
                    words(str(shown), 2, 5).encode(),
                    Subtype=Name.Form,
                    BBox=[0, 0, 200, 20],
                    Resources=document.pages[0].Resources,
                )
            )
    return saved(document)


def field(value, subtype="Widget", **entries):
    entries = {"Subtype": Name(f"/{subtype}"), "Rect": FIELD, "F": 4, **entries}
    own = {"FT": Name.Tx, "V": value, "T": "a"} if subtype == "Widget" else {"Contents": value}
    return {f"/{key}": each for key, each in (own | {"DA": "/Helv 12 Tf 0 g"} | entries).items()}


BLACK_BOX = {"/Subtype": Name.Square, "/Rect": FIELD, "/IC": [0, 0, 0], "/F": 4}
MARK = {"/Subtype": Name.Redact, "/Rect": FIELD, "/F": 4}


@pytest.mark.parametrize(
    ("annotations", "shown", "concerns"),
    [
        ([field("Quillon", Shows="Quillon")], "Quillon", []),
        ([field("Quillon")], "Quillon", []),
        ([field("Quillon", "FreeText", Shows="Quillon")], "Quillon", []),
        ([field("Quillon", "FreeText")], "Quillon", []),
        ([field("Quillon", Shows="Xanadu")], "Xanadu", []),
        ([field("Quillon", Shows="Quillon", F=2)], "", []),
        ([field("Quillon", Shows="Quillon", F=32)], "", []),
        ([field("Quillon", "FreeText", F=2)], "", []),
        ([field("Quillon", Shows="Quillon"), BLACK_BOX], "", [ConcernKind.COVERED]),
        ([field("Quillon", "FreeText", Shows="Quillon"), MARK], "", [ConcernKind.MARKED]),
        ([field("219099999", T="applicant_ssn")], "[number]", [ConcernKind.PERSONAL_NUMBER]),
    ],
)
def test_what_is_typed_over_a_page_is_read_as_it_is_seen(annotations, shown, concerns):
    extract = read(form(*annotations))
    assert (extract.text, extract.partial) == (f"Name: {shown}".strip(), False)
    assert [each.kind for each in extract.concerns] == concerns
    assert "Quillon" in extract.all_words or "219099999" in extract.all_words


def test_a_fields_number_is_known_by_its_label_and_its_page_has_no_picture():
    public = read(form(field("219099999"), label="SSN:")).without_numbers()
    assert (public.text, public.pages[0].text.strip()) == ("SSN: [number]",) * 2
    assert public.pages[0].origin is None


def test_a_number_that_runs_on_to_the_next_page_is_blanked_on_both():
    public = read(book("My SSN is 219 09", "9999 to this day", "Sound")).without_numbers()
    assert [each.text.strip() for each in public.pages] == [
        "My SSN is [number]",
        "to this day",
        "Sound",
    ]
    assert [each.origin for each in public.pages] == [None, None, [2]]


def test_a_number_that_only_its_columns_heading_gives_away_is_left_out():
    extract = read(b"Name,SSN,Due\nPat,219099999,10\nLee,219098888,20\n")
    assert extract.text == "Name SSN Due Pat [number] 10 Lee [number] 20"
    assert "219098888" in extract.all_words


def portfolio(files, is_portfolio=True):
    document = pikepdf.open(BytesIO(pdf("Cover")))
    for name, data in files.items():
        document.attachments[name] = pikepdf.AttachedFileSpec(document, data, filename=name)
    if is_portfolio:
        document.Root.Collection = Dictionary(Type=Name.Collection)
    return saved(document)


def test_a_portfolios_files_are_read_and_examined():
    files = {"a.pdf": case("black-box.pdf"), "b.docx": case("tracked.docx"), "c.pdf": pdf("Last")}
    extract = read(data := portfolio(files))
    assert [each.label for each in extract.pages][:3] == ["", "a.pdf, page 1", "b.docx"]
    assert "lanternfish" in extract.text and extract.text.endswith("\fLast")
    assert not extract.partial and "Quillfeather" not in extract.text
    assert "covered on page 1 of “a.pdf”" in cautions_about(examine(data))[0].message
    assert picture_of(data, kinds.PDF, extract.pages[-1].origin).words[0][0] == "Last"
    assert list(pdf_pages(data)) == ["Cover"]


@pytest.mark.parametrize(
    ("data", "unread"),
    [
        (portfolio({"a.zip": zipped({"a": "b"})}), "The files that are embedded in it were not"),
        (portfolio({"a.pdf": pdf("Words")}, False), "The files that are embedded in it were not"),
        (
            zipped({"word/document.xml": "<t>See below</t>", "word/media/a.png": bytes(90_000)}),
            "The pictures in it were not read.",
        ),
    ],
    ids=["an archive in a portfolio", "an attachment", "a picture in Word"],
)
def test_a_part_that_is_not_read_is_named(data, unread):
    extract = read(data)
    assert extract.text and extract.partial and extract.unread.startswith(unread)


@needs_ocr
def test_a_scan_with_a_typed_legend_is_read_and_the_legend_is_not_doubled():
    extract = read(case("scan-with-legend.pdf"))
    assert "huckleberry" in extract.text and extract.text.count("Electronically") == 1
    assert not extract.partial


def test_a_scan_that_has_been_through_ocr_is_not_read_again():
    lines = "".join(words("The supplier is named in this line.", y=700 - 20 * n) for n in range(9))
    data = page(f"q 612 0 0 792 0 0 cm /I Do Q 3 Tr {lines}", picture_of=lines)
    assert not read(data, with_ocr=False).partial
    assert read(case("scan-with-legend.pdf"), with_ocr=False).partial


def use_tesseract(script, folder, monkeypatch):
    (program := folder / "tesseract").write_text(f"#!/bin/sh\ncat >/dev/null\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


def tiff(count):
    first, *rest = (Image.new("1", (80, 100), 1) for _ in range(count))
    first.save(out := BytesIO(), "TIFF", save_all=True, append_images=rest)
    return out.getvalue()


def test_where_tesseract_fails_the_pages_are_named(tmp_path, monkeypatch):
    use_tesseract("exit 1", tmp_path, monkeypatch)
    failed = "not read, because OCR failed."
    assert read(case("scan-with-legend.pdf")).unread == f"Page 1 was {failed}"
    assert read(tiff(3)).unread == f"Pages 1 to 3 were {failed}"
    assert read(scan("Words")).partial


def test_each_page_of_a_tiff_is_read_by_itself_up_to_the_limit(tmp_path, monkeypatch):
    rows = ("1 1 0 0 0 0 0 0 80 100 -1 ", "5 1 1 1 1 1 8 10 40 10 96 Leaf")
    table = "\n".join(rows).replace(" ", "\t")
    use_tesseract(f"echo '{table}'", tmp_path, monkeypatch)
    extract = read(tiff(40))
    assert (extract.text, extract.partial) == ("\f".join(["Leaf"] * 40), False)
    assert picture_of(tiff(40), "image/tiff", extract.pages[39].origin).height == 100
    monkeypatch.setattr(text, "MAX_SCANNED_PAGES", 2)
    assert read(tiff(5)).unread.startswith("Pages 3 to 5 were not read, because the file has more")


def test_a_picture_gives_no_place_for_covered_words():
    covered = words("Seen") + words("Quillfeather", 160) + "157 696 72 15 re f"
    picture = picture_of(page(covered, Rotate=90), kinds.PDF, [0])
    ((word, (left, top, width, height)),) = picture.words
    image = Image.open(BytesIO(picture.image)).convert("L")
    edges = (left, top, left + width, top + height)
    place = image.crop([edge * side for edge, side in zip(edges, image.size * 2, strict=True)])
    assert word.strip() == "Seen" and place.getextrema()[0] < 60 and place.height > place.width


def test_a_failed_or_abandoned_reading_leaves_nothing_for_the_next():
    assert list(child.read_in_child("pdf", b"%PDF-1.7 and no more")) == [None]
    next(reading := pdf_pages(book("One", "Two")))
    del reading
    assert list(pdf_pages(pdf("Three"))) == ["Three"]
    for server, _ in child._idle[os.getpid()]:
        server.kill()
        server.wait()
    assert list(pdf_pages(pdf("Four"))) == ["Four"]
