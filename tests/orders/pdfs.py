"""Looking inside a PDF."""

import re
from io import BytesIO
from itertools import pairwise

import pikepdf
import pypdfium2


def bookmarks(pdf):
    """The top ones, each with the text of the page that it opens."""
    document = pypdfium2.PdfDocument(pdf)
    return [
        (mark.get_title(), document[mark.get_dest().get_index()].get_textpage().get_text_range())
        for mark in document.get_toc(max_depth=1)
    ]


def title_of(pdf):
    with pikepdf.open(BytesIO(pdf)) as opened:
        return opened.open_metadata()["dc:title"]


def require_sound_tags(pdf):
    """It has what PDF/UA asks, every page leads to tags of its own, and the tree reaches each."""
    assert title_of(pdf)
    with pikepdf.open(BytesIO(pdf)) as opened:
        assert opened.open_metadata()["pdfuaid:part"] == "1"
        assert opened.Root.Lang
        assert opened.Root.ViewerPreferences.DisplayDocTitle
        elements = list(_elements_under(opened.Root.StructTreeRoot))
        levels = [int(str(e.S)[2]) for e in elements if re.fullmatch(r"/H\d", str(e.S))]
        assert all(after <= before + 1 for before, after in pairwise([0, *levels]))
        assert all(each.Alt for each in elements if each.S == "/Figure")
        for table in (each for each in elements if each.S == "/Table"):
            assert any(each.S == "/TH" for each in _elements_under(table))
        assert all(each.A.Scope for each in elements if each.S == "/TH")
        for item in (each for each in elements if each.S == "/LI"):
            assert {str(kid.S) for kid in _kids(item)} <= {"/Lbl", "/LBody"}
        assert opened.Root.MarkInfo.Marked
        in_tree = {each.objgen for each in elements}
        parents = pikepdf.NumberTree(opened.Root.StructTreeRoot.ParentTree)
        for page in opened.pages:
            tags = [tag for tag in parents[page.StructParents] if tag is not None]
            assert tags
            assert {tag.objgen for tag in tags} <= in_tree
            operations = pikepdf.parse_content_stream(page, "BDC")
            assert sum("/MCID" in operands[1] for operands, _ in operations) == len(tags)
            on_the_page = [each for each in page.get("/Annots", []) if each.Rect[2] >= 0]
            assert all(parents[each.StructParent].S == "/Link" for each in on_the_page)
            assert {tag.Pg.objgen for tag in tags} == {page.obj.objgen}
        reached = dict.fromkeys(_pages_under(opened.Root.StructTreeRoot))
        assert list(reached) == [page.obj.objgen for page in opened.pages]


def _kids(element):
    kids = element.get("/K", pikepdf.Array())
    return kids if isinstance(kids, pikepdf.Array) else [kids]


def _elements_under(element):
    for kid in _kids(element):
        if isinstance(kid, pikepdf.Dictionary) and "/S" in kid:
            yield kid
            yield from _elements_under(kid)


def _pages_under(element):
    if "/Pg" in element:
        yield element.Pg.objgen
    else:
        for kid in _kids(element):
            yield from _pages_under(kid)


def outside_pdf(words, **saving):
    """Untagged and turned on its side, with a script that runs when the page opens."""
    pdf = pikepdf.new()
    page = pdf.add_blank_page()
    font = pikepdf.Dictionary(Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1)
    font.BaseFont = pikepdf.Name.Helvetica
    page.Resources = pikepdf.Dictionary(Font=pikepdf.Dictionary(F=font))
    page.Contents = pdf.make_stream(f"BT /F 12 Tf 72 700 Td ({words}) Tj ET".encode())
    page.Rotate = 90
    page.AA = pikepdf.Dictionary(O=pikepdf.Dictionary(S=pikepdf.Name.JavaScript, JS="app.beep()"))
    output = BytesIO()
    pdf.save(output, **saving)
    return output.getvalue()
