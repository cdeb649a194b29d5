"""The text of the contact, privacy and accessibility pages."""

from dataclasses import dataclass

from django.template.loader import render_to_string

from accounts.models import Commission
from common.fields import fill

TITLES = {"contact": "Contact us", "privacy": "Privacy", "accessibility": "Accessibility"}


@dataclass(frozen=True)
class Passage:
    """A heading, a paragraph or a list."""

    heading: str = ""
    text: str = ""
    items: tuple[str, ...] = ()


def standard_text(page: str) -> str:
    return render_to_string(f"accounts/office/{page}.txt").strip()


def text_of(commission: Commission, page: str) -> str:
    """Return the page's text as its editor sees it, with fields such as `{short}` unfilled."""
    return getattr(commission.profile.pages, page) or standard_text(page)


def passages_of(commission: Commission, page: str) -> list[Passage]:
    """Divide the page at blank lines. "# " begins a heading, and "- " an item of a list."""
    text = fill(text_of(commission, page), commission.profile.words_on(commission.today()))
    passages: list[Passage] = []
    last = None
    for line in map(str.strip, text.splitlines()):
        if not line:
            last = None
        elif line.startswith("# "):
            passages.append(Passage(heading=line[2:]))
            last = None
        elif line.startswith("- "):
            earlier = passages.pop().items if last and last.items else ()
            passages.append(last := Passage(items=(*earlier, line[2:])))
        else:
            before = f"{passages.pop().text}\n" if last and last.text else ""
            passages.append(last := Passage(text=before + line))
    return passages
