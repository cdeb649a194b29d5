"""A public document is read in the browser, and leaves the reader as soon as it is not public."""

import re
import unicodedata
from io import BytesIO, StringIO

import pytest
from django.conf import settings
from django.core.management import call_command
from PIL import Image

from common.documents import scans
from common.jobs.models import Job
from common.jobs.queue import run_due
from dockets.models import Citation, Document, DocumentPage
from dockets.processing import read_text
from dockets.reader import pictures
from dockets.sealing import seal, unseal
from dockets.search.index import index_document, indexed_text
from dockets.upkeep import strike_entry
from dockets.withholding import suspects
from tests.dockets.papers import enter, new_docket, pdf, received, scan
from tests.dockets.test_withholding import WHY, accepted, comment
from tests.documents.pages import book, case
from tests.documents.test_reading import needs_ocr
from tests.world import read, text_of, visitor


def filed(world, content, name="paper.pdf", docket=None):
    docket = docket or new_docket(world)
    return enter(world, docket, content, name=name, stamp=False).documents.get()


def html_of(url):
    return visitor().get(url).content.decode()


def kept_pictures():
    return set((settings.DATA_DIR / "cache" / "pages").glob("*"))


def test_the_reader_opens_at_the_match_and_leads_to_the_next(world):
    document = filed(world, book("Cover", "A <b>refund</b> is due", "Nothing", "Refund, refund"))
    docket_page = html_of(document.entry.docket.get_absolute_url())
    assert f'"{document.get_absolute_url()}"' in docket_page
    assert f'"{document.get_reader_url()}"' in docket_page

    hit = re.search(r'href="([^"]+/read/\?page=[24]&amp;q=refund)', html_of("/search/?q=refund"))
    assert hit and hit[1].startswith(document.get_reader_url())
    response = visitor().get(document.get_reader_url(query="refund"))
    html, text = response.content.decode(), text_of(response)
    assert "Page 2 of 4" in text and "Match 1 of 3" in text
    assert '&lt;b&gt;<mark id="match">refund</mark>&lt;/b&gt;' in html
    assert "Next match, page 4" in text and "Previous match" not in text
    assert f'href="http://testserver{document.get_reader_url(2)}"' in html
    fourth = document.get_reader_url(4, "refund")
    assert "Match 2 of 3, page 4 Previous match, page 2 Next match" in read(None, fourth)
    assert "page=4&amp;q=refund&amp;match=2#match" in html_of(fourth)
    last = html_of(f"{fourth}&match=99")
    assert '<mark>Refund</mark>, <mark id="match">refund</mark>' in last and "Match 3 of 3" in last
    assert "page=4&amp;q=refund&amp;match=1#match" in last and "Next match" not in last

    picture = visitor().get(address := document.url("page-picture", 2))
    image = Image.open(BytesIO(picture.content)).convert("L")
    (box,) = re.findall(r'<rect x="(.+?)%" y="(.+?)%" width="(.+?)%" height="(.+?)%"', html)
    left, top, width, height = (float(each) / 100 for each in box)
    edges = zip((left, top, left + width, top + height), image.size * 2, strict=True)
    assert image.crop([edge * side for edge, side in edges]).getextrema()[0] < 60
    assert "no-cache" in picture["Cache-Control"]
    assert visitor().get(address, headers={"If-None-Match": picture["ETag"]}).status_code == 304

    for asked, shown in (
        ("99", "has four pages"),
        ("²", "Page 1 of"),
        ("-1&q=%00%22", "Page 1 of"),
    ):
        assert shown in read(None, f"{document.get_reader_url()}?page={asked}")


@pytest.mark.once_on_postgres
def test_sealing_and_striking_take_away_the_text_the_pictures_and_the_citations(world):
    before = kept_pictures()
    document = filed(world, pdf("Quillon cites Docket No. 9-1"))
    reader, picture = document.get_reader_url(), document.url("page-picture", 1)

    def is_shown():
        signs = {
            "Quillon" in html_of(reader),
            visitor().get(picture).status_code == 200,
            visitor().get(picture, headers={"If-None-Match": "*"}).status_code != 404,
            DocumentPage.objects.exists(),
            Citation.objects.exists(),
            kept_pictures() != before,
        }
        (sign,) = signs
        return sign

    assert is_shown()
    seal(document, reason=WHY, by=world.clerk)
    assert not is_shown() and visitor().get(reader).status_code == 404
    assert visitor(world.clerk).get(reader).url == document.get_absolute_url()
    assert visitor(world.clerk).get(picture).status_code == 404
    unseal(document, reason=WHY, by=world.clerk)
    run_due()
    assert is_shown()
    strike_entry(document.entry, reason=WHY, by=world.clerk)
    assert not is_shown() and visitor().get(reader).url == document.entry.get_absolute_url()
    read_text.enqueue(document.pk, False)
    run_due()
    assert not is_shown()


@pytest.mark.once_on_sqlite
def test_what_search_leaves_out_is_not_in_the_reader(world, monkeypatch):
    covered = html_of(filed(world, case("black-box.pdf")).get_reader_url(query="quillfeather"))
    assert "dekatherm" in covered and "Quillfeather" not in covered and "<rect" not in covered
    assert "912,000" not in read(
        None, filed(world, case("tracked.docx"), "a.docx").get_reader_url()
    )

    document = filed(world, book("My SSN is 219-09-9999", "Sound", "More", "Yet more", "Last"))
    assert "text only. Open the file" in (text := read(None, document.get_reader_url()))
    assert "My SSN is [number]" in text
    assert visitor().get(document.url("page-picture", 1)).status_code == 404
    monkeypatch.setattr(pictures, "MOST_KEPT", 3)
    pictures._cache().clear()
    for number in (2, 3, 4, 5):
        assert visitor().get(document.url("page-picture", number)).status_code == 200
    assert len(kept_pictures()) == 3


