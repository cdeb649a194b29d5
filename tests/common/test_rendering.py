import pypdfium2

from common.pdf.rendering import render_pdf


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
