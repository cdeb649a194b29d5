"""Every relative link, anchor and image in the README and the manual leads somewhere."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """The anchors that GitHub gives a page's headings, with a number on each repeat."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    slugs = [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
    return {f"{slug}-{n}" if n else slug for slug in slugs for n in range(slugs.count(slug))}


def targets(page):
    """Each relative link as it is written, with the file and the anchor that it names."""
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page))):
        if not (parts := urlsplit(link)).scheme:
            file = (page.parent / unquote(parts.path)).resolve() if parts.path else page
            yield link, file, parts.fragment


def broken_links(page):
    return [
        link
        for link, file, anchor in targets(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


def test_every_link_resolves():
    broken = {str(page.relative_to(ROOT)): broken_links(page) for page in PAGES}
    assert {page: links for page, links in broken.items() if links} == {}


def test_every_picture_is_shown():
    shown = {file for page in PAGES for _, file, _ in targets(page)}
    assert {picture.resolve() for picture in (ROOT / "docs").rglob("*.png")} <= shown


def test_a_missing_file_anchor_or_image_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A party's turn\n[a](#a-partys-turn) [b](#gone) [c](gone.md) ![d](gone.png)")
    assert broken_links(page) == ["#gone", "gone.md", "gone.png"]
