import re
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pikepdf
import pypdfium2
import pytest
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from common.refusals import Refused
from orders.issuing import issue_order
from orders.models import Matter, Order, Vote
from orders.order_text import OrderText
from orders.voting import cast_vote
from orders.words import Paragraph
from tests.orders.acts import adopt, drafted, issued, reword, set_down
from tests.orders.pdfs import bookmarks, outside_pdf, require_sound_tags
from tests.world import all_at_once, pdf_text, post, text_of, visitor


def check(pdf):
    return text_of(post(None, "/tn/decisions/check/", {"file": SimpleUploadedFile("a.pdf", pdf)}))


def make_certificate(path, password):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Test Commission")
    certificate = x509.CertificateBuilder(
        name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1)
    )
    usage = x509.KeyUsage(True, True, *[False] * 7)
    signed = certificate.add_extension(usage, critical=True).sign(key, hashes.SHA256())
    locked = serialization.BestAvailableEncryption(password)
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"seal", key, signed, None, locked))
    return asn1.Certificate.load(signed.public_bytes(serialization.Encoding.DER))


def test_attachments_get_slip_pages_and_bookmarks_and_the_order_stays_tagged(world):
    matter = drafted(world)
    url = matter.url("draft-attachments")
    files = {
        "Stipulation": outside_pdf("The parties agree", encryption=pikepdf.Encryption(owner="x")),
        "Map": outside_pdf("The territory"),
        "Locked": outside_pdf("Secret", encryption=pikepdf.Encryption(owner="x", user="y")),
        "Notes": b"Only text",
    }
    pages = [
        text_of(post(world.clerk, url, {"title": title, "file": SimpleUploadedFile("f", content)}))
        for title, content in files.items()
    ]
    assert "requires a password" in pages[2]
    assert "is not a PDF" in pages[3]

    pdf = issued(world, matter).file.read()
    assert re.search("A Stipulation.*The parties agree ATTACHMENT B Map", pdf_text(pdf))
    assert [(title, title in page) for title, page in bookmarks(pdf)][-2:] == [
        ("ATTACHMENT A", True),
        ("ATTACHMENT B", True),
    ]
    require_sound_tags(pdf)
    with pikepdf.open(BytesIO(pdf)) as opened:
        assert not any("/AA" in page for page in opened.pages)


def test_a_seal_that_fails_issues_nothing_and_one_that_works_can_be_verified(
    world, settings, tmp_path
):
    root = make_certificate(tmp_path / "tn.p12", b"right")
    settings.SEAL_CERTIFICATE, settings.SEAL_PASSWORD = f"{tmp_path}/{{commission}}.p12", "wrong"
    matter = drafted(world)
    adopt(world, matter)
    with pytest.raises(Refused, match="p12 cannot be opened"):
        issue_order(matter, by=world.clerk)
    assert not matter.docket.entries.exists()

    settings.SEAL_PASSWORD = "right"
    order = issue_order(matter, by=world.clerk)
    assert order.number.startswith("1/")
    pdf = b"".join(visitor().get(order.entry.pdf.get_absolute_url()).streaming_content)
    (signature,) = PdfFileReader(BytesIO(pdf)).embedded_signatures
    assert validate_pdf_signature(signature, ValidationContext(trust_roots=[root])).bottom_line
    require_sound_tags(pdf)
    assert f"is an exact copy of {order}, as issued on" in check(pdf)
    assert "digital seal" in check(pdf)
    assert "does not match an issued order" in check(pdf + b"\n")


def test_orders_issued_at_once_take_distinct_numbers_with_no_gap(committed_world):
    world = committed_world
    post(world.clerk, "/tn/decisions/numbers/", {"noun": "Order", "serial": 98})
    matters = [drafted(world), drafted(world)]
    for matter in matters:
        adopt(world, matter)
    copies = [Matter.objects.get(pk=matter.pk) for matter in matters * 2]
    all_at_once([lambda matter=matter: issue_order(matter, by=world.clerk) for matter in copies])
    assert sorted(order.number.split("/")[0] for order in Order.objects.all()) == ["98", "99"]
    again = post(world.clerk, "/tn/decisions/numbers/", {"noun": "Order", "serial": 99})
    assert "cannot go back" in text_of(again)


def test_a_footnote_s_call_never_starts_a_line(world):
    fillers = ("i" * length for length in range(0, 24, 2))
    body = "\n\n".join(f"{'mmmm ' * 8}{filler} amount,[[Note.]] and so on." for filler in fillers)
    pdf = OrderText(drafted(world, body=body)).own_pages()
    lines = "\n".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    assert len(re.findall(r"amount, ?\d", lines)) == 12


def test_the_pdf_holds_every_word_of_long_text_tables_and_footnotes(world):
    def marked(letter, count):
        return [f"{letter}{number}x" for number in range(count)]

    response, dissent, rows = marked("r", 2400), marked("d", 900), marked("t", 300)
    long_note, short_notes = marked("n", 1500), [marked(letter, 190) for letter in "abcefg"]
    case, today = world.case("sent"), world.commission.today()
    case.answer(today, objection=" ".join(response))
    case.report(today, today.replace(day=1))
    case.overrule(today, "The objection is not supported.")
    matter = case.matter
    notes = "".join(f"[[{' '.join(note)}]]" for note in (long_note, *short_notes))
    table = "\n".join(f"| {row} | 12 |" for row in rows)
    last = Paragraph(f"Noted.[[{' '.join(marked('p', 190))}]]")
    paragraphs = (*matter.draft.words.paragraphs, last)
    reword(
        world,
        matter,
        body=f"See the notes.{notes}\n\n| Row | Count |\n{table}",
        paragraphs=paragraphs,
    )
    set_down(world, matter)
    for commissioner, choice in zip(
        world.commissioners, ("concur", "concur", "dissent"), strict=True
    ):
        opinion = " ".join(dissent) * (choice == "dissent")
        cast_vote(matter, choice=Vote.Choice(choice), opinion=opinion, by=commissioner)

    text = pdf_text(issue_order(matter, by=world.clerk).file.read())
    found = set(re.findall(r"[a-z]\d+x", text))
    for words in (response, dissent, rows, long_note, *short_notes, marked("p", 190)):
        assert [word for word in words if word not in found] == []
    assert text.count("Row Count") > 5
