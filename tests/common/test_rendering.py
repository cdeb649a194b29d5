from io import BytesIO

import pikepdf
import pypdfium2

from common.pdf.rendering import render_pdf


def test_a_page_cannot_draw_in_a_file(tmp_path):
    (sheet := tmp_path / "own.css").write_text("p::after { content: 'Fetched' }")
    links = [f'<link rel="{rel}" href="{sheet.as_uri()}">' for rel in ("stylesheet", "attachment")]
    pdf = render_pdf(f'<html lang="en"><title>A</title>{"".join(links)}<p>Words</p>')
    assert pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range().split() == ["Words", "1"]
    assert not pikepdf.open(BytesIO(pdf)).attachments


def test_no_word_is_left_alone_on_a_line_at_any_width():
    words = "The Company filed its account and reported an ending balance of"
    html = "".join(
        f'<p style="width: {width}pt">{words} {ending}</p>'
        for width in range(300, 325)
        for ending in ("", "<strong>$1.00</strong>")
    )
    pages = pypdfium2.PdfDocument(render_pdf(f'<html lang="en">{html}'))
    text = "\n".join(page.get_textpage().get_text_range() for page in pages)
    assert text.count("The Company") == 50
