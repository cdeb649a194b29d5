"""What changed between versions of a draft, word by word and as each reads with its figures."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from orders.kinds import kind_of
from orders.markup import Block, Run
from orders.models import Draft, Matter
from orders.wording import Wording

# A stretch of text, and whether it is `same`, `removed` or `added`.
Stretch = tuple[str, str]


def history_of(matter: Matter) -> Iterator[tuple[Draft, list[list[Stretch]]]]:
    """Yield each version, oldest first, with the passages that differ from the previous one."""
    old: list[str] = []
    for draft in matter.drafts.select_related("saved_by"):
        new = _passages(matter, draft)
        yield draft, list(_changes(old, new)) if old else []
        old = new


def _passages(matter: Matter, draft: Draft) -> list[str]:
    """Return a draft's passages with fields filled in, so that a new figure is a change."""
    wording = Wording(kind_of(matter, draft), draft.words, matter.docket.commission.today())
    commands = (
        _with_notes(each.runs) + f" [{each.paragraph.owner}]" * bool(each.paragraph.owner)
        for each in wording.commands
    )
    blocks = map(_block, wording.blocks)
    return [draft.asked, wording.title, *blocks, *commands, *wording.endnotes]


def _block(block: Block) -> str:
    if block.insert:
        return f"[{block.insert.caption}]"
    table = "; ".join(" | ".join(row) for row in block.rows)
    return block.heading or table or _with_notes(block.runs)


def _with_notes(runs: tuple[Run, ...]) -> str:
    return "".join(run.text + f" [Footnote: {run.footnote}]" * bool(run.footnote) for run in runs)


def _changes(old: list[str], new: list[str]) -> Iterator[list[Stretch]]:
    for change, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if change != "equal":
            yield _by_word(" ".join(old[a:b]).split(), " ".join(new[c:d]).split())


def _by_word(old: list[str], new: list[str]) -> list[Stretch]:
    stretches = []
    for change, a, b, c, d in SequenceMatcher(None, old, new).get_opcodes():
        sides = [("same", old[a:b])] if change == "equal" else [("removed", old[a:b])]
        sides += [] if change == "equal" else [("added", new[c:d])]
        stretches += [(side, " ".join(words)) for side, words in sides if words]
    return stretches
