"""What changed between two versions of a draft, word by word."""

from difflib import SequenceMatcher

from orders.models import Draft

# A stretch of text, and whether it is `same`, `removed` or `added`.
Stretch = tuple[str, str]


def changes_in(draft: Draft, before: Draft) -> list[list[Stretch]]:
    """Only the passages that differ."""
    old, new = _passages(before), _passages(draft)
    return [
        _by_word(" ".join(old[a:b]).split(), " ".join(new[c:d]).split())
        for change, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
        if change != "equal"
    ]


def _passages(draft: Draft) -> list[str]:
    words = draft.words
    paragraphs = [
        each.text + "".join(f" [{term}]" for term in (each.owner, _days(each.days)) if term)
        for each in words.paragraphs
    ]
    return [draft.asked, words.title, *words.body.split("\n\n"), *paragraphs]


def _days(days: int | None) -> str:
    return f"{days} days" if days else ""


def _by_word(old: list[str], new: list[str]) -> list[Stretch]:
    stretches = []
    for change, a, b, c, d in SequenceMatcher(None, old, new).get_opcodes():
        sides = [("same", old[a:b])] if change == "equal" else [("removed", old[a:b])]
        sides += [] if change == "equal" else [("added", new[c:d])]
        stretches += [(side, " ".join(words)) for side, words in sides if words]
    return stretches
