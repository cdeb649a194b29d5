"""A sheet's text: paragraphs of Markdown, with no HTML, links or images."""

import re

from django.utils.safestring import SafeString
from markdown_it import MarkdownIt

MAX_CHARACTERS = 20_000

_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False, "breaks": True})
    .enable("table")
    .disable(["link", "image", "autolink", "reference", "code", "lheading"])
)
# A paragraph that says only this is where the sheet's rates go: all, or those of one component.
_RATES = re.compile(r"\{rates(?::\s*(?P<component>[^{}\n]+?)\s*)?\}", re.IGNORECASE)


def paragraphs(text: str) -> list[str]:
    return [part.strip() for part in re.split(r"\n\s*\n", text) if part.strip()]


def rates_placed_by(paragraph: str) -> str | None:
    """The component that a `{rates: …}` paragraph names, "" for `{rates}`, else None."""
    match = _RATES.fullmatch(paragraph)
    return (match["component"] or "").casefold() if match else None


def as_html(text: str) -> SafeString:
    tokens = _MARKDOWN.parse(text)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            token.tag = "h3"  # The sheet's own title is the level above.
        # The pages allow no inline style.
        if token.attrs.pop("style", "") == "text-align:right":
            token.attrSet("class", "num")
    return SafeString(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))


def literal(text: str) -> str:
    """`text` on one line, escaped so that Markdown leaves it alone."""
    return re.sub(r"([\\`*_|#<>&])", r"\\\1", " ".join(text.split()))


def plain(text: str) -> str:
    """The words, without Markdown's signs."""
    bare = re.sub(r"\\(.)|^#+ |\*+", lambda match: match[1] or "", text, flags=re.MULTILINE)
    return _RATES.sub("", bare)