@pytest.mark.once_on_sqlite
def test_files_with_no_fixed_pages_open_as_text_and_tables(world):
    long = filed(world, "A line of ordinary words.\n" * 1_000 + "The last quokka", "long.txt")
    assert "Part 3 of 3 Previous part Match 1 of 1" in read(
        None, long.get_reader_url(query="quokka")
    )
    table = filed(world, "Month,Note,Cost\nMay,,71295.15\nJune,<i>,3\n", "costs.csv")
    assert '<td>May</td><td></td><td class="num">71295.15</td>' in html_of(table.get_reader_url())
    sheet = read(None, filed(world, case("hidden.xlsx"), "book.xlsx").get_reader_url())
    assert "Part 1 of 1 (sheet “Public”)" in sheet and "harborlight" in sheet


@needs_ocr
@pytest.mark.once_on_sqlite
def test_a_scan_is_marked_on_its_picture_and_survives_a_reading_that_fails(
    world, monkeypatch, tmp_path
):
    document = filed(world, scan("The pipeline easement was granted"))
    html = html_of(document.get_reader_url(query="easement"))
    assert html.count("<rect") == 1 and "recognized automatically from a scan" in html

    monkeypatch.setenv("PATH", str(tmp_path))
    assert not scans.can_read_scans()
    read_text.enqueue(document.pk, False)
    unread = filed(world, case("scan-with-legend.pdf"))
    assert "1 result" in read(None, "/search/?q=easement")
    assert "Searchable in part. Page 1 was not read, because this site has no OCR software" in read(
        None, unread.entry.get_absolute_url()
    )


@pytest.mark.once_on_sqlite
def test_a_typed_comment_reads_as_a_page_until_its_paper_is_sealed(world):
    other, docket = new_docket(world), new_docket(world)
    words = f"Zanzibar <i>objects</i>.\n\nSee Docket No. {other.number}."
    entry = accepted(world, comment(world, docket, words))
    document = entry.documents.get()
    for url in (entry.get_absolute_url(), document.get_reader_url()):
        assert "<p>Zanzibar &lt;i&gt;objects&lt;/i&gt;.</p>" in html_of(url)
        assert f'<a href="{other.get_absolute_url()}">{other.number}</a>' in html_of(url)

    copy = received(pdf("Someone objects."), document.filename)
    seal(document, reason=WHY, by=world.clerk, redacted=copy)
    run_due()
    assert "Zanzibar" not in html_of(entry.get_absolute_url())
    assert "Someone objects." in (text := read(None, entry.documents.last().get_reader_url()))
    assert "Zanzibar" not in text


@pytest.mark.once_on_sqlite
def test_an_import_reads_each_file_once_and_its_words_are_found(world, tmp_path):
    sought = {
        "line-end-hyphen.pdf": "over-collection weather-normalized 1220-4-7-.03 reconciliation",
        "no-break-hyphen.docx": "17-00555 1220-4-9",
        "names.doc": "pena societe dvorak gladly",
        "filled-form.pdf": '"complainant wintergreen bakery"',
        "portfolio.pdf": "elderflower",
        "Muñoz.pdf": "muñoz",
    }
    for name in sought:
        content = pdf("Words") if "ñ" in name else case(name)
        (tmp_path / unicodedata.normalize("NFD", name)).write_bytes(content)
    rows = "".join(f"10-1,2010-11-18,Paper {n},{name}\n" for n, name in enumerate(sought))
    (table := tmp_path / "old.csv").write_text(f"Docket,Filed,Description,File\n{rows}")
    jobs = Job.objects.count()
    call_command("import_dockets", table, tmp_path, stdout=StringIO())
    assert Job.objects.count() == jobs
    assert list(Document.objects.values_list("filename", flat=True)) == list(sought)
    for query in (*sought.values(), "normalized", "overcollection"):
        assert visitor().get("/api/v1/search/", {"q": query}).json()["results"], query


@pytest.mark.once_on_sqlite
def test_withholding_reads_a_suspect_file_once(world, monkeypatch):
    docket = new_docket(world, "Complaint of Quillon")
    entry = filed(world, pdf("SSN 219-09-9999"), docket=docket).entry
    readings, extract_text = [], suspects.extract_text
    monkeypatch.setattr(
        suspects, "extract_text", lambda *a, **k: readings.append(1) or extract_text(*a, **k)
    )
    for step in ({}, {"confirm": "yes"}):
        data = {"passages": "Quillon", "reason": WHY, **step}
        visitor(world.clerk).post(entry.url("withhold-words"), data)
    assert "Quillon" not in read(None, docket.get_absolute_url())
    assert len(readings) == 1 and not Job.objects.filter(handler__endswith="if_found").exists()


@pytest.mark.once_on_sqlite
def test_reading_an_earlier_releases_file_again_drops_covered_text_and_tells_the_clerk(world):
    document = filed(world, case("black-box.pdf"))
    index_document(document, "Quillfeather, as an earlier release read it. " * 9)
    read_text.enqueue(document.pk, False)
    run_due()
    assert "Quillfeather" not in " ".join(indexed_text(document))
    assert "file warnings for entry 1" in read(world.clerk, "/work/")
    assert "Text is covered on page 1" in read(world.clerk, document.entry.url("entry-examination"))
