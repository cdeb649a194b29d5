"""Constructed files, and the short way to get one into a docket."""

import zipfile
import zlib
from io import BytesIO

import pikepdf
import pypdfium2
from django.core.files.base import ContentFile
from pikepdf import Dictionary, Name

from accounts.models import User
from common.jobs.queue import run_due
from dockets.entries import add_entry, attach, open_docket
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.sending import send_filing
from dockets.intake import receive


def pdf(words, *, rotate=0, **saving):
    document = pikepdf.new()
    page = document.add_blank_page()
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)
    page.Resources = Dictionary(Font=Dictionary(F=font))
    text = pikepdf.String(words.encode()).unparse()
    page.Contents = document.make_stream(b"BT /F 20 Tf 60 600 Td %b Tj ET" % text)
    page.Rotate = rotate
    return saved(document, **saving)


def scan(words):
    """A picture of a page, in a PDF that claims to be tagged."""
    image = pypdfium2.PdfDocument(pdf(words))[0].render(2, grayscale=True).to_pil().convert("L")
    document = pikepdf.new()
    page = document.add_blank_page()
    picture = document.make_stream(
        zlib.compress(image.tobytes()),
        Subtype=Name.Image,
        Width=image.width,
        Height=image.height,
        ColorSpace=Name.DeviceGray,
        BitsPerComponent=8,
        Filter=Name.FlateDecode,
    )
    page.Resources = Dictionary(XObject=Dictionary(I=picture))
    page.Contents = document.make_stream(b"612 0 0 792 0 0 cm /I Do")
    document.Root.MarkInfo = Dictionary(Marked=True)
    return saved(document)


def saved(document, **options):
    document.save(out := BytesIO(), **options)
    return out.getvalue()


def zipped(members):
    with zipfile.ZipFile(out := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def received(content, name="paper.txt"):
    return receive(ContentFile(content.encode() if isinstance(content, str) else content, name))


def citizen(name="Pat Citizen"):
    return User.objects.create_user(f"{name.split()[0].lower()}@public.example", name=name)


def new_docket(world, caption="A petition", utility=None):
    return open_docket(
        world.commission, kind="Petition", caption=caption, utility=utility, by=world.clerk
    )


def enter(
    world, docket, content=None, *, name="paper.txt", title="A paper", kind="motion", **marks
):
    entry = add_entry(docket, kind=kind, title=title, filed_by="A party", by=world.clerk)
    if content is not None:
        file = received(content, name)
        attach(entry, file.file, title=name, filename=name, media_type=file.media_type, **marks)
    run_due()
    return entry


def sent(world, author, docket=None, *, kind="petition", title="A petition", file=None, **details):
    details = Details(kind, title, filed_by=author.name, **details)
    draft = start_draft(world.commission, docket, details, by=author)
    add_files(draft, [file or received(pdf("Words"), "paper.pdf")], by=author)
    send_filing(draft, by=author)
    return draft
